// fflate's own readers either hold a whole member or ignore the directory, and neither checks a checksum.

import { crc32 } from "node:zlib";
import { Inflate } from "fflate";
import { LimitError } from "../problem.ts";
import { damaged } from "./limits.ts";

const SIGNATURE = { end: 0x06054b50, entry: 0x02014b50 };
const END_SIZE = 22;
const IN_ZIP64_FIELD = 0xffff_ffff;
/** Deflate expands at most 1,032 times, so one step gives at most about 4 MiB. */
const STEP_BYTES = 4096;
const TEXT_STEP_BYTES = 2 ** 16;

export interface ZipMember {
  /** Deflated unless `isStored`. */
  packed: Uint8Array;
  isStored: boolean;
  size: number;
  checksum: number;
}

function* readDirectory(data: Uint8Array): Generator<[string, ZipMember]> {
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  const u16 = (at: number): number => view.getUint16(at, true);
  const u32 = (at: number): number => view.getUint32(at, true);
  const u64 = (at: number): number => Number(view.getBigUint64(at, true));
  let end = data.length - END_SIZE;
  while (u32(end) !== SIGNATURE.end) end--;
  let at = u32(end + 16);
  if (at === IN_ZIP64_FIELD) at = u64(u64(end - 12) + 48);

  for (let count = 0; count <= 0xffff && u32(at) === SIGNATURE.entry; count++) {
    const extraStart = at + 46 + u16(at + 28);
    const extraEnd = extraStart + u16(at + 30);
    let wide = extraStart;
    while (wide < extraEnd && u16(wide) !== 1) wide += 4 + u16(wide + 2);
    let wideFields = 0;
    const field = (offset: number): number =>
      u32(at + offset) === IN_ZIP64_FIELD ? u64(wide + 4 + 8 * wideFields++) : u32(at + offset);
    const [size, packedSize, header] = [field(24), field(20), field(42)];
    const start = header + 30 + u16(header + 26) + u16(header + 28);
    const name = new TextDecoder().decode(data.subarray(at + 46, extraStart));
    const packed = data.subarray(start, start + packedSize);
    yield [
      name.replaceAll("\\", "/").toLowerCase(),
      { packed, isStored: u16(at + 10) === 0, size, checksum: u32(at + 16) },
    ];
    at = extraEnd + u16(at + 32);
  }
}

/** The members by their names in lower case. Nothing is unpacked yet. */
export function openZip(data: Uint8Array): Map<string, ZipMember> {
  try {
    return new Map(readDirectory(data));
  } catch (error) {
    throw error instanceof RangeError ? damaged("its directory is missing or points outside it") : error;
  }
}

export function checkUnzippedSize(members: Map<string, ZipMember>, maxBytes: number): void {
  if (members.values().reduce((total, { size }) => total + size, 0) <= maxBytes) return;
  throw new LimitError(`The workbook unzips to more than ${maxBytes / 2 ** 20} MiB. Save the list as CSV.`);
}

/** Unpacks a piece at a time, and never more than the directory promised. */
export function* readMember({ packed, isStored, size, checksum }: ZipMember): Generator<Uint8Array> {
  const pieces: Uint8Array[] = [];
  const inflate = new Inflate((piece) => pieces.push(piece));
  let [length, sum] = [0, 0];
  for (let start = 0; start < packed.length; start += STEP_BYTES) {
    const step = packed.subarray(start, start + STEP_BYTES);
    try {
      if (isStored) pieces.push(step);
      else inflate.push(step, start + STEP_BYTES >= packed.length);
    } catch {
      throw damaged("a part cannot be unzipped");
    }
    for (const piece of pieces.splice(0)) {
      if (piece.length === 0) continue;
      length += piece.length;
      if (length > size) throw damaged("a part is larger than its directory says");
      sum = crc32(piece, sum);
      yield piece;
    }
    // Inflate would keep whatever follows the end of its stream, and copy it at every step.
    if (length === size) break;
  }
  if (length !== size || sum !== checksum) throw damaged("a part fails its checksum");
}

/** A member's UTF-8 in pieces, and nothing for a member that is not there. */
export function* memberText(member: ZipMember | undefined): Generator<string> {
  if (!member) return;
  const decoder = new TextDecoder();
  for (const piece of readMember(member)) {
    for (let start = 0; start < piece.length; start += TEXT_STEP_BYTES) {
      yield decoder.decode(piece.subarray(start, start + TEXT_STEP_BYTES), { stream: true });
    }
  }
  yield decoder.decode();
}
