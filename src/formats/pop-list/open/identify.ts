import { startsWith } from "../../bytes.ts";
import { holdsCabinet } from "../../cab/packed-book.ts";
import { FormatError } from "../../problem.ts";
import { isUtf8ByChance } from "../../table/detect-encoding.ts";
import { possibleDelimiters, readCsv } from "../../table/read-csv.ts";
import { openText, readChunks, readLines, refusal, type TextFile, withoutPadding } from "../../table/text-file.ts";
import { isWorkbook } from "../../table/workbook.ts";
import { namedColumns, parseReading } from "../options.ts";
import { looksLikePhonebookLine } from "../read-pbk.ts";
import { looksLikeRegionCount } from "../read-pbr.ts";
import type { ColumnChoice } from "../roles/column-choices.ts";
import { isExportHeader } from "../roles/columns.ts";
import { AS_FIXED_WIDTH, fixedWidthRows, looksFixedWidth } from "../tables/fixed-width.ts";
import type { Table } from "../tables/header.ts";
import { findHeader, type Header, ROWS_TO_SEARCH, widthOf } from "../tables/header.ts";
import type { ReadOptions } from "../types.ts";

export type Identified =
  | { format: "workbook"; data: Uint8Array }
  | { format: "json" | "pbk" | "pbr" | "version"; text: TextFile }
  | ({ format: "table"; text: TextFile } & Table);

const ACCEPTED = "Dialbook reads CSV, TSV, workbooks, HTML tables, XML, JSON, .pbk and .pbr files, and cabinets.";

/** A phonebook file may start with so many bad lines. */
const PHONEBOOK_LINES = 50;

export const NOT_A_LIST =
  "This is a web page or XML, not a list. If it was downloaded, check the address; if a spreadsheet, save it as .xlsx or CSV.";

const OTHER_BINARIES: [signature: number[], message: string][] = [
  [[0x1f, 0x8b], "This file is compressed with gzip inside an archive. Unpack it first."],
  [[0x25, 0x50, 0x44, 0x46], `This is a PDF document. ${ACCEPTED}`],
];

const OTHER_TEXTS: [start: RegExp, message: string][] = [
  [/^BEGIN:VCARD/i, "These are vCards, not a list of POPs. `dialbook contacts import` reads them."],
  [/^<(?:[!?]|html|head|body|title|table|meta|h1|div|p>|error)/i, NOT_A_LIST],
  [
    /^(?:[;#].*\s+)*\[.+\][ \t]*[\r\n]\s*\w+=/,
    "This is a Windows dial-up connections file (rasphone.pbk) or another settings file, not a Connection Point Services phonebook. Use the .pbk file from Phone Book Administrator or from the Connection Manager profile.",
  ],
  [
    // biome-ignore lint/suspicious/noControlCharactersInRegex: text has next to none of them, and other data has many
    /^(?:[^\0-\x08\x0e-\x19]{0,200}[\0-\x08\x0e-\x19]){5}/,
    `This is not a text file, or it is in another encoding than it was read in. ${ACCEPTED}`,
  ],
];

/** Phonebook and region files are written in the book's code page, so for them UTF-8 has to be believable too. */
function preferCodePage(text: TextFile, { bookEncoding }: ReadOptions): TextFile {
  const isOpen = bookEncoding !== "ascii" && text.basis === "detected" && text.encoding === "utf-8";
  if (!isOpen || !isUtf8ByChance(text.data, bookEncoding)) return text;
  return { ...text, encoding: bookEncoding, basis: "fallback" };
}

/** Without known titles, the right delimiter is the one that gives most rows several cells. */
function evenWidth(header: Header): number {
  return header.score > 0 ? 0 : header.samples.filter(({ cells }) => cells.length > 1).length + widthOf(header) / 1000;
}

/** A cabinet, or a profile that holds one. A workbook may have one among its attachments. */
export function isPacked(data: Uint8Array): boolean {
  return !isWorkbook(data) && holdsCabinet(data);
}

export function fallbackEncoding({ bookEncoding, labelledEncoding }: ReadOptions): string {
  if (labelledEncoding) return labelledEncoding;
  return bookEncoding === "ascii" ? "windows-1252" : bookEncoding;
}

/** The delimiter under which some row is the best header. */
function findTable(text: TextFile, lines: string[], choices: ColumnChoice[]): Table | undefined {
  const tables = [];
  const failures = [];
  const delimiters = possibleDelimiters(lines);
  for (const delimiter of delimiters) {
    try {
      const header = findHeader(readCsv(text, delimiter), choices);
      if (header) tables.push({ delimiter, header, rows: () => readCsv(text, delimiter) });
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      failures.push(error);
    }
  }
  // A fault under every delimiter is the file's own, such as an open quote above the header.
  if (failures.length === delimiters.length && lines[0]?.trimStart().startsWith('"')) throw failures[0];
  return tables.sort((a, b) => b.header.score - a.header.score || evenWidth(b.header) - evenWidth(a.header))[0];
}

/** Tells a file's format from its content, or refuses it with what it seems to be. */
export function identify(data: Uint8Array, options: ReadOptions): Identified {
  if (isWorkbook(data)) return { format: "workbook", data };
  for (const [signature, message] of OTHER_BINARIES) if (startsWith(data, signature)) throw refusal(message);

  const text = openText(data, fallbackEncoding(options), options.encoding);
  const start = withoutPadding(readChunks(text).find((chunk) => /\S/.test(chunk)) ?? "").trimStart();
  for (const [pattern, message] of OTHER_TEXTS) if (pattern.test(start.slice(0, 2000))) throw refusal(message);
  if (/^(?:\{\s*["}]|\[\s*(?:[{\]]|$))/.test(start)) return { format: "json", text };

  const lines = readLines(text)
    .map((line) => line.text)
    .filter((line) => line.trim())
    .take(ROWS_TO_SEARCH)
    .toArray();
  const [first] = lines;
  if (first === undefined) throw refusal("The file is empty.");
  const choices = namedColumns(parseReading(options));
  const rows = options.fixedWidth && !isExportHeader(first.split(",")) && fixedWidthRows(text);
  const header = rows && findHeader(rows(), choices);
  if (header) return { format: "table", text, header, rows };
  if (looksLikePhonebookLine(first) && choices.length === 0)
    return { format: "pbk", text: preferCodePage(text, options) };
  const table = findTable(text, lines, choices);
  const score = table?.header.score ?? 0;
  // A region may be called Tel or Number.
  const isRegionFile = score <= 1 && looksLikeRegionCount(first) && !(choices.length > 0 && first.length > 5);
  if (table && (score > 0 || choices.length > 0) && !isRegionFile) return { format: "table", text, ...table };
  if (lines.slice(0, PHONEBOOK_LINES).some(looksLikePhonebookLine))
    return { format: "pbk", text: preferCodePage(text, options) };
  if (isRegionFile) {
    return { format: lines.length === 1 && Number(first) > 0 ? "version" : "pbr", text: preferCodePage(text, options) };
  }
  if (table) return { format: "table", text, ...table };
  const message = `No header row was found. A table needs columns named Country and Access number. ${ACCEPTED}`;
  const remedies = looksFixedWidth(lines) ? [AS_FIXED_WIDTH] : [];
  throw new FormatError(message, [{ line: 1, message, remedies }]);
}
