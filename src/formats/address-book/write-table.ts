import { writeCsv } from "../table/write-csv.ts";
import type { Contact } from "../vcard/contact.ts";
import { guardedCell } from "./cells.ts";
import { DIALECTS, type DialectName } from "./read-table.ts";

/** Rows are as wide as the fullest contact needs, so few are made at a time. */
const CELLS_AT_ONCE = 50_000;

/** `readPages` is called twice where the columns depend on the contacts. `guard` keeps cells text in a spreadsheet. */
export async function* writeContactTable(
  readPages: () => AsyncIterable<Contact[]>,
  name: DialectName,
  guard: boolean,
): AsyncGenerator<Uint8Array> {
  const dialect = DIALECTS[name];
  const titles = new Set<string>();
  if (dialect.hasNumberedColumns) {
    for await (const page of readPages())
      for (const contact of page) for (const title of dialect.toCells(contact).keys()) titles.add(title);
  }
  const header = dialect.header(titles);
  const columns = new Set(header);
  function toRow(contact: Contact): string[] {
    const cells = dialect.toCells(contact);
    if (cells.keys().some((title) => !columns.has(title))) throw new Error("A contact was changed during the export.");
    return header.map((title) => {
      const value = cells.get(title) ?? "";
      return guard && value ? guardedCell(value) : value;
    });
  }
  async function* pages(): AsyncGenerator<string[][]> {
    const step = Math.ceil(CELLS_AT_ONCE / header.length);
    for await (const page of readPages())
      for (let at = 0; at < page.length; at += step) yield page.slice(at, at + step).map(toRow);
  }
  yield* writeCsv({ header, pages: pages() });
}
