import { MAX_VERSION } from "../../api/limits.ts";
import { invalidField } from "../../api/refusal.ts";
import { holdsCabinet, type PackedBook, unpackBook } from "../../formats/cab/packed-book.ts";
import { sortMembers, VERSION_MEMBER } from "../../formats/phonebook/package-layout.ts";
import { identify } from "../../formats/pop-list/open/identify.ts";
import { type InputFile, MAX_UNPACKED_BYTES, type ReadOptions } from "../../formats/pop-list/types.ts";
import { type Problem, quote } from "../../formats/problem.ts";
import { type Warning, warning } from "../../formats/warnings.ts";

/** What an old server last sent its clients. */
export interface OldFiles {
  pbk: Uint8Array;
  pbr: Uint8Array | undefined;
  version: number;
  warnings: Warning[];
  /** Why clients at that version may hold something else than these files. */
  doubts: Problem[];
}

const WANTED =
  "Give the old server's newest full cabinet, its .pbk and .pbr files with their version, or a profile's .exe.";
const MEMBER_NAMES: Record<string, string> = { pbk: "old.pbk", pbr: "old.pbr", version: VERSION_MEMBER };

function sortFiles(files: InputFile[], options: ReadOptions): PackedBook & { isPacked: boolean } {
  const cabinet = files.find(({ data }) => holdsCabinet(data));
  if (cabinet && files.length > 1) throw invalidField("file", `A cabinet is adopted alone. ${WANTED}`);
  if (cabinet)
    return { ...unpackBook(cabinet.data, { maxBytes: MAX_UNPACKED_BYTES, member: options.member }), isPacked: true };
  const members = files.map(({ data }) => ({ name: MEMBER_NAMES[identify(data, options).format] ?? "", data }));
  const sorted = sortMembers(members);
  if (sorted.unknown.length > 0) throw invalidField("file", `${WANTED} For any other list, use \`dialbook import\`.`);
  return { ...sorted, isProfile: false, isPacked: false };
}

function chooseVersion(carried: number | undefined, given: number | undefined): number {
  const version = carried ?? given;
  if (version === undefined)
    throw invalidField("version", "The files do not say which version they are. Give the old server's (--version).");
  if (given !== undefined && given !== version) {
    throw invalidField(
      "version",
      `The files say that they are version ${version}, not ${given}. Leave the version out.`,
    );
  }
  if (version < 1 || version >= MAX_VERSION)
    throw invalidField("version", `${version} is not a version from 1 to ${MAX_VERSION - 1}.`);
  return version;
}

export function findOldFiles(
  bookName: string,
  files: InputFile[],
  givenVersion: number | undefined,
  options: ReadOptions,
): OldFiles {
  const { pbk, pbr, pbd, version, unknown, isPacked, isProfile, profileVersion } = sortFiles(files, options);
  if (pbd) throw invalidField("file", `This cabinet is a delta, which holds only changes. ${WANTED}`);
  if (!pbk) throw invalidField("file", `There is no .pbk file here. ${WANTED}`);
  const warnings: Warning[] = unknown
    .slice(0, 100)
    .map((name) =>
      warning("not-read", `The cabinet's member ${quote(name)} is unknown, and clients will no longer get it.`),
    );
  if (isPacked && pbk.name.toLowerCase() !== `${bookName.toLowerCase()}.pbk`) {
    const message = `The cabinet holds ${quote(pbk.name)}. Clients find this book only if the name that they ask for is ${bookName}.`;
    warnings.push(warning("other-name", message));
  }
  const chosen = chooseVersion(version, givenVersion ?? (version === undefined ? profileVersion : undefined));
  const doubts: Problem[] = [];
  // A profile holds the book as it was when the profile was built, and the old server may have gone on since.
  if (isProfile && version === undefined && givenVersion === undefined) {
    const message = `The profile gives its book's version as ${chosen}. If the old server published later ones, clients hold those numbers, and Dialbook must not use them again: adopt with the highest as --version.`;
    warnings.push(warning("version-numbering", message, { field: "version" }));
  } else if (isProfile && version === undefined && profileVersion !== chosen) {
    const message = `The profile's book is ${profileVersion ? `version ${profileVersion}` : "of an unknown version"}, so clients at version ${chosen} may hold another.`;
    doubts.push({ field: "version", message });
  }
  return { pbk: pbk.data, pbr: pbr?.data, version: chosen, warnings, doubts };
}
