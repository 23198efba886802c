// What the stages before the last did not use. All of it is reported, and `signs.ts` says which of it is a risk.

import { sayingKey } from "../options.ts";
import type { PopRow } from "../types.ts";
import type { TableWatch } from "./table-watch.ts";
import type { Unread } from "./unread.ts";
import { UnreadColumn } from "./unread-column.ts";

const MAX_REPORTED = 200;
const SAMPLE_LENGTH = 100;
const MAX_SAYINGS = 20_000;

/** Words that were not read as a value. */
export interface Saying {
  text: string;
  /** A `heading` has POPs below it, a `note` has none, and an `aside` is on another sheet. A `remark` is in an unread column, a `comment` on a cell, and `number` in the number's own. */
  where: "title" | "note" | "aside" | "heading" | "sheet" | "remark" | "comment" | "number" | "name" | "type";
  file?: string | undefined;
  line?: number | undefined;
  /** The POP of its row, or the first one below it. */
  pop?: PopRow | undefined;
}

/** Whether the words stand above a table, and so are known when its rows are read. */
export const isTitle = ({ where }: Saying): boolean => where === "title";

export interface UnreadSheet {
  name: string;
  isHidden: boolean;
  /** Whether it has a header that Dialbook knows, and so could be read. */
  isList: boolean;
  /** The texts of its first rows. */
  rows: string[];
}

function keyOf({ kind, file, name, line, text }: Unread): string {
  return [kind, file, name, kind === "row" && line, text.slice(0, SAMPLE_LENGTH)].join();
}

export class Leftovers {
  readonly sayings: Saying[] = [];
  readonly sheets: UnreadSheet[] = [];
  readonly tables: TableWatch[] = [];
  /** The texts that an option has given a meaning, as `sayingKey` gives them. */
  readonly settled = new Set<string>();
  /** Set if there were more sayings than could be kept. */
  isOverrun = false;
  readonly #columns = new Map<string, UnreadColumn>();
  readonly #unread = new Map<string, Unread>();
  #unreported = 0;

  /** Equal things are counted as one. */
  note(unread: Unread): void {
    const text = unread.text.slice(0, SAMPLE_LENGTH);
    const key = keyOf(unread);
    const earlier = this.#unread.get(key);
    if (earlier) earlier.count = (earlier.count ?? 1) + 1;
    else if (this.#unread.size < MAX_REPORTED) this.#unread.set(key, { ...unread, text });
    else this.#unreported++;
  }

  /** For a heading, which is known to be read only once a POP follows it. */
  use({ text, file, line, where }: Saying): void {
    this.settled.add(sayingKey(text));
    if (where !== "sheet" && !this.#unread.delete(keyOf({ kind: "row", file, line, text }))) this.#unreported--;
  }

  say(saying: Saying): void {
    if (this.sayings.length < MAX_SAYINGS) this.sayings.push(saying);
    else this.isOverrun = true;
  }

  /** For words that stand outside any table. */
  remark(text: string, file: string | undefined, where: Saying["where"] = "note"): void {
    this.note({ kind: "remark", file, text });
    this.say({ text, where, file });
  }

  /** Stacked tables, and JSON's objects, share a column that has one title. */
  column(file: string | undefined, letter: string, title: string): UnreadColumn {
    const key = [file, title || letter].join();
    const column = this.#columns.get(key) ?? new UnreadColumn(file, letter, title);
    this.#columns.set(key, column);
    return column;
  }

  get columns(): UnreadColumn[] {
    return [...this.#columns.values()].filter(({ filled }) => filled > 0);
  }

  /** Larger things first. */
  report(): Unread[] {
    const columns = this.columns.slice(0, MAX_REPORTED).map(({ file, letter, title, filled, values }): Unread => {
      const [{ line, text } = { line: undefined, text: "" }] = values.values();
      return {
        kind: "column",
        file,
        line,
        column: letter,
        name: title,
        text: text.slice(0, SAMPLE_LENGTH),
        count: filled,
      };
    });
    const order: Unread["kind"][] = ["file", "sheet", "column", "row", "remark", "mark"];
    const all = [...columns, ...this.#unread.values()].sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind));
    const more = this.#unreported + this.columns.length - columns.length;
    return more > 0 ? [...all, { kind: "row", text: `${more} more are not listed.`, count: more }] : all;
  }
}
