import { LimitError } from "../problem.ts";
import { finish } from "../steps.ts";
import { totalOf } from "../total.ts";
import { blockChecksum } from "./checksum.ts";
import {
  BLOCK_HEADER_BYTES,
  BLOCK_SIZE,
  FOLDER_BYTES,
  FROM_PREVIOUS,
  FROM_PREVIOUS_TO_NEXT,
  TO_NEXT,
} from "./layout.ts";
import { encodeName } from "./names.ts";
import {
  fileBytes,
  headerBytes,
  type PackedBlock,
  type PackedFile,
  type PackedFolder,
  type PackedVolume,
  type Reserve,
  serializeVolume,
} from "./serialize.ts";
import { type CabinetFile, checkedReserve, checkFileCount, packFolder, type WriteOptions } from "./write.ts";

export interface SetWriteOptions extends WriteOptions {
  /** The most that each cabinet may take: at least 2,048 more than the reserves. */
  cabinetBytes: number;
  /** Names each cabinet, counting from 0. The cabinets refer to each other by these names. */
  cabinetName(index: number): string;
}

/** Leaves room for data beside the longest names of two cabinets and a file. */
const MIN_CABINET_BYTES = 2048;
const MAX_CABINETS = 0x10000;

/** Packs the files into as many cabinets of a given size as they need. */
export function writeCabinetSet(
  files: readonly CabinetFile[],
  options: SetWriteOptions,
): { name: string; data: Uint8Array<ArrayBuffer> }[] {
  checkFileCount(files);
  const reserve = checkedReserve(options);
  const reserved = reserve.header + reserve.folder + reserve.block;
  const least = MIN_CABINET_BYTES + reserved;
  if (!(options.cabinetBytes >= least)) {
    throw new LimitError(`A cabinet of a set takes at least ${least} bytes, not ${options.cabinetBytes}.`);
  }
  const groups = groupFiles(files, (options.cabinetBytes - reserved) / 2);
  const packed = groups.map((group) => finish(packFolder(group, options)));
  // Taken from the content, so that the same files give the same bytes and different sets are told apart.
  const blocks = packed.flatMap(({ folder }) => folder.blocks);
  const setId = blocks.reduce((id, { data, size }) => (id * 31 + blockChecksum(data, size)) % 0xffff, 0);
  const set = new SetBuilder(setId, reserve, options);
  for (const { folder, files } of packed) set.addFolder(folder, files);
  return set.finish().map((volume) => ({ name: options.cabinetName(volume.index), data: serializeVolume(volume) }));
}

/**
 * No file may begin in the continued part of a folder. So every file of a folder begins in its first block,
 * and the folder can then be cut anywhere. Its file entries must also fit in one cabinet.
 */
function groupFiles(files: readonly CabinetFile[], maxEntryBytes: number): CabinetFile[][] {
  const groups: CabinetFile[][] = [];
  let [size, entryBytes] = [BLOCK_SIZE, 0];
  for (const file of files) {
    const entry = fileBytes({ name: encodeName(file.name) });
    if (size >= BLOCK_SIZE || entryBytes + entry > maxEntryBytes) {
      groups.push([]);
      [size, entryBytes] = [0, 0];
    }
    groups.at(-1)!.push(file);
    size += file.data.length;
    entryBytes += entry;
  }
  return groups;
}

class SetBuilder {
  readonly #setId: number;
  readonly #options: SetWriteOptions;
  readonly #reserve: Required<Reserve>;
  readonly #volumes: PackedVolume[] = [];
  #room = 0;

  constructor(setId: number, reserve: Required<Reserve>, options: SetWriteOptions) {
    this.#reserve = reserve;
    this.#setId = setId;
    this.#options = options;
  }

  addFolder({ type, blocks }: PackedFolder, files: PackedFile[]): void {
    const blockHeader = BLOCK_HEADER_BYTES + this.#reserve.block;
    // The least that can end a cabinet in the middle of a folder: a block's header and one byte.
    const stub = blockHeader + 1;
    if (this.#room < this.#entryBytes(files) + stub) this.#startVolume();
    let part = this.#startPart(type, files);
    blocks.forEach((block, index) => {
      let { data } = block;
      // Extractors expect a continued folder to be cut inside a block, so a whole block leaves room for that.
      const spare = index < blocks.length - 1 ? stub : 0;
      while (blockHeader + data.length + spare > this.#room) {
        const fits = Math.min(this.#room - blockHeader, data.length - 1);
        part.blocks.push({ data: data.subarray(0, fits), size: 0 });
        data = data.subarray(fits);
        const unfinished = part.files.filter(({ start, size }) => start + size > index * BLOCK_SIZE || index === 0);
        for (const file of unfinished)
          file.folderIndex = file.folderIndex === FROM_PREVIOUS ? FROM_PREVIOUS_TO_NEXT : TO_NEXT;
        this.#startVolume();
        part = this.#startPart(type, unfinished, FROM_PREVIOUS);
      }
      part.blocks.push({ data, size: block.size });
      this.#room -= blockHeader + data.length;
    });
  }

  finish(): PackedVolume[] {
    this.#volumes.at(-1)!.next = undefined;
    return this.#volumes;
  }

  #entryBytes(files: PackedFile[]): number {
    return FOLDER_BYTES + this.#reserve.folder + totalOf(files, fileBytes);
  }

  #startVolume(): void {
    const index = this.#volumes.length;
    if (index === MAX_CABINETS) throw new LimitError(`A set holds at most ${MAX_CABINETS} cabinets.`);
    const link = (to: number): Uint8Array => encodeName(this.#options.cabinetName(to));
    const links = { previous: index > 0 ? link(index - 1) : undefined, next: link(index + 1) };
    const volume = { reserve: this.#reserve, setId: this.#setId, index, ...links, folders: [], files: [] };
    this.#volumes.push(volume);
    this.#room = Math.floor(this.#options.cabinetBytes) - headerBytes(volume);
  }

  /** Adds the part of a folder that lies in the current cabinet. */
  #startPart(type: number, files: PackedFile[], folderIndex?: number): { blocks: PackedBlock[]; files: PackedFile[] } {
    const volume = this.#volumes.at(-1)!;
    const entries = files.map((file) => ({ ...file, folderIndex: folderIndex ?? volume.folders.length }));
    const blocks: PackedBlock[] = [];
    volume.folders.push({ type, blocks });
    for (const entry of entries) volume.files.push(entry);
    this.#room -= this.#entryBytes(files);
    return { blocks, files: entries };
  }
}
