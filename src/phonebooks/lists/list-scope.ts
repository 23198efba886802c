import { dialKey } from "../../formats/numbers/index.ts";
import type { PopRow } from "../../formats/pop-list/index.ts";
import type { Book } from "../book.ts";
import type { KeptDraft } from "../draft/kept-draft.ts";
import type { DraftPop } from "../draft/pop-rows.ts";
import { exportedAt } from "./checks/stale-sheet.ts";
import type { Claim } from "./matching/match-rows.ts";

export interface PlanOptions {
  mode: "merge" | "replace";
  /** Accept what looks like damage: lost leading zeros, a last field cut short, and row numbers taken for indexes. */
  force?: boolean;
  /** Says in the report, instead of refusing, that row numbers would overwrite POPs. */
  dryRun?: boolean;
  /** Whose list it is. Without one, it is that of the POPs that have no source. */
  source?: string | null;
  /** A rebuild fetched the list, so nothing in it is an administrator's edit. */
  isFeed?: boolean;
  skipInvalid?: boolean;
}

/** A row with an index and a few fields, which can only edit. */
export function isPartial(row: PopRow): boolean {
  return !row.remove && (row.country === undefined || row.accessNumber === undefined);
}

/** Which POPs a list speaks for, and in whose name. */
export class ListScope {
  readonly source: string | null;
  /** A list that is nobody's feed and names no source is a person's own sheet. */
  readonly isSheet: boolean;
  readonly #book: Book;
  readonly #options: PlanOptions;
  readonly #taken: ReadonlySet<number>;

  /** `taken` are POPs that another list has just added or taken over. */
  constructor(book: Book, options: PlanOptions, taken: ReadonlySet<number>) {
    this.source = options.source ?? null;
    this.isSheet = this.source === null && !options.isFeed;
    this.#book = book;
    this.#options = options;
    this.#taken = taken;
  }

  /** The POPs that the list may concern. Listed ones come first, and so win a row that fits an unlisted one no better. */
  indexesIn(draft: KeptDraft, rows: PopRow[]): number[] {
    if (this.isSheet) return [...draft.listed, ...draft.unlisted];
    const named = rows.flatMap((row) => (this.namesPop(row) && row.index) || []);
    const free = this.source === null || this.#book.sourceUrl ? [] : draft.sourcelessAmong(rows.values().map(dialKey));
    const all = [...new Set([...draft.ofSource(this.source), ...free, ...named])].sort((a, b) => a - b);
    return [...all.filter((index) => !draft.unlisted.has(index)), ...all.filter((index) => draft.unlisted.has(index))];
  }

  claimOn(pop: DraftPop): Claim {
    if (pop.source === this.source) return "own";
    // Without this, the first `--source` would double each POP that the carrier's earlier lists had brought.
    return pop.source === null && !this.#book.sourceUrl && !this.#taken.has(pop.index) ? "free" : "foreign";
  }

  /** Every carrier counts from 1, so an index in its list is mostly just its own number. */
  namesPop(row: PopRow): boolean {
    if (row.index === undefined) return false;
    if (this.isSheet || row.remove || isPartial(row)) return true;
    return !this.#options.isFeed && exportedAt(this.#book, row) !== undefined;
  }

  /** Whether a row that names this POP by its index has no right to it. An administrator's own sheet may edit any. */
  trespassesOn(pop: DraftPop, row: PopRow): boolean {
    if (this.#options.isFeed) return pop.source !== this.source && this.namesPop(row);
    return this.source !== null && pop.source !== null && pop.source !== this.source;
  }

  /** Whether the row is an administrator's word on the POP, rather than its source's. */
  isHandEdit(pop: DraftPop, row: PopRow): boolean {
    if (!this.isSheet) return false;
    return pop.source !== null || row.stamp !== undefined || isPartial(row);
  }
}
