import { concat } from "../bytes.ts";
import { LimitError } from "../problem.ts";
import { finish, type Steps } from "../steps.ts";
import { totalOf } from "../total.ts";
import { type Compression, compressFolder } from "./compress.ts";
import { toDosTime } from "./dos-time.ts";
import { ARCHIVE_ATTRIBUTE, MAX_FILES, MAX_FOLDER_SIZE, MAX_RESERVE, UTF8_NAME_ATTRIBUTE } from "./layout.ts";
import { encodeName } from "./names.ts";
import { type PackedFile, type PackedFolder, type Reserve, serializeVolume } from "./serialize.ts";

export type { Compression };

export interface CabinetFile {
  /** With `/` between its parts. */
  name: string;
  data: Uint8Array;
  /** Stored as its UTC fields, to two seconds. The default is fixed, so that the same files give the same bytes. */
  modified?: Date;
  /** Read-only 0x01, hidden 0x02, system 0x04, archive 0x20 (the default), run after extraction 0x40. */
  attributes?: number;
}

export interface WriteOptions {
  /** At most 60,000 bytes in the header, and 255 in a folder or block. */
  reserve?: Reserve;
  /** The default is MSZIP. */
  compression?: Compression;
}

/** Packs the files, in order, into one folder. */
export function writeCabinet(files: readonly CabinetFile[], options: WriteOptions = {}): Uint8Array<ArrayBuffer> {
  return finish(writeCabinetInSteps(files, options));
}

/** For a server, which has other requests to answer meanwhile. */
export function* writeCabinetInSteps(
  files: readonly CabinetFile[],
  options: WriteOptions,
): Steps<Uint8Array<ArrayBuffer>> {
  checkFileCount(files);
  const reserve = checkedReserve(options);
  const packed = yield* packFolder(files, options);
  return serializeVolume({ reserve, setId: 0, index: 0, folders: [packed.folder], files: packed.files });
}

export function checkedReserve({ reserve }: WriteOptions): Required<Reserve> {
  const checked = (part: keyof Reserve): number => {
    const bytes = reserve?.[part] ?? 0;
    if (Number.isInteger(bytes) && bytes >= 0 && bytes <= MAX_RESERVE[part]) return bytes;
    throw new LimitError(`A ${part}'s reserve takes 0 to ${MAX_RESERVE[part]} bytes, not ${bytes}.`);
  };
  return { header: checked("header"), folder: checked("folder"), block: checked("block") };
}

export function checkFileCount({ length }: readonly CabinetFile[]): void {
  if (length < 1 || length > MAX_FILES) throw new LimitError(`A cabinet holds 1 to ${MAX_FILES} files, not ${length}.`);
}

export function* packFolder(
  files: readonly CabinetFile[],
  { compression = "mszip" }: WriteOptions,
): Steps<{ folder: PackedFolder; files: PackedFile[] }> {
  const size = totalOf(files, (file) => file.data.length);
  if (size > MAX_FOLDER_SIZE) throw new LimitError(`A folder holds at most ${MAX_FOLDER_SIZE} bytes, not ${size}.`);
  let end = 0;
  const records = files.map(({ data, modified, ...file }): PackedFile => {
    const name = encodeName(file.name);
    const utf8 = name.some((byte) => byte > 0x7f) ? UTF8_NAME_ATTRIBUTE : 0;
    const attributes = ((file.attributes ?? ARCHIVE_ATTRIBUTE) & ~UTF8_NAME_ATTRIBUTE) | utf8;
    end += data.length;
    return { name, attributes, size: data.length, start: end - data.length, folderIndex: 0, ...toDosTime(modified) };
  });
  return { folder: yield* compressFolder(concat(files.map((file) => file.data)), compression), files: records };
}
