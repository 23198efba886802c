import { readdir, stat } from "node:fs/promises";
import { basename, join } from "node:path";
import { type Command, Option } from "commander";
import { MIB } from "../api/limits.ts";
import { LimitError } from "../formats/problem.ts";
import { MAX_FILE_BYTES } from "../formats/vcard/limits.ts";
import type { WriteOptions } from "../formats/vcard/write.ts";
import { readInput } from "./files.ts";

export const ENCODING_OPTION = [
  "--encoding <name>",
  "the character set of values that name none, such as windows-1251",
] as const;

export interface WriteFlags {
  outlook?: boolean;
  vcardVersion?: WriteOptions["version"];
  mappedOnly?: boolean;
}

export function withWriteFlags(command: Command): Command {
  return command
    .option("--outlook", "name the character set, without which Outlook misreads UTF-8")
    .addOption(new Option("--vcard-version <version>", "3.0 unless given").choices(["3.0", "4.0"]))
    .option("--mapped-only", "only what MS-OXVCARD maps");
}

export function toWriteOptions({ outlook, vcardVersion, mappedOnly }: WriteFlags): WriteOptions {
  return { outlook, version: vcardVersion, mappedOnly };
}

/** A folder stands for its vCard files: Outlook saves one for each contact, and Windows' shells expand no `*.vcf`. */
async function filesAt(path: string): Promise<string[]> {
  if (path === "-" || !(await stat(path)).isDirectory()) return [path];
  const names = (await readdir(path)).filter((name) => /^[^.].*\.(vcf|vcard)$/i.test(name));
  if (names.length === 0) throw new Error(`${path}: This folder has no .vcf file.`);
  return names.sort().map((name) => join(path, name));
}

export async function readVcardFiles(paths: string[]): Promise<{ name: string; data: Uint8Array<ArrayBuffer> }[]> {
  const files = [];
  let size = 0;
  for (const path of (await Promise.all(paths.map(filesAt))).flat()) {
    const data = await readInput(path, MAX_FILE_BYTES);
    size += data.length;
    if (size > MAX_FILE_BYTES)
      throw new LimitError(`Together the files pass the limit of ${MAX_FILE_BYTES / MIB} MiB. Give fewer at a time.`);
    files.push({ name: basename(path), data });
  }
  return files;
}
