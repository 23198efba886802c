import { unpackBook } from "../cab/packed-book.ts";
import { quote } from "../problem.ts";
import { checkEncodingName } from "../table/detect-encoding.ts";
import { readCsv } from "../table/read-csv.ts";
import { findUtf8Line, readLines, refusal } from "../table/text-file.ts";
import { ListBuilder } from "./list-builder.ts";
import { type Identified, identify, isPacked } from "./open/identify.ts";
import { readPhonebookLines } from "./read-pbk.ts";
import { readRegionFile } from "./read-pbr.ts";
import { parseChoices } from "./roles/column-choices.ts";
import { readTable } from "./roles/read-table.ts";
import { readJson } from "./tables/read-json.ts";
import { openSheets, readWorkbook } from "./tables/sheets.ts";
import { type InputFile, MAX_UNPACKED_BYTES, type PopList, type ReadOptions } from "./types.ts";

type Input = Identified & { name: string | undefined };

function unpack(cabinet: Uint8Array, list: ListBuilder): InputFile[] {
  const { pbk, pbr, pbd, version, unknown } = unpackBook(cabinet, {
    maxBytes: MAX_UNPACKED_BYTES,
    member: list.options.member,
  });
  if (pbd) throw refusal("This cabinet is a delta, which holds only changes. Import the full cabinet.");
  if (!pbk) throw refusal("This cabinet holds no .pbk file. Import the full cabinet of a release.");
  for (const name of unknown) list.warning("not-read", { message: `The cabinet's member ${quote(name)} is not read.` });
  if (version) list.facts.packageVersion = version;
  return pbr?.data.length ? [pbk, pbr] : [pbk];
}

async function identifyAll(files: InputFile[], options: ReadOptions, list: ListBuilder): Promise<Input[]> {
  const inputs: Input[] = [];
  let cabinets = 0;
  for (const [position, { name, data }] of files.entries()) {
    const label = files.length > 1 ? name || `file ${position + 1}` : undefined;
    const members = await list.within(label, () => {
      if (!isPacked(data)) return [{ name: label, data }];
      if (++cabinets > 1) throw refusal("This is a second cabinet. Import one at a time.");
      return unpack(data, list);
    });
    for (const member of members ?? []) {
      await list.within(member.name, () => inputs.push({ name: member.name, ...identify(member.data, options) }));
    }
  }
  return inputs;
}

function warnOfEncoding(encoding: string, list: ListBuilder): void {
  const message = `The file is not UTF-8, so it was read as ${encoding}. If names look wrong, give its encoding.`;
  list.warning("encoding-guessed", { field: "encoding", message });
}

function noteGuessedEncoding(input: Input, { bookEncoding }: ReadOptions, list: ListBuilder): void {
  if (input.format === "workbook" || input.text.basis !== "fallback") return;
  if (bookEncoding !== "ascii" && (input.format === "pbk" || input.format === "pbr")) return;
  const line = input.text.encoding === "windows-1252" ? findUtf8Line(input.text) : undefined;
  if (line) {
    const cause = "This line looks like UTF-8, but other parts of the file are not.";
    throw refusal(`${cause} Save it again in one encoding, or give its encoding.`, line);
  }
  warnOfEncoding(input.text.encoding, list);
}

async function readPops(input: Input, list: ListBuilder): Promise<PopList["kind"]> {
  switch (input.format) {
    case "workbook": {
      const workbook = await openSheets(input.data, list.options);
      if (workbook.guessedEncoding) warnOfEncoding(workbook.guessedEncoding, list);
      await readWorkbook(workbook, list);
      return workbook.format;
    }
    case "json":
      readJson(input.text, list);
      return "json";
    case "table":
      readTable({ ...input, rows: () => readCsv(input.text, input.delimiter) }, list);
      return input.delimiter === "\t" ? "tsv" : "csv";
    default:
      return readPhonebookLines(readLines(input.text), list);
  }
}

/** Reads one list of POPs, one region file, or both. Throws a FormatError with every problem, or a LimitError. */
export async function readPopList(files: InputFile[], options: ReadOptions): Promise<PopList> {
  if (files.length === 0) throw refusal("No file was given.");
  if (options.encoding) checkEncodingName(options.encoding);
  parseChoices(options.column);
  const list = new ListBuilder({ ...options, encoding: options.encoding || undefined });
  const inputs = await identifyAll(files, list.options, list);
  const regions = inputs.find(({ format }) => format === "pbr");
  const pops = inputs.find(({ format }) => format !== "pbr" && format !== "version");

  for (const input of inputs) {
    list.file = input.name;
    if (input === regions || input === pops)
      await list.within(input.name, () => noteGuessedEncoding(input, options, list));
    else if (input.format !== "version") {
      const what = input.format === "pbr" ? "region file" : "list of POPs";
      list.error({ message: `This is a second ${what}. Import one at a time.` });
    } else if (pops)
      list.warning("not-read", { message: "The file holds only a number, as a version file does. It is not read." });
    else list.error({ message: "The file holds only a number, and no POPs or regions." });
  }
  if (regions?.format === "pbr")
    await list.within(regions.name, () => readRegionFile(readLines(regions.text), list, !pops));
  if (!pops) return { ...list.finish("pbk"), regionsOnly: true };
  return list.finish((await list.within(pops.name, () => readPops(pops, list))) ?? "pbk");
}
