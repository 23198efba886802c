// Finds cabinets among other bytes, as in a self-extracting program. That program's own code holds the signature too.

import { Buffer } from "node:buffer";
import { FormatError, LimitError } from "../problem.ts";
import type { Allowance } from "./cursor.ts";
import { passesChecksum, sizeOf } from "./decompress.ts";
import { CabinetError } from "./errors.ts";
import {
  BLOCK_HEADER_BYTES,
  FILE_BYTES,
  FOLDER_BYTES,
  FROM_PREVIOUS,
  HEADER_BYTES,
  SIGNATURE,
  TO_NEXT,
  VERSION,
} from "./layout.ts";
import { isCabinet, parseVolume, type Volume } from "./parse.ts";

const SIGNATURE_BYTES = Buffer.from(SIGNATURE);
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
  /** The first fault in the blocks of what may be a cabinet or a stray copy of its lists. It matters if none is found. */
  damage?: CabinetError | undefined;
}

/** The offset of the next header, or else the file's length. */
function findHeader(bytes: Buffer, from: number): number {
  let at = bytes.indexOf(SIGNATURE_BYTES, from);
  while (at >= 0 && !hasSoundHeader(bytes, at)) at = bytes.indexOf(SIGNATURE_BYTES, at + 1);
  return at < 0 ? bytes.length : at;
}

/** Tells nearly every false signature at a glance. */
function hasSoundHeader(bytes: Buffer, at: number): boolean {
  if (at + HEADER_BYTES > bytes.length || bytes[at + 25] !== VERSION.major) return false;
  const [size, filesOffset] = [bytes.readUInt32LE(at + 8), bytes.readUInt32LE(at + 16)];
  const [folders, files] = [bytes.readUInt16LE(at + 26), bytes.readUInt16LE(at + 28)];
  const fits = filesOffset + files * FILE_BYTES < Math.min(size, bytes.length - at);
  return folders > 0 && files > 0 && filesOffset >= HEADER_BYTES + folders * FOLDER_BYTES && fits;
}

/** Zeros after a header parse as files without names. */
function hasNames({ previous, next, files }: Volume): boolean {
  return [previous, next, ...files.map(({ name }) => name)].every((name) => name?.length !== 0);
}

/** A stray copy of a header can parse, with whatever follows it for blocks. */
function holdsItsFiles({ folders, files, previous, next, end }: Volume, claimedSize: number): boolean {
  if (end > claimedSize) return false;
  const sizes = folders.map(sizeOf);
  // A folder that is shared with a neighbour has more bytes than are here.
  if (previous) sizes[0] = Infinity;
  if (next) sizes[sizes.length - 1] = Infinity;
  return files.every(({ folderIndex, start, size }) => {
    if (folderIndex < FROM_PREVIOUS) return start + size <= (sizes[folderIndex] ?? -1);
    return (previous || folderIndex === TO_NEXT) && (next || folderIndex === FROM_PREVIOUS);
  });
}

/** Whether the header at this offset is part of a stored file. If not, the volume's own data is missing, and it is no cabinet. */
function storesHeaderAt({ folders }: Volume, offset: number, allowance: Allowance): boolean {
  const block = folders.flatMap(({ blocks }) => blocks).find(({ start, end }) => start <= offset && offset < end);
  if (!block) return false;
  allowance.structures -= (block.end - block.start) / BLOCK_HEADER_BYTES;
  return allowance.structures >= 0 && passesChecksum(block);
}

function structuresOf({ folders, files }: Volume): number {
  return folders.reduce((count, { blocks }) => count + 1 + blocks.length, files.length);
}

/**
 * The time grows with the file and no faster, even if many false headers point to the same long lists. Each may read as
 * many structures as fit before the next header, and beyond that all share one allowance.
 */
export function searchCabinets(data: Uint8Array): Search {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
  const search: Search = { found: [] };
  let spare = bytes.length / BLOCK_HEADER_BYTES;
  let structures = 0;
  for (let at = isCabinet(data) ? 0 : findHeader(bytes, 0), next = at; at < bytes.length; at = next) {
    next = findHeader(bytes, at + 1);
    const allowance = { structures: (next - at) / BLOCK_HEADER_BYTES + spare };
    try {
      const volume = parseVolume(data.subarray(at), undefined, allowance);
      if (!hasNames(volume)) continue;
      const storesNext = next < at + volume.end && storesHeaderAt(volume, next - at, allowance);
      const isSound = (storesNext || next >= at + volume.end) && holdsItsFiles(volume, bytes.readUInt32LE(at + 8));
      // A cabinet at the file's start is meant as one, so its faults are reported and not passed over.
      if (!isSound && at > 0) continue;
      search.found.push({ offset: at, volume });
      structures += structuresOf(volume);
      // A cabinet that is stored inside this one is one of its files.
      if (storesNext) next = findHeader(bytes, at + volume.end);
      if (search.cutShort?.offset !== 0) search.cutShort = undefined;
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      if (!(error instanceof CabinetError) || error.structure !== "CFDATA") continue;
      search.damage ??= error;
      if (at + bytes.readUInt32LE(at + 8) > bytes.length) search.cutShort ??= { offset: at, error };
    } finally {
      spare = Math.max(0, Math.min(spare, allowance.structures));
    }
    if (search.found.length > MAX_CABINETS || structures > MAX_STRUCTURES) {
      throw new LimitError(`The file has more than ${MAX_CABINETS} cabinets, or ${MAX_STRUCTURES} files and blocks.`);
    }
  }
  return search;
}
