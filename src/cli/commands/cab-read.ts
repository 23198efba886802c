import { Buffer } from "node:buffer";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import { dirname, join, posix } from "node:path";
import iconv from "iconv-lite";
import { MIB } from "../../api/limits.ts";
import { type FoundCabinet, findCabinets } from "../../formats/cab/index.ts";
import { describeProblem, type Problem } from "../../formats/problem.ts";
import { readInput } from "../files.ts";
import type { Invocation } from "../invocation.ts";
import { count, table } from "../text.ts";
import { OutputFolder } from "./cab-output.ts";

const MAX_CABINET_BYTES = 2047 * MIB;
const ATTRIBUTES = { "read-only": 0x01, hidden: 0x02, system: 0x04, archive: 0x20, execute: 0x40 };

/** Finds a set's other cabinets beside the given one, in any letter case, and ignores any path in their names. */
function loadBeside(path: string, link: string): Uint8Array | undefined {
  const [folder, wanted] = [dirname(path), posix.basename(link)];
  const names = readdirSync(folder);
  const name = names.includes(wanted) ? wanted : names.find((name) => name.toLowerCase() === wanted.toLowerCase());
  return name && statSync(join(folder, name)).isFile() ? readFileSync(join(folder, name)) : undefined;
}

/** The files beside the given one whose names differ from a missing cabinet's only in their last number. */
function namesLike(path: string, missing: string): string[] {
  const patternOf = (name: string): string => name.toLowerCase().replace(/[-_ ]?\d+(\D*)$/, "$1");
  const pattern = patternOf(posix.basename(missing));
  return readdirSync(dirname(path)).filter((name) => patternOf(name) === pattern || name.toLowerCase() === pattern);
}

/** Says what is unusual about the file. `problems` are the cabinets that are missing or cut short. */
async function open(
  cli: Invocation,
  path: string,
  encoding: string | undefined,
  maxBytes: number,
): Promise<{ cabinets: FoundCabinet[]; problems: Problem[] }> {
  const { cabinets, cutShort } = findCabinets(await readInput(path, MAX_CABINET_BYTES), {
    maxBytes,
    loadCabinet: (link) => loadBeside(path, link),
    cabinetsLike: (missing) => namesLike(path, missing),
    decodeName: encoding ? (bytes) => iconv.decode(Buffer.from(bytes), encoding) : undefined,
  });
  if (cabinets.length > 1) {
    const offsets = cabinets.map(({ offset }) => offset).join(", ");
    cli.note(`${path} holds ${count(cabinets.length, "cabinet")}, at offsets ${offsets}. All are read.`);
  }
  const problems = cabinets.flatMap(({ missing }) => missing.map(({ error }) => ({ message: error.message })));
  if (cutShort)
    problems.push({ message: `The cabinet at offset ${cutShort.offset} is not read. ${cutShort.error.message}` });
  return { cabinets, problems };
}

function report(cli: Invocation, problems: Problem[]): void {
  for (const problem of problems) cli.note(describeProblem(problem));
  if (problems.length > 0) process.exitCode = 1;
}

export async function listFiles(cli: Invocation, path: string, flags: { encoding?: string }): Promise<void> {
  // Listing unpacks nothing, so it needs no limit.
  const { cabinets, problems } = await open(cli, path, flags.encoding, Infinity);
  const items = cabinets.flatMap(({ entries }, at) =>
    entries.map(({ name, size, modified, compression, attributes, needs }) => ({
      name,
      size,
      modified: modified?.toISOString() ?? null,
      compression,
      attributes: Object.entries(ATTRIBUTES).flatMap(([word, bit]) => (attributes & bit ? word : [])),
      cabinet: cabinets.length > 1 ? at + 1 : undefined,
      needs,
    })),
  );
  const columns: Record<string, (item: (typeof items)[number]) => string | number | undefined> = {
    Bytes: ({ size }) => size,
    Modified: ({ modified }) => modified?.slice(0, 19).replace("T", " "),
    Compression: ({ compression }) => compression,
    Attributes: ({ attributes }) => attributes.join(","),
  };
  if (cabinets.length > 1) columns.Cabinet = ({ cabinet }) => cabinet;
  if (items.some(({ needs }) => needs)) columns.Needs = ({ needs }) => needs?.join(", ");
  columns.Name = ({ name }) => name;
  report(cli, problems);
  const result = { items, next: null, ...(problems.length > 0 && { problems }) };
  cli.show(result, () => table(items, columns, "The cabinet holds no files."));
}

export async function extractFiles(
  cli: Invocation,
  path: string,
  flags: { out: string; encoding?: string; maxSize: number },
): Promise<void> {
  const { cabinets, problems: ofCabinets } = await open(cli, path, flags.encoding, flags.maxSize);
  await mkdir(flags.out, { recursive: true });
  const folder = new OutputFolder(flags.out);
  const files: { name: string; path: string; size: number }[] = [];
  const leftOut: Problem[] = [];
  for (const [at, { entries }] of cabinets.entries()) {
    for (const { name, size, modified, attributes, read } of entries) {
      try {
        const isTaken = at > 0 && folder.has(name);
        const file = { name: isTaken ? `cabinet-${at + 1}/${name}` : name, data: read(), modified, attributes };
        const written = await folder.write(file);
        files.push({ name, path: written, size });
        if (isTaken) cli.note(`${name}: An earlier file has the same name, so this one is ${written}.`);
      } catch (error) {
        leftOut.push({ file: name, message: (error as Error).message });
      }
    }
  }
  const problems = [...leftOut, ...ofCabinets];
  report(cli, problems);
  const share = leftOut.length > 0 ? `${files.length} of ` : "";
  const total = count(files.length + leftOut.length, "file");
  cli.show({ files, problems }, () => `Extracted ${share}${total} to ${flags.out}.`);
}
