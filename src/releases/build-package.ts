import { Buffer } from "node:buffer";
import { type CabinetFile, type Compression, extractCabinet, writeCabinet } from "../formats/cab/index.ts";
import { writeCabinetInSteps } from "../formats/cab/write.ts";
import { lintPhonebook } from "../formats/phonebook/client-reader.ts";
import { orderLines } from "../formats/phonebook/line-order.ts";
import { type Member, type PackageContents, removalLine, toMembers } from "../formats/phonebook/package-layout.ts";
import { writeLines, writeRegionLines } from "../formats/phonebook/write.ts";
import { describeProblem } from "../formats/problem.ts";
import { finish, type Steps } from "../formats/steps.ts";
import { totalOf } from "../formats/total.ts";
import type { StoredRelease } from "./history.ts";
import type { EarlierLines } from "./snapshot.ts";

/** The base of a full package: it starts from nothing. */
export const FULL = 0;

export type Bytes = Uint8Array<ArrayBuffer>;

/** With a release's history, everything that decides its packages' bytes. */
export interface PackageRecipe {
  bookName: string;
  release: Pick<StoredRelease, "phonebookId" | "version" | "publishedAt" | "regions" | "compression">;
  compression: Compression;
}

const METHODS: Record<Compression, Compression[]> = { none: [], mszip: ["mszip"], lzx: ["mszip", "lzx"] };

/** The smallest of the methods that the book's setting allows, and of no compression where that could be smaller. */
function* packSmallest(members: CabinetFile[], setting: Compression): Steps<Bytes> {
  const candidates: Bytes[] = [];
  for (const compression of METHODS[setting]) candidates.push(yield* writeCabinetInSteps(members, { compression }));
  const unpackedSize = totalOf(members, ({ data }) => data.length);
  if (candidates.every(({ length }) => length > unpackedSize))
    candidates.unshift(writeCabinet(members, { compression: "none" }));
  return candidates.reduce((smallest, next) => (next.length < smallest.length ? next : smallest));
}

export function fullFile(lines: Map<number, string>): Bytes {
  return writeLines(orderLines(lines.values()));
}

/** The lines that take a client from the earlier version to the later. A line that changed and changed back is left out. */
export function deltaFile(earlier: EarlierLines, later: Map<number, string>): Bytes {
  const changed = earlier.keys().filter((index) => earlier.get(index) !== later.get(index));
  return writeLines(orderLines(changed.map((index) => later.get(index) ?? removalLine(index))));
}

/** A failure here, or in the reading of the lines, is Dialbook's fault, not the input's. */
function readBack(cabinet: Bytes, members: Member[]): void {
  const unpacked = extractCabinet(cabinet);
  const isIntact = (member: Member, position: number): boolean =>
    unpacked[position]?.name === member.name && Buffer.compare(unpacked[position].data, member.data) === 0;
  if (unpacked.length !== members.length || !members.every(isIntact))
    throw new Error("A package did not unpack to what was packed.");
}

function checkReadable(lines: Bytes, pbr: Bytes): void {
  const fault = lintPhonebook(lines, pbr).problems.find(({ rule }) => rule !== "sign-on-off" && rule !== "undialable");
  if (fault) throw new Error(`A client would misread a package: ${describeProblem(fault)}`);
}

/** Packs a full package's or a delta's lines, and proves the result. */
export function* buildPackageInSteps(
  { bookName, release, compression }: PackageRecipe,
  base: number,
  lines: Bytes,
): Steps<Bytes> {
  const { version, regions, publishedAt } = release;
  const pbr = writeRegionLines(regions);
  const contents: PackageContents =
    base === FULL ? { kind: "full", version, pbk: lines, pbr } : { kind: "delta", version, pbd: lines, pbr };
  const members = toMembers(bookName, contents).map((member) => ({ ...member, modified: new Date(publishedAt) }));
  const cabinet = yield* packSmallest(members, compression);
  readBack(cabinet, members);
  yield lines.length;
  checkReadable(lines, pbr);
  yield lines.length;
  return cabinet;
}

export function buildPackage(recipe: PackageRecipe, base: number, lines: Bytes): Bytes {
  return finish(buildPackageInSteps(recipe, base, lines));
}

export function buildUpToDatePackage(version: number): Bytes {
  return writeCabinet(toMembers("", { kind: "up-to-date", version }), { compression: "none" });
}
