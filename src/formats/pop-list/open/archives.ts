import { gunzipSync } from "node:zlib";
import { concat, startsWith } from "../../bytes.ts";
import { LimitError } from "../../problem.ts";
import { refusal } from "../../table/text-file.ts";
import { isZip, isZippedWorkbook } from "../../table/workbook.ts";
import { checkUnzippedSize, openZip, readMember } from "../../table/zip.ts";
import { NO_FILE } from "../../table/zipped-markup.ts";
import { type InputFile, MAX_UNPACKED_BYTES } from "../types.ts";

const MAX_MEMBERS = 200;

export function isGzip(data: Uint8Array): boolean {
  return startsWith(data, [0x1f, 0x8b]);
}

function gunzip(data: Uint8Array): Uint8Array {
  try {
    return gunzipSync(data, { maxOutputLength: MAX_UNPACKED_BYTES });
  } catch (error) {
    if (error instanceof RangeError)
      throw new LimitError(`The file unpacks to more than ${MAX_UNPACKED_BYTES / 2 ** 20} MiB.`);
    throw refusal("The gzip file is damaged or cut short. Copy it again.");
  }
}

/** The files in a zip or gzip file, or nothing for any other. A workbook is a zip file too, but is no archive. */
export function openArchive(data: Uint8Array): Required<InputFile>[] | undefined {
  if (isGzip(data)) return [{ name: "", data: gunzip(data) }];
  const members = isZip(data) ? openZip(data) : undefined;
  if (!members || isZippedWorkbook(members)) return undefined;
  checkUnzippedSize(members, MAX_UNPACKED_BYTES);
  const files = [...members].filter(([name]) => !NO_FILE.test(name));
  if (files.length > MAX_MEMBERS) throw new LimitError(`The archive holds more than ${MAX_MEMBERS} files.`);
  return files.map(([name, member]) => ({ name, data: concat([...readMember(member)]) }));
}
