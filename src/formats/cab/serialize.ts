import { totalOf } from "../total.ts";
import { blockChecksum } from "./checksum.ts";
import {
  BLOCK_HEADER_BYTES,
  FILE_BYTES,
  FOLDER_BYTES,
  HAS_NEXT,
  HAS_PREVIOUS,
  HAS_RESERVE,
  HEADER_BYTES,
  SIGNATURE,
  VERSION,
} from "./layout.ts";
import type { FileRecord } from "./parse.ts";

export interface PackedBlock {
  data: Uint8Array;
  /** Before compression. Zero if the block continues in the next cabinet. */
  size: number;
}

export interface PackedFolder {
  type: number;
  blocks: PackedBlock[];
}

export type PackedFile = Omit<FileRecord, "place">;

/** Bytes left as zeros for other programs: in the header, in each folder's entry and in each data block. */
export interface Reserve {
  header?: number;
  folder?: number;
  block?: number;
}

export interface PackedVolume {
  reserve: Required<Reserve>;
  setId: number;
  index: number;
  previous?: Uint8Array | undefined;
  next?: Uint8Array | undefined;
  folders: PackedFolder[];
  files: PackedFile[];
}

export const fileBytes = (file: Pick<PackedFile, "name">): number => FILE_BYTES + file.name.length + 1;
const hasReserve = ({ header, folder, block }: Required<Reserve>): boolean => header + folder + block > 0;
const RESERVE_SIZES_BYTES = 4;

export function headerBytes({ previous, next, reserve }: PackedVolume): number {
  const reserved = hasReserve(reserve) ? RESERVE_SIZES_BYTES + reserve.header : 0;
  return HEADER_BYTES + reserved + totalOf([previous, next], (link) => (link ? link.length + 2 : 0));
}

export function serializeVolume(volume: PackedVolume): Uint8Array<ArrayBuffer> {
  const { folders, files, previous, next, reserve } = volume;
  const blockBytes = ({ data }: PackedBlock): number => BLOCK_HEADER_BYTES + reserve.block + data.length;
  const blocks = folders.flatMap((folder) => folder.blocks);
  const filesOffset = headerBytes(volume) + folders.length * (FOLDER_BYTES + reserve.folder);
  let blocksOffset = filesOffset + totalOf(files, fileBytes);
  const output = new Uint8Array(blocksOffset + totalOf(blocks, blockBytes));

  let at = 0;
  const put = (bytes: ArrayLike<number>): void => {
    output.set(bytes, at);
    at += bytes.length;
  };
  const u16 = (...values: number[]): void => put(values.flatMap((value) => [value, value >>> 8]));
  const u32 = (...values: number[]): void => u16(...values.flatMap((value) => [value, value >>> 16]));

  put(SIGNATURE);
  u32(0, output.length, 0, filesOffset, 0);
  put([VERSION.minor, VERSION.major]);
  const flags = (previous ? HAS_PREVIOUS : 0) | (next ? HAS_NEXT : 0) | (hasReserve(reserve) ? HAS_RESERVE : 0);
  u16(folders.length, files.length, flags, volume.setId, volume.index);
  if (hasReserve(reserve)) u16(reserve.header, reserve.folder | (reserve.block << 8));
  at += reserve.header;
  // Each link is a cabinet's name and an empty disk name.
  for (const link of [previous, next]) if (link) put([...link, 0, 0]);
  for (const folder of folders) {
    u32(blocksOffset);
    u16(folder.blocks.length, folder.type);
    at += reserve.folder;
    blocksOffset += totalOf(folder.blocks, blockBytes);
  }
  for (const file of files) {
    u32(file.size, file.start);
    u16(file.folderIndex, file.date, file.time, file.attributes);
    put([...file.name, 0]);
  }
  for (const { data, size } of blocks) {
    u32(blockChecksum(data, size));
    u16(data.length, size);
    at += reserve.block;
    put(data);
  }
  return output;
}
