import { startsWith } from "../bytes.ts";
import { LimitError } from "../problem.ts";
import { type Allowance, Cursor } from "./cursor.ts";
import type { DosTime } from "./dos-time.ts";
import { describePlace, type Place } from "./errors.ts";
import { BLOCK_SIZE, HAS_NEXT, HAS_PREVIOUS, HAS_RESERVE, METHODS, SIGNATURE, VERSION } from "./layout.ts";

/** Enough for the largest folder and a short last block in each of the most folders. */
const MAX_BLOCKS = 2 ** 17;

export interface Block {
  place: Place;
  /** The whole cabinet, of which the block's data is `start` to `end`. */
  source: Uint8Array;
  start: number;
  end: number;
  checksum: number;
  /** After decompression. Zero if the block continues in the next cabinet. */
  size: number;
}

export interface Folder {
  place: Place;
  type: number;
  blocks: Block[];
}

export interface FileRecord extends DosTime {
  place: Place;
  size: number;
  start: number;
  folderIndex: number;
  attributes: number;
  name: Uint8Array;
}

/** One cabinet file, which may be one of a set. */
export interface Volume {
  place: Place;
  setId: number;
  index: number;
  previous: Uint8Array | undefined;
  next: Uint8Array | undefined;
  folders: Folder[];
  files: FileRecord[];
  /** Where its last structure ends. */
  end: number;
}

export function isCabinet(bytes: Uint8Array): boolean {
  // The zero that must follow tells a cabinet from text that starts with the same four letters.
  return startsWith(bytes, SIGNATURE) && bytes.subarray(4, 36).includes(0);
}

/** Reads every structure, and decompresses nothing. Bytes after the last block, such as a signature, are ignored. */
export function parseVolume(bytes: Uint8Array, cabinet?: string, allowance?: Allowance): Volume {
  const cursor = new Cursor(bytes, cabinet, allowance);
  const place = cursor.place;
  if (!SIGNATURE.every((byte) => cursor.u8() === byte)) cursor.fail('this is not a cabinet, which starts with "MSCF"');
  cursor.skip(12);
  const filesOffset = cursor.u32();
  cursor.skip(4);
  const [minor, major] = [cursor.u8(), cursor.u8()];
  if (major !== VERSION.major) cursor.fail(`the format's version is ${major}.${minor}, expected 1.3`);
  const [folderCount, fileCount, flags] = [cursor.u16(), cursor.u16(), cursor.u16()];
  const [setId, index] = [cursor.u16(), cursor.u16()];
  const [headerReserve, folderReserve, blockReserve] =
    flags & HAS_RESERVE ? [cursor.u16(), cursor.u8(), cursor.u8()] : [0, 0, 0];
  cursor.skip(headerReserve);
  const previous = flags & HAS_PREVIOUS ? parseLink(cursor) : undefined;
  const next = flags & HAS_NEXT ? parseLink(cursor) : undefined;

  const heads = listOf(folderCount, () => parseFolderHead(cursor, folderReserve));
  cursor.offset = filesOffset;
  const files = listOf(fileCount, () => parseFile(cursor));

  let [blocksSeen, bytesSeen] = [0, 0];
  const folders = heads.map(({ place, type, blocksOffset, blockCount }, folder): Folder => {
    blocksSeen += blockCount;
    if (blocksSeen > MAX_BLOCKS) {
      throw new LimitError(`${describePlace(place)}: the cabinet has more than ${MAX_BLOCKS} data blocks.`);
    }
    cursor.offset = blocksOffset;
    const isQuantum = METHODS[type & 15] === "quantum";
    const blocks = listOf(blockCount, (block) => {
      cursor.begin("CFDATA", isQuantum ? `Quantum folder ${folder + 1}, block ${block + 1}` : undefined);
      return parseBlock(cursor, bytes, blockReserve);
    });
    // Folders that share blocks would let a small file ask for any amount of work.
    bytesSeen += cursor.offset - blocksOffset;
    if (bytesSeen > bytes.length) cursor.fail("the block belongs to more than one folder");
    return { place, type, blocks };
  });
  return { place, setId, index, previous, next, folders, files, end: cursor.end };
}

/** Grows as it is filled, so that a false count costs nothing. */
function listOf<T>(count: number, parse: (index: number) => T): T[] {
  const list: T[] = [];
  while (list.length < count) list.push(parse(list.length));
  return list;
}

function parseLink(cursor: Cursor): Uint8Array {
  const [cabinet, _disk] = [cursor.name(), cursor.name()];
  return cabinet;
}

type FolderHead = Omit<Folder, "blocks"> & { blocksOffset: number; blockCount: number };

function parseFolderHead(cursor: Cursor, reserve: number): FolderHead {
  const place = cursor.begin("CFFOLDER");
  const [blocksOffset, blockCount, type] = [cursor.u32(), cursor.u16(), cursor.u16()];
  cursor.skip(reserve);
  return { place, blocksOffset, blockCount, type };
}

function parseFile(cursor: Cursor): FileRecord {
  return {
    place: cursor.begin("CFFILE"),
    size: cursor.u32(),
    start: cursor.u32(),
    folderIndex: cursor.u16(),
    date: cursor.u16(),
    time: cursor.u16(),
    attributes: cursor.u16(),
    name: cursor.name(),
  };
}

function parseBlock(cursor: Cursor, source: Uint8Array, reserve: number): Block {
  const { place } = cursor;
  const [checksum, length, size] = [cursor.u32(), cursor.u16(), cursor.u16()];
  if (size > BLOCK_SIZE) cursor.fail(`the block claims ${size} bytes, expected at most ${BLOCK_SIZE}`);
  cursor.skip(reserve);
  return { place, source, start: cursor.skip(length), end: cursor.offset, checksum, size };
}
