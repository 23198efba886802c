import { FormatError, quote } from "../../problem.ts";
import type { Sheet } from "../../table/table.ts";
import { textOfRow } from "../../table/table.ts";
import { refusal } from "../../table/text-file.ts";
import { openWorkbook, type Workbook } from "../../table/workbook.ts";
import type { ListBuilder } from "../list-builder.ts";
import { fallbackEncoding, NOT_A_LIST } from "../open/identify.ts";
import { namedColumns, parseReading, sayingKey } from "../options.ts";
import { isExportHeader } from "../roles/columns.ts";
import { countryInHeading } from "../roles/headings.ts";
import { readTable } from "../roles/read-table.ts";
import { MAX_UNPACKED_BYTES, type ReadOptions } from "../types.ts";
import { namesFormer, namesSupport, saysDead } from "../words/vocabulary.ts";
import { findHeader, type Header } from "./header.ts";

/** Of a sheet that is not read. Enough to show what it holds. */
const ROWS_JUDGED = 500;

interface Candidate {
  sheet: Sheet;
  header: Header | undefined;
}

export interface SheetChoice {
  read: { sheet: Sheet; header: Header }[];
  /** The other sheets with content. `isMissed` is for one that the user may have expected to be read. */
  unread: (Candidate & { isMissed: boolean; isSettled: boolean })[];
}

export function openSheets(data: Uint8Array, options: ReadOptions): Promise<Workbook> {
  const { encoding } = options;
  return openWorkbook(data, { maxBytes: MAX_UNPACKED_BYTES, encoding, fallbackEncoding: fallbackEncoding(options) });
}

/** A visible sheet first, then one whose name does not speak against it, then by the fields that its header names. */
function meritOf({ sheet: { name, isHidden }, header }: Candidate): number {
  const isAside = saysDead(name) || namesFormer(name) || namesSupport(name);
  return header ? 1 + header.score + (header.hasNumber ? 1000 : 0) + (isHidden ? 0 : 200) + (isAside ? 0 : 100) : 0;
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
export function chooseSheets(workbook: Workbook, options: ReadOptions): SheetChoice {
  const { sheet: name } = options;
  const reading = parseReading(options);
  const choices = namedColumns(reading);
  // The sheet that a source remembers is its carrier's, which an export of the book does not have.
  const [only, second] = workbook.sheets;
  const isExport = name && only && !second && isExportHeader(findHeader(only.rows())?.titles ?? []);
  const named = name && !isExport ? findSheet(workbook, name) : undefined;
  const isLeftOut = (sheet: Sheet): boolean =>
    named ? sheet !== named : reading.skippedSheets.has(sayingKey(sheet.name));
  const candidates = workbook.sheets
    .filter((sheet) => !isLeftOut(sheet))
    .map((sheet) => ({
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
    unread: [
      ...others.map((one) => ({ ...one, isMissed: isMissed(one), isSettled: false })),
      ...workbook.sheets
        .filter(isLeftOut)
        .map((sheet) => ({ sheet, header: undefined, isMissed: false, isSettled: true })),
    ],
  };
}

/** A default country is the user's word, so a sheet's name overrules it only where sheets were chosen. */
function countryOfSheet(name: string, { defaultCountry, sheet }: ReadOptions): number | undefined {
  return defaultCountry && !sheet ? undefined : countryInHeading(name, defaultCountry);
}

function leaveSheet(
  { sheet, header, isSettled }: SheetChoice["unread"][number],
  { leftovers, file }: ListBuilder,
): void {
  const { name, isHidden } = sheet;
  const rows = sheet
    .rows()
    .take(isSettled ? 1 : ROWS_JUDGED)
    .map(textOfRow)
    .toArray();
  if (rows.length > 0) leftovers.note({ kind: "sheet", file, name, text: rows[0] ?? "" });
  if (isSettled) return;
  const isList = Boolean(header?.hasNumber);
  leftovers.sheets.push({ name, isHidden, isList, rows });
  // A cover or a page of notes speaks of the list.
  if (!isList) for (const text of rows) leftovers.say({ text, where: "aside", file: name });
}

export async function readWorkbook(workbook: Workbook, list: ListBuilder): Promise<void> {
  const { read, unread } = chooseSheets(workbook, list.options);
  for (const other of unread) {
    leaveSheet(other, list);
    const { name, isHidden } = other.sheet;
    const advice = list.options.sheet
      ? `: it ${isHidden ? "is hidden" : "has no header that Dialbook knows"}.`
      : `, only ${quote(read[0]?.sheet.name ?? "")}. --sheet picks another, or all.`;
    if (other.isMissed) list.warning("not-read", { message: `The sheet ${quote(name)} is not read${advice}` });
  }
  for (const text of workbook.sheets.flatMap(({ remarks = [] }) => remarks)) list.leftovers.remark(text, list.file);
  for (const { sheet, header } of read) {
    if (read.length > 1) list.sheet = sheet.name;
    const { name, delimiter } = sheet;
    const table = {
      header,
      name,
      delimiter,
      rows: sheet.rows.bind(sheet),
      country: countryOfSheet(name, list.options),
    };
    await list.within(list.file, () => readTable(table, list));
  }
  list.sheet = undefined;
}
