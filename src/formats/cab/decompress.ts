import { concat } from "../bytes.ts";
import { totalOf } from "../total.ts";
import { blockChecksum } from "./checksum.ts";
import { CabinetError, DamagedData, type Place } from "./errors.ts";
import { BLOCK_HEADER_BYTES, METHODS } from "./layout.ts";
import { LzxDecoder } from "./lzx/decode.ts";
import * as lzx from "./lzx/format.ts";
import { decodeMszipBlock } from "./mszip/decode.ts";
import type { Block, Folder } from "./parse.ts";
import { QuantumDecoder } from "./quantum/decode.ts";
import * as quantum from "./quantum/format.ts";

export type Method = (typeof METHODS)[number] | "unknown";

/** Fills the folder's output from `start` to `end`. Blocks come in order, so all before `start` is history. */
type BlockDecoder = (data: Uint8Array, start: number, end: number) => void;

export const methodOf = (folder: Folder): Method => METHODS[folder.type & 15] ?? "unknown";

/** The pieces of a last block whose rest is in a missing cabinet. Unless they are stored, they cannot be used. */
function unfinishedBytes(folder: Folder): number {
  if (methodOf(folder) !== "none") return 0;
  const pieces = folder.blocks.slice(folder.blocks.findLastIndex(({ size }) => size > 0) + 1);
  return totalOf(pieces, ({ start, end }) => end - start);
}

export const sizeOf = (folder: Folder): number => totalOf(folder.blocks, ({ size }) => size) + unfinishedBytes(folder);

/** Neither deflate nor LZX can give more than 258 bytes for two bits. Quantum has no such bound. */
const MAX_RATIO = 1032;

export function decompressFolder(folder: Folder): Uint8Array<ArrayBuffer> {
  // All that can be checked without decompressing comes before the output is allocated.
  const startDecoder = decoderFor(folder);
  const blocks = checkedBlocks(folder);
  const output = new Uint8Array(sizeOf(folder));
  const decode = startDecoder(output);
  let at = 0;
  for (const { data, size, place } of blocks) {
    try {
      decode(data, at, at + size);
    } catch (error) {
      throw error instanceof DamagedData ? new CabinetError(place, error.message) : error;
    }
    at += size;
  }
  return output;
}

/** Joins the blocks that were split across cabinets. */
function checkedBlocks(folder: Folder): { data: Uint8Array; size: number; place: Place }[] {
  const blocks = [];
  const stored = methodOf(folder) === "none";
  const maxRatio = methodOf(folder) === "quantum" ? Infinity : MAX_RATIO;
  let pieces: Uint8Array[] = [];
  for (const block of folder.blocks) {
    const { size, place } = block;
    pieces.push(checkedData(block));
    if (size === 0) continue;
    const data = concat(pieces);
    if (stored ? size !== data.length : size > maxRatio * data.length) {
      throw new CabinetError(place, `the block's ${data.length} bytes cannot unpack to the ${size} that it claims`);
    }
    blocks.push({ data, size, place });
    pieces = [];
  }
  const size = unfinishedBytes(folder);
  if (size > 0) blocks.push({ data: concat(pieces), size, place: folder.place });
  return blocks;
}

function decoderFor(folder: Folder): (output: Uint8Array) => BlockDecoder {
  switch (methodOf(folder)) {
    case "none":
      return (output) => (data, start) => output.set(data, start);
    case "mszip":
      return (output) => (data, start, end) => decodeMszipBlock(data, output, start, end);
    case "lzx": {
      const windowBits = windowBitsOf(folder, "LZX", lzx);
      return (output) => {
        const decoder = new LzxDecoder(output, windowBits);
        return (data, start, end) => decoder.decodeFrame(data, start, end);
      };
    }
    case "quantum": {
      const windowBits = windowBitsOf(folder, "Quantum", quantum);
      return (output) => {
        const decoder = new QuantumDecoder(output, windowBits);
        return (data, start, end) => decoder.decodeBlock(data, start, end);
      };
    }
    default:
      throw new CabinetError(folder.place, `the folder uses the unknown compression type ${folder.type & 15}`);
  }
}

function windowBitsOf({ type, place }: Folder, method: string, format: typeof lzx | typeof quantum): number {
  const [bits, least, most] = [(type >> 8) & 31, format.MIN_WINDOW_BITS, format.MAX_WINDOW_BITS];
  if (bits >= least && bits <= most) return bits;
  throw new CabinetError(place, `the ${method} window has ${bits} bits, expected ${least} to ${most}`);
}

export function passesChecksum({ place, source, start, end, size, checksum }: Block): boolean {
  const data = source.subarray(start, end);
  if (checksum === 0 || checksum === blockChecksum(data, size)) return true;
  // Writers differ on whether the block's reserve area counts.
  return checksum === blockChecksum(data, size, source.subarray(place.offset + BLOCK_HEADER_BYTES, start));
}

function checkedData(block: Block): Uint8Array {
  const { place, source, start, end, size, checksum } = block;
  const data = source.subarray(start, end);
  if (passesChecksum(block)) return data;
  const actual = blockChecksum(data, size);
  throw new CabinetError(place, `the checksum is 0x${actual.toString(16)}, expected 0x${checksum.toString(16)}`);
}
