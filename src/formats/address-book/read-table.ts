import { FormatError, LimitError } from "../problem.ts";
import type { ProblemCode } from "../problem-codes.ts";
import { checkEncodingName } from "../table/detect-encoding.ts";
import { possibleDelimiters, readCsv } from "../table/read-csv.ts";
import { cellText, type Row } from "../table/table.ts";
import { openText, readLines, type TextFile } from "../table/text-file.ts";
import type { FileContext } from "../vcard/card-reader.ts";
import type { Contact } from "../vcard/contact.ts";
import { cleanText } from "../vcard/escapes.ts";
import { foldLine } from "../vcard/fold.ts";
import { Headers } from "../vcard/header.ts";
import { MAX_CARDS } from "../vcard/limits.ts";
import { type MappedCard, mapLines } from "../vcard/map-card.ts";
import type { Card, VcardFile } from "../vcard/read.ts";
import type { Warnings } from "../vcard/warnings.ts";
import { readCell } from "./cells.ts";
import { isAmbiguous, isoDate, showsDayFirst } from "./dates.ts";
import { type Dialect, keyOf, RowCells } from "./dialect.ts";
import { google } from "./google.ts";
import { outlook } from "./outlook.ts";

/** Google's first, since it has some of Outlook's titles too. */
export const DIALECTS = { "google-csv": google, "outlook-csv": outlook } as const;
export type DialectName = keyof typeof DIALECTS;

/** A few rows of title may stand above the header. */
const HEADER_ROWS = 10;
const DATE_KEY = /^(?:birthday|anniversary|event\d+value)$/;
const AMBIGUOUS =
  "No date in the file shows whether day or month comes first, so the month was taken to. If that is wrong, write the dates as YYYY-MM-DD.";

export function tooManyContacts(): LimitError {
  return new LimitError(`That is more than ${MAX_CARDS} contacts. Split it.`);
}

function linesOfRow(dialect: Dialect, row: RowCells): string[] {
  return [...dialect.toLines(row), ...row.restAsLines()];
}

/** What would come back if the contact were exported in this dialect and read again. */
export function throughTable(contact: Contact, name: DialectName): MappedCard {
  const cells = [...DIALECTS[name].toCells(contact)].map(([title, text]) => [keyOf(title), title, text] as const);
  return mapLines(linesOfRow(DIALECTS[name], new RowCells(cells, (text) => isoDate(text, false))));
}

interface Layout {
  text: TextFile;
  delimiter: string;
  header: Row;
  dialect: DialectName;
}

function findLayout(text: TextFile): Layout | undefined {
  for (const delimiter of possibleDelimiters(
    readLines(text)
      .take(HEADER_ROWS)
      .map((line) => line.text)
      .toArray(),
  )) {
    try {
      for (const header of readCsv(text, delimiter).take(HEADER_ROWS)) {
        const keys = header.cells.map((cell) => keyOf(cellText(cell)));
        const dialect = (Object.keys(DIALECTS) as DialectName[]).find((name) => DIALECTS[name].recognises(keys));
        if (dialect) return { text, delimiter, header, dialect };
      }
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
    }
  }
  return undefined;
}

/** A CSV file of Outlook's or Google's, read a row at a time. */
export class ContactTable {
  readonly #name: string | undefined;
  readonly #layout: Layout;
  readonly #keys: string[];
  readonly #titles: string[];
  #isDayFirst: boolean | undefined;
  /** How many rows there are. */
  size = 0;

  private constructor(name: string | undefined, layout: Layout) {
    this.#name = name;
    this.#layout = layout;
    this.#titles = layout.header.cells.map((cell) => cleanText(readCell(cellText(cell))));
    this.#keys = this.#titles.map(keyOf);
  }

  /** Undefined for any other file. One with more than `maxRows` is refused. */
  static open({ name, data }: VcardFile, encoding: string | undefined, maxRows: number): ContactTable | undefined {
    if (encoding) checkEncodingName(encoding);
    try {
      const layout = findLayout(openText(data, "windows-1252", encoding));
      const table = layout && new ContactTable(name, layout);
      if (table) table.#survey(maxRows);
      return table;
    } catch (error) {
      if (error instanceof FormatError && name) for (const problem of error.problems) problem.file = name;
      throw error;
    }
  }

  #rows(): IteratorObject<Row> {
    const { text, delimiter, header } = this.#layout;
    const isHeader = ({ cells }: Row): boolean => header.cells.every((title, at) => title === cells[at]);
    return readCsv(text, delimiter).filter((row) => row.line > header.line && !isHeader(row));
  }

  #survey(maxRows: number): void {
    const dateColumns = this.#keys.flatMap((key, at) => (DATE_KEY.test(key) ? at : []));
    for (const { cells } of this.#rows()) {
      if (++this.size > maxRows) throw tooManyContacts();
      for (const at of dateColumns) this.#isDayFirst ??= showsDayFirst(readCell(cellText(cells[at])));
    }
  }

  *cards(warnings: Warnings): Generator<Card & { dialect: DialectName }> {
    const { text, header, dialect } = this.#layout;
    const context: FileContext = { headers: new Headers(), warnings, knownUnicode: true, charset: undefined };
    warnings.file = this.#name;
    if (text.basis === "fallback")
      warnings.add(
        "encoding-guessed",
        header.line,
        undefined,
        "The file is not UTF-8, so it was read as Windows-1252. If that is wrong, name the encoding.",
      );
    for (const { line, cells, mayBeCut } of this.#rows()) {
      const warn = (code: ProblemCode, message: string): void => warnings.add(code, line, undefined, message);
      if (cells.slice(this.#keys.length).some(Boolean))
        warn("damaged-text", "The row has more cells than the header, so its values may be in the wrong columns.");
      if (cells.length === 1 && !mayBeCut) {
        warn("left-out", "The line has no separators, so it was taken for a remark and skipped.");
        continue;
      }
      if (mayBeCut && cells.length < this.#keys.length)
        warn("damaged-text", "The last row is short and has no line end, so the file may be cut short.");
      const named = cells.map((cell, at) => {
        const value = cell === "" ? "" : cleanText(readCell(cellText(cell)));
        if (/^\d(?:[.,]\d+)?E\+\d+$/.test(value))
          warn(
            "damaged-text",
            "A spreadsheet has turned a number into a form such as 1.2E+10, which lacks its last digits.",
          );
        return [this.#keys[at] || `column${at + 1}`, this.#titles[at] || `Column ${at + 1}`, value] as const;
      });
      const row = new RowCells(named, (date) => {
        if (this.#isDayFirst === undefined && isAmbiguous(date)) warn("doubtful-value", AMBIGUOUS);
        return isoDate(date, this.#isDayFirst ?? false);
      });
      const texts = linesOfRow(DIALECTS[dialect], row);
      const card = mapLines(texts, context, line);
      if (Object.keys(card.properties).length === 0)
        warn("left-out", "The row holds nothing that a contact can keep, so it was skipped.");
      else yield { ...card, file: this.#name, line, source: asVcard(texts), dialect };
    }
  }
}

function asVcard(texts: string[]): Uint8Array {
  const folded = texts.map((text) =>
    foldLine(text.slice(0, text.indexOf(":")), text.slice(text.indexOf(":") + 1), false),
  );
  return new TextEncoder().encode(`BEGIN:VCARD\r\nVERSION:3.0\r\n${folded.join("")}END:VCARD\r\n`);
}
