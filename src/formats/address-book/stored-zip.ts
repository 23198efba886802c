// A zip of many small files, uncompressed. fflate's writer keeps several objects for each file until the end, and
// 50,000 of them do not fit in a Worker. This keeps only the directory's bytes.

import { Buffer } from "node:buffer";
import { crc32 } from "node:zlib";
import { totalOf } from "../total.ts";

/** Without the Zip64 extension, files are counted in 16 bits. */
export const MAX_ZIPPED_FILES = 0xfffe;
const SIGNATURE = { file: 0x04034b50, entry: 0x02014b50, end: 0x06054b50 };
const VERSION = 20;
/** 1 January 2000, as MS-DOS writes it. A fixed date makes the same files the same zip. */
const DATE = ((2000 - 1980) << 9) | (1 << 5) | 1;
const ENTRIES_PER_CHUNK = 500;

/** Little-endian fields, each as its size in bytes and its value. A value that does not fit throws. */
function fields(...list: [size: 2 | 4, value: number][]): Buffer {
  const bytes = Buffer.alloc(totalOf(list, ([size]) => size));
  list.reduce((at, [size, value]) => bytes.writeUIntLE(value, at, size), 0);
  return bytes;
}

/** Names are ASCII. */
export async function* writeStoredZip(
  files: AsyncIterable<{ name: string; data: Uint8Array }>,
): AsyncGenerator<Uint8Array> {
  const directory: Uint8Array[] = [];
  const pending: Uint8Array[] = [];
  let [offset, count] = [0, 0];
  for await (const { name, data } of files) {
    // Version, flags, method, time, date, checksum, both sizes, and the lengths of the name and the extra field.
    const shared = fields(
      [2, VERSION],
      [2, 0],
      [2, 0],
      [2, 0],
      [2, DATE],
      [4, crc32(data)],
      [4, data.length],
      [4, data.length],
      [2, name.length],
      [2, 0],
    );
    const file = Buffer.concat([fields([4, SIGNATURE.file]), shared, Buffer.from(name), data]);
    // The comment's length, the disk, both kinds of attributes, and where the file starts.
    const place = fields([2, 0], [2, 0], [2, 0], [4, 0], [4, offset]);
    pending.push(fields([4, SIGNATURE.entry], [2, VERSION]), shared, place, Buffer.from(name));
    if (++count % ENTRIES_PER_CHUNK === 0) directory.push(Buffer.concat(pending.splice(0)));
    offset += file.length;
    yield file;
  }
  directory.push(Buffer.concat(pending));
  const size = totalOf(directory, ({ length }) => length);
  yield* directory;
  yield fields([4, SIGNATURE.end], [2, 0], [2, 0], [2, count], [2, count], [4, size], [4, offset], [2, 0]);
}
