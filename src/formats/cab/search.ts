// Finds cabinets among other bytes, as in a self-extracting program. That program's own code holds the signature too.

import { Buffer } from "node:buffer";
import { FormatError, LimitError } from "../problem.ts";
import { sizeOf } from "./decompress.ts";
import { CabinetError } from "./errors.ts";
import { BLOCK_HEADER_BYTES, FILE_BYTES, FOLDER_BYTES, HEADER_BYTES, SIGNATURE, VERSION } from "./layout.ts";
import { isCabinet, parseVolume, type Volume } from "./parse.ts";

const MAX_CABINETS = 4096;
/** Folders, files and blocks in all of a file's cabinets: as many as one cabinet can have. */
const MAX_STRUCTURES = 2 ** 18;

export interface Found {
  offset: number;
  volume: Volume;
}

export interface Search {
  found: Found[];
  /** A cabinet whose lists are whole, but whose data the file's end cuts off. */
  cutShort?: { offset: number; error: CabinetError } | undefined;
}

/** Tells nearly every false signature at a glance. */
function hasSoundHeader(bytes: Buffer, at: number): boolean {
  if (at + HEADER_BYTES > bytes.length || bytes[at + 25] !== VERSION.major) return false;
  const [size, filesOffset] = [bytes.readUInt32LE(at + 8), bytes.readUInt32LE(at + 16)];
  const [folders, files] = [bytes.readUInt16LE(at + 26), bytes.readUInt16LE(at + 28)];
  const fits = filesOffset + files * FILE_BYTES < Math.min(size, bytes.length - at);
  return folders > 0 && files > 0 && filesOffset >= HEADER_BYTES + folders * FOLDER_BYTES && fits;
}

/** A stray copy of a header can parse, with whatever follows it for blocks. */
function holdsItsFiles({ folders, files, previous, next, end }: Volume, claimedSize: number): boolean {
  if (end > claimedSize) return false;
  if (previous || next) return true;
  const sizes = folders.map(sizeOf);
  return files.every(({ folderIndex, start, size }) => start + size <= (sizes[folderIndex] ?? -1));
}

function structuresOf({ folders, files }: Volume): number {
  return folders.reduce((count, { blocks }) => count + 1 + blocks.length, files.length);
}

/**
 * The time grows with the file and no faster, even if many false headers point to the same long lists. Each may read as
 * many structures as fit before the next signature, and beyond that all share one allowance.
 */
export function searchCabinets(data: Uint8Array): Search {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
  const signature = Buffer.from(SIGNATURE);
  const search: Search = { found: [] };
  let spare = bytes.length / BLOCK_HEADER_BYTES;
  let structures = 0;
  for (let at = bytes.indexOf(signature), next = at; at >= 0; at = next) {
    next = bytes.indexOf(signature, at + 1);
    const isFirst = at === 0 && isCabinet(data);
    if (!isFirst && !hasSoundHeader(bytes, at)) continue;
    const own = ((next < 0 ? bytes.length : next) - at) / BLOCK_HEADER_BYTES;
    const allowance = { structures: own + spare };
    try {
      const volume = parseVolume(data.subarray(at), undefined, allowance);
      if (!isFirst && !holdsItsFiles(volume, bytes.readUInt32LE(at + 8))) continue;
      search.found.push({ offset: at, volume });
      structures += structuresOf(volume);
      // A cabinet that is stored inside this one is one of its files.
      next = bytes.indexOf(signature, at + volume.end);
      if (search.cutShort?.offset !== 0) search.cutShort = undefined;
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      const isInData = error instanceof CabinetError && error.structure === "CFDATA";
      if (isInData && at + bytes.readUInt32LE(at + 8) > bytes.length) search.cutShort ??= { offset: at, error };
    } finally {
      spare = Math.max(0, Math.min(spare, allowance.structures));
    }
    if (search.found.length > MAX_CABINETS || structures > MAX_STRUCTURES) {
      throw new LimitError(`The file has more than ${MAX_CABINETS} cabinets, or ${MAX_STRUCTURES} files and blocks.`);
    }
  }
  return search;
}
