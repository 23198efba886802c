// An exported table has its book's name and revision in a last column. A POP's revision is the book's when it was last
// saved, so a higher one shows an edit that the sheet's author never saw.

import type { Pop } from "../../../formats/phonebook/pop.ts";
import type { PopRow } from "../../../formats/pop-list/index.ts";
import { listFirst, quote } from "../../../formats/problem.ts";
import { type Warning, warning } from "../../../formats/warnings.ts";
import type { Book } from "../../book.ts";
import type { DraftPop } from "../../draft/pop-rows.ts";

const POPS_NAMED = 50;

const EFFECTS = {
  changed: "overwrites what was changed",
  removed: "removes what was added or changed",
  added: "brings back what was deleted",
};
type Effect = keyof typeof EFFECTS;

export function stampOf({ key, revision }: Book): string {
  return `${key} r${revision}`;
}

/** The revision at which the row was exported, if it was exported from this book. */
export function exportedAt({ key }: Book, { stamp }: PopRow): number | undefined {
  const [, name, revision] = (stamp && /^(\S+) r(\d+)$/.exec(stamp)) || [];
  return name === key ? Number(revision) : undefined;
}

/** Finds the edits that importing an older export would undo. */
export class StaleSheet {
  readonly #book: Book;
  /** A sheet can be pasted together from several exports. */
  readonly #oldest: number;
  readonly #undone = new Map<Effect, { line?: number; names: string[]; count: number }>();

  constructor(book: Book, rows: PopRow[]) {
    this.#book = book;
    this.#oldest = rows.reduce((oldest, row) => Math.min(oldest, exportedAt(book, row) ?? oldest), book.revision);
  }

  seeChanged(pop: DraftPop, row: PopRow): void {
    if (pop.revision > (exportedAt(this.#book, row) ?? pop.revision)) this.#note("changed", pop, row.line);
  }

  seeRemoved(pop: DraftPop): void {
    if (this.#oldest < this.#book.revision && pop.revision > this.#oldest) this.#note("removed", pop);
  }

  seeAdded(pop: Pop, row: PopRow): void {
    const { revision, lastIndex } = this.#book;
    const wasUsed = row.index !== undefined && row.index <= lastIndex;
    if (wasUsed && (exportedAt(this.#book, row) ?? revision) < revision) this.#note("added", pop, row.line);
  }

  #note(effect: Effect, { index, name }: Pop, line?: number): void {
    const undone = this.#undone.get(effect) ?? { line, names: [], count: 0 };
    this.#undone.set(effect, undone);
    if (undone.count++ < POPS_NAMED) undone.names.push(`POP ${index} ${quote(name)}`);
  }

  warnings(): Warning[] {
    return Array.from(this.#undone, ([effect, { line, names, count }]) => {
      const pops = listFirst(names, count, POPS_NAMED);
      const remedy = "To keep those edits, export again and repeat yours there. `dialbook audit` shows who made them.";
      return warning("stale-sheet", `The sheet ${EFFECTS[effect]} after it was exported: ${pops}. ${remedy}`, { line });
    });
  }
}
