// A reply's cabinet, beside the one that formats/phonebook/package-layout.ts would make.

import { bytesToText } from "../../formats/bytes.ts";
import { type CabinetEntry, openCabinet, writeCabinet } from "../../formats/cab/index.ts";
import { DELTA_MEMBER, type Member, sortMembers, VERSION_MEMBER } from "../../formats/phonebook/package-layout.ts";
import { quote } from "../../formats/problem.ts";
import { differs, type Finding } from "./findings.ts";

const MEMBERS_LISTED = 20;
const MAX_UNPACKED_BYTES = 64 * 2 ** 20;

export interface Package {
  kind: "full" | "delta" | "up-to-date";
  cabinet: Uint8Array;
  members: (Member & Pick<CabinetEntry, "compression">)[];
  /** The phonebook file, or the delta. */
  lines?: Member;
  pbr?: Member;
  versionText?: string;
  version?: number;
  unknown: string[];
}

/** More forgiving than `sortMembers`, so that one difference does not hide the next. Throws for a damaged cabinet. */
export function readPackage(cabinet: Uint8Array): Package {
  const members = openCabinet(cabinet, { maxBytes: MAX_UNPACKED_BYTES }).map(({ name, compression, read }) => ({
    name,
    compression,
    data: read(),
  }));
  const versionFile = members.find(({ name }) => name.toLowerCase() === VERSION_MEMBER);
  const { pbk, pbd, pbr, unknown } = sortMembers(members.filter(({ name }) => name.toLowerCase() !== VERSION_MEMBER));
  const versionText = versionFile && bytesToText(versionFile.data.subarray(0, 200));
  const [digits] = /(?<!\d)\d{1,10}(?!\d)/.exec(versionText?.replaceAll("\0", "") ?? "") ?? [];
  const delta = pbd ?? members.find(({ name }) => /\.pbd$/i.test(name));
  return {
    kind: pbk ? "full" : delta ? "delta" : "up-to-date",
    cabinet,
    members,
    lines: pbk ?? delta,
    pbr,
    versionText,
    version: digits === undefined ? undefined : Number(digits),
    unknown: pbk && pbd ? [...unknown, pbd.name] : unknown,
  };
}

/** The cabinet, packed again if its version file holds more than the number, which the server would refuse to adopt. */
export function withReadableVersion({ cabinet, members, versionText, version }: Package): Uint8Array {
  if (versionText === undefined || versionText === String(version)) return cabinet;
  const others = members
    .filter(({ name }) => name.toLowerCase() !== VERSION_MEMBER)
    .map(({ name, data }) => ({ name, data }));
  const versionFile = { name: VERSION_MEMBER, data: new TextEncoder().encode(String(version)) };
  return writeCabinet(version === undefined ? others : [...others, versionFile]);
}

function compareMembers({ kind, lines, pbr, versionText, unknown }: Package, book: string): Finding[] {
  const subject = `The ${kind} package`;
  const findings = unknown
    .filter((name) => name !== lines?.name)
    .slice(0, MEMBERS_LISTED)
    .map((name) =>
      differs(
        "unknown-member",
        `${subject} has a member ${quote(name)}, which Dialbook does not know and will not send.`,
      ),
    );
  if (versionText === undefined)
    findings.push(differs("missing-member", `${subject} is missing ${VERSION_MEMBER}, the version file.`));
  if (kind === "up-to-date") {
    if (pbr) findings.push(differs("up-to-date-reply", `The up-to-date reply also holds ${quote(pbr.name)}.`));
    return findings;
  }
  if (!pbr) findings.push(differs("missing-member", `${subject} is missing ${book}.pbr, the region file.`));
  const expected = [
    [lines, kind === "full" ? `${book}.pbk` : DELTA_MEMBER],
    [pbr, `${book}.pbr`],
  ] as const;
  for (const [member, name] of expected) {
    if (member && member.name.toLowerCase() !== name.toLowerCase())
      findings.push(differs("member-name", `${subject} has ${quote(member.name)}, where Dialbook sends ${name}.`));
  }
  return findings;
}

function compareVersionFile({ versionText, version }: Package): Finding[] {
  if (versionText === undefined || versionText === String(version)) return [];
  return [
    differs(
      "version-form",
      `The version file ${VERSION_MEMBER} holds ${quote(versionText)}, where Dialbook writes the number alone.`,
    ),
  ];
}

export function lineEndsOf(file: Uint8Array): string[] {
  const ends = new Set(bytesToText(file).match(/\r\n?|\n\r?/g));
  return Array.from(ends, (end) => Array.from(end, (byte) => (byte === "\r" ? "CR" : "LF")).join(" "));
}

function compareLineEnds({ lines, pbr }: Package): Finding[] {
  return [lines, pbr].flatMap((member) => {
    const other = member && lineEndsOf(member.data).find((end) => end !== "CR LF");
    return other
      ? differs("line-ends", `Lines of ${quote(member.name)} end in ${other}, where Dialbook's end in CR LF.`)
      : [];
  });
}

export function compareLayout(pack: Package, book: string): Finding[] {
  return [...compareMembers(pack, book), ...compareVersionFile(pack), ...compareLineEnds(pack)];
}

/** Against a book's default, which is MSZIP unless that saves nothing. */
export function compareCompression({ members, cabinet }: Package, book: string): Finding[] {
  const other = members.find(({ compression }) => compression !== "mszip")?.compression;
  if (
    !other ||
    (other === "none" &&
      writeCabinet(members.map(({ data }, at) => ({ name: String(at), data }))).length + 64 >= cabinet.length)
  )
    return [];
  const found = other === "none" ? "no compression" : `${other === "lzx" ? "LZX" : other} compression`;
  const remedy =
    other === "none" || other === "lzx"
      ? `To send the same: dialbook books set ${book} --compression ${other}`
      : undefined;
  return [differs("compression", `Packages have ${found}, where Dialbook's have MSZIP.`, remedy)];
}
