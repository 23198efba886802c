import { FormatError, quote } from "../../problem.ts";
import type { Sheet } from "../../table/table.ts";
import { refusal } from "../../table/text-file.ts";
import { openWorkbook, type Workbook } from "../../table/workbook.ts";
import type { ListBuilder } from "../list-builder.ts";
import { fallbackEncoding, NOT_A_LIST } from "../open/identify.ts";
import { parseChoices } from "../roles/column-choices.ts";
import { isExportHeader } from "../roles/columns.ts";
import { readTable } from "../roles/read-table.ts";
import { MAX_UNPACKED_BYTES, type ReadOptions } from "../types.ts";
import { findCountryByName } from "../values/country-lookup.ts";
import { findHeader, type Header } from "./header.ts";

interface Candidate {
  sheet: Sheet;
  header: Header | undefined;
}

export interface SheetChoice {
  read: { sheet: Sheet; header: Header }[];
  /** The sheets with content that the user may have expected to be read. */
  unread: Sheet[];
}

export function openSheets(data: Uint8Array, options: ReadOptions): Promise<Workbook> {
  const { encoding } = options;
  return openWorkbook(data, { maxBytes: MAX_UNPACKED_BYTES, encoding, fallbackEncoding: fallbackEncoding(options) });
}

/** A visible sheet first, then by the fields that its header names. */
function meritOf({ sheet, header }: Candidate): number {
  return header ? 1 + header.score + (header.hasNumber ? 1000 : 0) + (sheet.isHidden ? 0 : 100) : 0;
}

function findSheet({ sheets }: Workbook, name: string): Sheet | undefined {
  const plain = (text: string): string => text.trim().toLowerCase().normalize();
  const sheet = sheets.find((one) => one.name === name) ?? sheets.find((one) => plain(one.name) === plain(name));
  if (sheet || plain(name) === "all") return name === "all" ? undefined : sheet;
  const names = sheets.slice(0, 50).map((one) => quote(one.name));
  const message = `There is no sheet ${quote(name)}. Give --sheet one of ${names.join(", ")}, or all.`;
  throw new FormatError(message, [{ field: "sheet", message }]);
}

/** The sheet that the user named, every visible list, or the one that is most like a list of POPs. */
export function chooseSheets(workbook: Workbook, { sheet: name, column }: ReadOptions): SheetChoice {
  const choices = parseChoices(column);
  // The sheet that a source remembers is its carrier's, which an export of the book does not have.
  const [only, second] = workbook.sheets;
  const isExport = name && only && !second && isExportHeader(findHeader(only.rows())?.titles ?? []);
  const named = name && !isExport ? findSheet(workbook, name) : undefined;
  const candidates = (named ? [named] : workbook.sheets).map((sheet) => ({
    sheet,
    header: findHeader(sheet.rows(), choices),
  }));
  const [best] = candidates.toSorted((a, b) => meritOf(b) - meritOf(a));
  const isPage = workbook.format === "html";
  if (!best?.header) {
    const where = named ? `The sheet ${quote(named.name)} has no` : "No sheet has a";
    throw refusal(isPage ? NOT_A_LIST : `${where} header row. A table needs columns named Country and Access number.`);
  }
  // Where the best sheet has known titles, one without any is a cover or notes.
  const isList = ({ sheet, header }: Candidate): boolean =>
    !sheet.isHidden && header !== undefined && (header.score > 0 || best.header?.score === 0);
  const lists = name && !named ? candidates.filter(isList) : [];
  const read = lists.length > 0 ? lists : [best];
  // A page lays itself out with tables, which nobody takes for lists.
  const hasContent = ({ sheet, header }: Candidate): boolean =>
    isPage ? Boolean(header?.score) : !sheet.rows().next().done;
  const others = candidates.filter((one) => !read.includes(one)).sort((a, b) => meritOf(b) - meritOf(a));
  const isMissed = (one: Candidate): boolean => (lists.length > 0 ? one.header !== undefined : hasContent(one));
  return {
    read: read.flatMap(({ sheet, header }) => (header ? { sheet, header } : [])),
    unread: others.filter(isMissed).map(({ sheet }) => sheet),
  };
}

/** Sheets are also named for months and American states, so "Mar" is not Morocco, nor "DE" or "Georgia" a default's rival. */
function countryOfSheet(name: string, { defaultCountry, sheet }: ReadOptions): number | undefined {
  const text = name.replace(/\b(?:POPs?|access|dial-?(?:up|in)|numbers|list)\b/gi, "").trim();
  const isCode = text.length <= 3 && /^[a-z]+$/i.test(text) && !/^(?:uk|usa?|uae)$/i.test(text);
  if (isCode && text !== text.toUpperCase()) return undefined;
  if (defaultCountry && (!sheet || (defaultCountry === 1 && (isCode || /^georgia$/i.test(text))))) return undefined;
  return findCountryByName(text)?.id;
}

export async function readWorkbook(workbook: Workbook, list: ListBuilder): Promise<void> {
  const { read, unread } = chooseSheets(workbook, list.options);
  for (const { name, isHidden } of unread) {
    const advice = list.options.sheet
      ? `: it ${isHidden ? "is hidden" : "has no header that Dialbook knows"}.`
      : `, only ${quote(read[0]?.sheet.name ?? "")}. --sheet picks another, or all.`;
    list.warning("not-read", { message: `The sheet ${quote(name)} is not read${advice}` });
  }
  for (const { sheet, header } of read) {
    if (read.length > 1) list.sheet = sheet.name;
    const table = { header, rows: sheet.rows.bind(sheet), country: countryOfSheet(sheet.name, list.options) };
    await list.within(list.file, () => readTable(table, list));
  }
  list.sheet = undefined;
}
