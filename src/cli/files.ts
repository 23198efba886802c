import { createReadStream } from "node:fs";
import { chmod, readFile, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename } from "node:path";
import { buffer } from "node:stream/consumers";
// The entry for Node declares a name that the bundle's banner has too.
import { zipSync } from "fflate/browser";
import { MIB } from "../api/limits.ts";
import { LimitError } from "../formats/problem.ts";

/** As much XML or HTML as the server unzips. */
const MAX_MARKUP_BYTES = 256 * MIB;

/** A file, or standard input for `-`. A file past the limit is refused before it is read, and a pipe as soon as it passes it. */
export async function readInput(path: string, limit: number): Promise<Uint8Array<ArrayBuffer>> {
  const name = path === "-" ? "Standard input" : path;
  const requireWithinLimit = (size: number): void => {
    if (size > limit) throw new LimitError(`${name} is larger than the limit of ${limit / MIB} MiB.`);
  };
  const facts = path === "-" ? undefined : await stat(path);
  if (facts?.isDirectory()) throw new Error(`${path}: This is a folder, not a file.`);
  if (facts?.isFile()) {
    requireWithinLimit(facts.size);
    return readFile(path);
  }
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of facts ? createReadStream(path) : process.stdin) {
    size += chunk.length;
    requireWithinLimit(size);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** In any encoding, and with or without a byte order mark. */
async function startsWithTag(path: string): Promise<boolean> {
  const start = await buffer(createReadStream(path, { end: 4096 }));
  return /^[\s\0\xbb\xbf\xef\xfe\xff]*</.test(start.toString("latin1"));
}

/** A list in XML or HTML that is too large to send as it is goes zipped. */
async function readUpload(path: string, limit: number): Promise<Uint8Array<ArrayBuffer>> {
  const isTooLarge = path !== "-" && (await stat(path)).size > limit;
  if (!isTooLarge || !(await startsWithTag(path))) return readInput(path, limit);
  return zipSync({ "list.xls": await readInput(path, MAX_MARKUP_BYTES) }, { level: 1 });
}

export function readUploads(paths: string[], limit: number): Promise<File[]> {
  return Promise.all(paths.map(async (path) => new File([await readUpload(path, limit)], basename(path))));
}

/** Has `write` fill a file beside `path`, which then takes its place. A failure leaves the file as it was, and a link to it stays. */
export async function replaceFile<T>(path: string, write: (partial: string) => Promise<T>): Promise<T> {
  const target = await realpath(path).catch(() => path);
  const partial = `${target}.${process.pid}.partial`;
  try {
    const result = await write(partial);
    await rename(partial, target);
    return result;
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    throw Object.assign(error as Error, { path });
  }
}

/** Writes all of the data or none, and keeps the file's permissions. */
export async function writeWhole(path: string, data: string | Uint8Array): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  // Renaming would put a file in the place of a pipe or a device.
  if (existing && !existing.isFile()) return writeFile(path, data);
  await replaceFile(path, async (partial) => {
    await writeFile(partial, data, { mode: existing?.mode });
    if (existing) await chmod(partial, existing.mode);
  });
}

/** To the file that --out names, or else to standard output. */
export async function writeOutput(out: string | undefined, data: string | Uint8Array): Promise<void> {
  if (out) await writeWhole(out, data);
  else process.stdout.write(data);
}

export async function bytesOf(response: Response): Promise<Uint8Array> {
  return new Uint8Array(await response.arrayBuffer());
}
