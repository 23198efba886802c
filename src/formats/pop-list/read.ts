import { checkEncodingName } from "../table/detect-encoding.ts";
import { findUtf8Line, readLines, refusal } from "../table/text-file.ts";
import { ListBuilder } from "./list-builder.ts";
import { type Input, openFiles } from "./open/open-files.ts";
import { readPhonebookLines } from "./read-pbk.ts";
import { readRegionFile } from "./read-pbr.ts";
import { readTable } from "./roles/read-table.ts";
import { readJson } from "./tables/read-json.ts";
import { readWorkbook } from "./tables/sheets.ts";
import type { InputFile, PopList, ReadOptions } from "./types.ts";

function warnOfEncoding(encoding: string, list: ListBuilder): void {
  const message = `The file is not UTF-8, so it was read as ${encoding}. If names look wrong, give its encoding.`;
  list.warning("encoding-guessed", { field: "encoding", message });
}

function noteGuessedEncoding(input: Input, { bookEncoding, labelledEncoding }: ReadOptions, list: ListBuilder): void {
  if (input.format === "workbook") {
    if (input.workbook.guessedEncoding && !labelledEncoding) warnOfEncoding(input.workbook.guessedEncoding, list);
    return;
  }
  if (input.text.basis !== "fallback") return;
  if (bookEncoding !== "ascii" && (input.format === "pbk" || input.format === "pbr")) return;
  const line = input.text.encoding === "windows-1252" ? findUtf8Line(input.text) : undefined;
  if (line) {
    const cause = "This line looks like UTF-8, but other parts of the file are not.";
    throw refusal(`${cause} Save it again in one encoding, or give its encoding.`, line);
  }
  // Servers name Western text by default, so that label is no better than a guess.
  if (!labelledEncoding || labelledEncoding === "windows-1252") warnOfEncoding(input.text.encoding, list);
}

async function readPops(input: Input, list: ListBuilder): Promise<PopList["kind"]> {
  switch (input.format) {
    case "workbook":
      await readWorkbook(input.workbook, list);
      return input.workbook.format;
    case "json":
      readJson(input.text, list);
      return "json";
    case "table":
      readTable(input, list);
      return input.delimiter === "\t" ? "tsv" : "csv";
    default:
      return readPhonebookLines(readLines(input.text), list);
  }
}

/** Reads one list of POPs, one region file, or both. Throws a FormatError with every problem, or a LimitError. */
export async function readPopList(files: InputFile[], options: ReadOptions): Promise<PopList> {
  if (files.length === 0) throw refusal("No file was given.");
  if (options.encoding) checkEncodingName(options.encoding);
  const list = new ListBuilder({ ...options, encoding: options.encoding || undefined });
  const inputs = await openFiles(files, list);
  const regions = inputs.find(({ format }) => format === "pbr");
  const pops = inputs.find(({ format }) => format !== "pbr" && format !== "version");

  for (const input of inputs) {
    list.file = input.file;
    if (input === regions || input === pops)
      await list.within(input.file, () => noteGuessedEncoding(input, options, list));
    else if (input.format !== "version") {
      const what = input.format === "pbr" ? "region file" : "list of POPs";
      list.error({ message: `This is a second ${what}. Import one at a time.` });
    } else if (pops)
      list.warning("not-read", { message: "The file holds only a number, as a version file does. It is not read." });
    else list.error({ message: "The file holds only a number, and no POPs or regions." });
  }
  if (regions?.format === "pbr")
    await list.within(regions.file, () => readRegionFile(readLines(regions.text), list, !pops));
  if (!pops) return { ...list.finish("pbk"), regionsOnly: true };
  return list.finish((await list.within(pops.file, () => readPops(pops, list))) ?? "pbk");
}
