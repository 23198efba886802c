import type { Stats } from "node:fs";
import { open, readdir, readFile, stat } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, normalize, parse, posix, resolve, sep } from "node:path";
import {
  type CabinetFile,
  type Compression,
  isCabinet,
  writeCabinet,
  writeCabinetSet,
} from "../../formats/cab/index.ts";
import {
  ARCHIVE_ATTRIBUTE,
  EXECUTE_ATTRIBUTE,
  HEADER_BYTES,
  MAX_FOLDER_SIZE,
  READ_ONLY_ATTRIBUTE,
} from "../../formats/cab/layout.ts";
import { LimitError, quote } from "../../formats/problem.ts";
import { writeWhole } from "../files.ts";
import type { Invocation } from "../invocation.ts";
import { count } from "../text.ts";

interface Source {
  path: string;
  name: string;
  facts: Stats;
}

/** A path below the current folder is kept. Any other loses its folders. */
function nameFor(path: string): string {
  const parts = normalize(path).split(sep);
  return isAbsolute(path) || parts[0] === ".." ? basename(resolve(path)) : parts.join("/");
}

/** Follows links, but not back into a folder that it is in. */
async function* walk(path: string, name: string, above: Stats[] = []): AsyncGenerator<Source> {
  const facts = await stat(path);
  if (facts.isFile()) return yield { path, name, facts };
  if (!facts.isDirectory()) throw new Error(`${path}: This is neither a file nor a folder.`);
  if (above.some(({ dev, ino }) => dev === facts.dev && ino === facts.ino)) return;
  for (const child of (await readdir(path)).sort()) {
    yield* walk(join(path, child), posix.join(name, child), [...above, facts]);
  }
}

/** By what the owner may do. */
function attributesOf({ mode }: Stats): number {
  return ARCHIVE_ATTRIBUTE | (mode & 0o200 ? 0 : READ_ONLY_ATTRIBUTE) | (mode & 0o100 ? EXECUTE_ATTRIBUTE : 0);
}

async function readSources(paths: string[], isOutput: (path: string) => boolean): Promise<CabinetFile[]> {
  // By name in lower case, since Windows would extract two such files to one.
  const sources = new Map<string, Source>();
  let bytes = 0;
  for (const path of paths) {
    for await (const source of walk(path, nameFor(path))) {
      if (source.path !== path && isOutput(source.path)) continue;
      if (isOutput(source.path)) throw new Error(`${path} is both a file to pack and a name of the new cabinet.`);
      const earlier = sources.get(source.name.toLowerCase());
      if (earlier) throw new Error(`${earlier.path} and ${source.path} would both be ${quote(source.name)}.`);
      sources.set(source.name.toLowerCase(), source);
      bytes += source.facts.size;
      if (bytes > MAX_FOLDER_SIZE)
        throw new LimitError(`The files pass the limit of ${count(MAX_FOLDER_SIZE, "byte")}.`);
    }
  }
  const files: CabinetFile[] = [];
  for (const { path, name, facts } of sources.values()) {
    files.push({ name, data: await readFile(path), modified: facts.mtime, attributes: attributesOf(facts) });
  }
  return files;
}

/** Someone who forgets to name the cabinet would otherwise lose their first file. */
async function checkReplaceable(path: string): Promise<void> {
  const facts = await stat(path).catch(() => undefined);
  if (!facts || (facts.isFile() && facts.size === 0)) return;
  if (facts.isFile()) {
    const file = await open(path);
    const { buffer } = await file.read(new Uint8Array(HEADER_BYTES)).finally(() => file.close());
    if (isCabinet(buffer)) return;
  }
  throw new Error(
    `${path} exists and is not a cabinet, so it was not replaced. Name the cabinet first, then its files.`,
  );
}

export async function createCabinet(
  cli: Invocation,
  out: string,
  paths: string[],
  { compression, split, reserve }: { compression: Compression; split?: number; reserve?: number },
): Promise<void> {
  const { base, name: stem, ext } = parse(out);
  const cabinetName = (index: number): string => (index === 0 ? base : `${stem}-${index + 1}${ext}`);
  // Packing a folder into itself again must not take in the last run's cabinets.
  const isOutput = (path: string): boolean => {
    const number = split === undefined ? 1 : Number(/-(\d+)$/.exec(parse(path).name)?.[1] ?? 1);
    const isNamed = (name: string): boolean => resolve(path) === resolve(dirname(out), name);
    return isNamed(base) || isNamed(cabinetName(number - 1));
  };
  await checkReplaceable(out);
  const files = await readSources(paths, isOutput);
  const options = { compression, reserve: { header: reserve } };
  const set =
    split === undefined
      ? [{ name: base, data: writeCabinet(files, options) }]
      : writeCabinetSet(files, { ...options, cabinetBytes: split, cabinetName });
  const outputs = set.map(({ name, data }) => ({ path: join(dirname(out), name), data }));
  for (const { path } of outputs) await checkReplaceable(path);
  for (const { path, data } of outputs) await writeWhole(path, data);

  const cabinets = outputs.map(({ path, data }) => ({ path, size: data.length }));
  cli.show({ cabinets, files: files.map(({ name, data }) => ({ name, size: data.length })) }, () => [
    `Packed ${count(files.length, "file")} into:`,
    ...cabinets.map(({ path, size }) => `  ${path}, ${count(size, "byte")}`),
  ]);
}
