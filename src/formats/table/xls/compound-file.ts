// An .xls file is a small file system (MS-CFB). SheetJS's reader of it holds up to three copies of the file, and follows
// a chain of sectors that loops until memory runs out.

import { concat } from "../../bytes.ts";
import { damaged } from "../limits.ts";

export const COMPOUND_SIGNATURE = [0xd0, 0xcf, 0x11, 0xe0];
const HEADER_TABLE_SECTORS = 109;
const FIRST_END_MARK = 0xffff_fffa;
const ENTRY_BYTES = 128;
const SMALL_SECTOR_BYTES = 64;
const SMALLEST_LARGE_STREAM = 4096;

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Copies nothing if the sectors follow each other, as they usually do. */
function readChain(area: Uint8Array, sectorBytes: number, table: DataView, first: number): Uint8Array {
  const runs: { start: number; end: number }[] = [];
  let length = 0;
  for (let sector = first; sector < FIRST_END_MARK; sector = table.getUint32(4 * sector, true)) {
    const start = sector * sectorBytes;
    if (start >= area.length) throw damaged("a part of it lies beyond its end");
    if (length > area.length) throw damaged("its sectors form a loop");
    length += sectorBytes;
    const run = runs.at(-1);
    if (run?.end === start) run.end += sectorBytes;
    else runs.push({ start, end: start + sectorBytes });
  }
  return concat(runs.map(({ start, end }) => area.subarray(start, end)));
}

/** The table that gives each sector's successor. The header lists its first sectors, and a chain the rest. */
function readSectorTable(header: DataView, area: Uint8Array, sectorBytes: number): DataView {
  const sectorAt = (sector: number): Uint8Array => area.subarray(sector * sectorBytes, (sector + 1) * sectorBytes);
  const count = Math.min(header.getUint32(44, true), Math.ceil(area.length / sectorBytes ** 2) * 4 + 1);
  const sectors: Uint8Array[] = [];
  let [list, at, end, next] = [header, 76, 76 + 4 * HEADER_TABLE_SECTORS, header.getUint32(68, true)];
  for (; sectors.length < count; at += 4) {
    if (at === end) {
      [list, at, end] = [viewOf(sectorAt(next)), 0, sectorBytes - 4];
      next = list.getUint32(end, true);
    }
    sectors.push(sectorAt(list.getUint32(at, true)));
  }
  return viewOf(concat(sectors));
}

/** The streams at the file's top, by their names in lower case. Throws a RangeError where the file points outside itself. */
export function openCompoundFile(data: Uint8Array): Map<string, () => Uint8Array> {
  const header = viewOf(data);
  const sectorBytes = header.getUint16(30, true) === 12 ? 4096 : 512;
  const area = data.subarray(sectorBytes);
  const table = readSectorTable(header, area, sectorBytes);
  const large = (first: number): Uint8Array => readChain(area, sectorBytes, table, first);
  const directory = large(header.getUint32(48, true));
  const field = (entry: number, offset: number): number =>
    viewOf(directory).getUint32(entry * ENTRY_BYTES + offset, true);
  const small = (first: number): Uint8Array =>
    readChain(large(field(0, 116)), SMALL_SECTOR_BYTES, viewOf(large(header.getUint32(60, true))), first);

  const streams = new Map<string, () => Uint8Array>();
  // The root's children form a tree. A Set visits what is added while it is walked, and each entry once.
  const entries = new Set([field(0, 76)]);
  for (const entry of entries) {
    if (entry >= FIRST_END_MARK) continue;
    entries.add(field(entry, 68)).add(field(entry, 72));
    const name = new TextDecoder("utf-16le").decode(directory.subarray(entry * ENTRY_BYTES, entry * ENTRY_BYTES + 64));
    streams.set(name.replace(/\0.*/s, "").toLowerCase(), () => {
      const size = field(entry, 120);
      return (size < SMALLEST_LARGE_STREAM ? small : large)(field(entry, 116)).subarray(0, size);
    });
  }
  return streams;
}
