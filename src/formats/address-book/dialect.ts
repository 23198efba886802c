import type { Contact } from "../vcard/contact.ts";
import { escapeText, unescapeText } from "../vcard/escapes.ts";
import { type Line, parameterOf, quoted } from "../vcard/line.ts";
import { withNameParts } from "../vcard/whole/name-parts.ts";
import { reconcile } from "../vcard/whole/reconcile.ts";

/** A row's cells that have text, by their columns' titles. */
export type Cells = Map<string, string>;

/** One program's columns. */
export interface Dialect {
  /** Whether these are its titles, given as `keyOf` makes them. */
  recognises(keys: readonly string[]): boolean;
  /** Takes the cells that it knows out of the row, and gives a card's lines for them. */
  toLines(row: RowCells): string[];
  toCells(contact: Contact): Cells;
  /** The columns of an export in which these titles occur. */
  header(titles: ReadonlySet<string>): string[];
  /** Whether the header depends on the contacts. */
  hasNumberedColumns: boolean;
}

const FIELD_TYPE = "X-FIELD";
const MAX_TITLE_LENGTH = 200;

export function keyOf(title: string): string {
  return title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "");
}

/** A value that vCard has no type for, under its column's title. */
export function fieldLine(title: string, value: string): string {
  return `${FIELD_TYPE};X-LABEL=${quoted(title.slice(0, MAX_TITLE_LENGTH))}:${escapeText(value)}`;
}

export function fieldsIn(lines: readonly Line[]): [title: string, value: string][] {
  const fields = lines.filter(({ head }) => head.type === FIELD_TYPE);
  return fields.map(({ head, value }) => [parameterOf(head, "X-LABEL") ?? "", unescapeText(value)]);
}

/** Neither program has a column for the display name, so a contact with no other name has it split. */
export function linesForTable(contact: Contact): Line[] {
  return withNameParts(reconcile({ ...contact, photo: null }));
}

/** A row that is being read. What is never taken from it is kept under its title. */
export class RowCells {
  readonly #cells = new Map<string, { title: string; text: string }>();
  readonly #readDate: (text: string) => string;

  /** `cells` are key, title and text. `readDate` spells a date as vCard does, if it can. */
  constructor(cells: Iterable<readonly [string, string, string]>, readDate: (text: string) => string) {
    this.#readDate = readDate;
    for (const [key, title, text] of cells)
      if (text) this.#cells.set(this.#cells.has(key) ? `${key} ${this.#cells.size}` : key, { title, text });
  }

  get keys(): string[] {
    return [...this.#cells.keys()];
  }

  peek(key: string): string {
    return this.#cells.get(key)?.text ?? "";
  }

  /** The first of these cells that has text. */
  take(...keys: string[]): string {
    const key = keys.find((other) => this.#cells.has(other)) ?? "";
    const text = this.peek(key);
    this.#cells.delete(key);
    return text;
  }

  date(text: string): string {
    return this.#readDate(text);
  }

  restAsLines(): string[] {
    return [...this.#cells.values()].map(({ title, text }) => fieldLine(title, text)).sort();
  }
}
