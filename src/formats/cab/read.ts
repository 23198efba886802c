import { LimitError, quote } from "../problem.ts";
import { decompressFolder, type Method, methodOf, sizeOf } from "./decompress.ts";
import { fromDosTime } from "./dos-time.ts";
import { CabinetError, describePlace, type Place } from "./errors.ts";
import { TO_NEXT, UTF8_NAME_ATTRIBUTE } from "./layout.ts";
import { loadSet, type MissingCabinet, type Part, type SetOptions } from "./load-set.ts";
import { decodeName } from "./names.ts";
import { type Folder, parseVolume, type Volume } from "./parse.ts";
import { type Search, searchCabinets } from "./search.ts";
import { type Member, readMembers } from "./set.ts";
import type { CabinetFile } from "./write.ts";

const DEFAULT_MAX_BYTES = 64 * 2 ** 20;
const LEAST_BLOCK_COST = 8192;

export interface ReadOptions extends SetOptions {
  /** The most that the files, and the folders that hold them, may add up to. The default is 64 MiB. */
  maxBytes?: number;
}

export interface CabinetEntry {
  /** With `/` between its parts. It may hold `..` or start at a root, so do not trust it as a path. */
  name: string;
  size: number;
  modified?: Date;
  attributes: number;
  compression: Method;
  /** The cabinets of its set that it lies partly in, if they are not at hand. Only `findCabinets` gives such entries. */
  needs?: string[];
  /** Decompresses the file's folder, once for all its files, and gives a view of it. */
  read(): Uint8Array<ArrayBuffer>;
}

/** A cabinet in a file, with as much of its set as is at hand. */
export interface FoundCabinet {
  /** Where it starts in the file. The offsets in its errors count from there. */
  offset: number;
  entries: CabinetEntry[];
  missing: MissingCabinet[];
}

/** Gives every file, or throws if any cannot be read. */
export function extractCabinet(bytes: Uint8Array, options: ReadOptions = {}): CabinetFile[] {
  return openCabinet(bytes, options).map(({ size, compression, read, ...file }) => ({ ...file, data: read() }));
}

/** Lists the files without decompressing them. A folder that cannot be read fails only its own files. */
export function openCabinet(bytes: Uint8Array, options: ReadOptions = {}): CabinetEntry[] {
  const parts = loadSet([parseVolume(bytes)], options);
  for (const { error } of missingFrom(parts)) throw error;
  const members = readMembers(parts);
  checkLimit(members, options.maxBytes ?? DEFAULT_MAX_BYTES);
  return toEntries(members, options);
}

/** Opens every cabinet in the bytes, wherever it starts and even if its set is not whole. `maxBytes` is for them all. */
export function findCabinets(
  bytes: Uint8Array,
  options: ReadOptions = {},
): { cabinets: FoundCabinet[]; cutShort: Search["cutShort"] } {
  const { found, cutShort, damage } = searchCabinets(bytes);
  if (found.length === 0 && damage) throw cutShort?.error ?? damage;
  // Reading from the start says why this is no cabinet.
  if (found.length === 0) found.push({ offset: 0, volume: parseVolume(bytes) });
  const sets: { offset: number; volumes: Volume[] }[] = [];
  for (const { offset, volume } of found) {
    const set = sets.at(-1);
    const last = set?.volumes.at(-1);
    if (last?.next && last.setId === volume.setId && last.index < volume.index) set?.volumes.push(volume);
    else sets.push({ offset, volumes: [volume] });
  }
  const opened = sets.map(({ offset, volumes }) => {
    const parts = loadSet(volumes, options);
    return { offset, members: readMembers(parts), missing: missingFrom(parts) };
  });
  checkLimit(
    opened.flatMap(({ members }) => members),
    options.maxBytes ?? DEFAULT_MAX_BYTES,
  );
  const cabinets = opened.map(({ members, ...cabinet }) => ({ ...cabinet, entries: toEntries(members, options) }));
  return { cabinets, cutShort };
}

function missingFrom(parts: Part[]): MissingCabinet[] {
  const missing = parts.flatMap(({ before, after }) => [before ?? [], after ?? []].flat());
  return [...new Map(missing.map((cabinet) => [cabinet.name.toLowerCase(), cabinet])).values()];
}

function neededFor({ file, folder: { startsIn, endsIn } }: Member, bytesAtHand: number): string[] {
  if (file.size === 0) return [];
  // Without a folder's start, nobody knows how much of it came before.
  const goesOn = startsIn ? file.folderIndex >= TO_NEXT : file.start + file.size > bytesAtHand;
  return [startsIn, goesOn ? endsIn : undefined].flatMap((cabinet) => cabinet?.name ?? []);
}

function toEntries(members: Member[], options: ReadOptions): CabinetEntry[] {
  const readers = new Map<Folder, FolderReader>();
  return members.map((member): CabinetEntry => {
    const { file, folder } = member;
    const reader = readers.get(folder) ?? folderReader(folder);
    readers.set(folder, reader);
    const name = decodeName(file.name, (file.attributes & UTF8_NAME_ATTRIBUTE) !== 0, options.decodeName);
    const modified = fromDosTime(file);
    const end = file.start + file.size;
    const needs = neededFor(member, reader.size);
    return {
      name,
      size: file.size,
      ...(modified && { modified }),
      attributes: file.attributes & ~UTF8_NAME_ATTRIBUTE,
      compression: methodOf(folder),
      ...(needs.length > 0 && { needs }),
      read(): Uint8Array<ArrayBuffer> {
        if (file.size === 0) return new Uint8Array();
        if (needs.length > 0) {
          throw new CabinetError(file.place, `the file needs ${needs.map(quote).join(" and ")}, of the same set`);
        }
        if (end > reader.size) {
          throw new CabinetError(file.place, `${quote(name)} ends at byte ${end} of a folder of ${reader.size}`);
        }
        return reader.read().subarray(file.start, end);
      },
    };
  });
}

interface FolderReader {
  size: number;
  read(): Uint8Array<ArrayBuffer>;
}

/** Remembers a failure too, or each file of a damaged folder would decompress it again. */
function folderReader(folder: Folder): FolderReader {
  let data: Uint8Array<ArrayBuffer> | undefined;
  let failure: unknown;
  return {
    size: sizeOf(folder),
    read(): Uint8Array<ArrayBuffer> {
      if (failure) throw failure;
      try {
        data ??= decompressFolder(folder);
        return data;
      } catch (error) {
        failure = error;
        throw error;
      }
    },
  };
}

/** Files may overlap, and a folder may hold more than its files, so each sum can be the larger one. */
function checkLimit(members: Member[], maxBytes: number): void {
  const check = (total: number, place: Place): void => {
    if (total <= maxBytes) return;
    throw new LimitError(`${describePlace(place)}: the cabinet unpacks to more than the limit of ${maxBytes} bytes.`);
  };
  // A block takes memory to decode however little it holds.
  const maxBlocks = Math.floor(Math.max(maxBytes, DEFAULT_MAX_BYTES) / LEAST_BLOCK_COST);
  let [fileBytes, folderBytes, blocks] = [0, 0, 0];
  for (const { file } of members) {
    fileBytes += file.size;
    check(fileBytes, file.place);
  }
  for (const folder of new Set(members.map((member) => member.folder))) {
    folderBytes += sizeOf(folder);
    check(folderBytes, folder.place);
    blocks += folder.blocks.length;
    if (blocks > maxBlocks)
      throw new LimitError(
        `${describePlace(folder.place)}: the cabinet has more than ${maxBlocks} data blocks, the most for a limit of ${maxBytes} bytes.`,
      );
  }
}
