import type { PopRow } from "../../formats/pop-list/index.ts";
import type { Book } from "../book.ts";
import type { DraftPop } from "../draft/pop-rows.ts";
import { exportedAt } from "./checks/stale-sheet.ts";
import type { Claim } from "./matching/match-rows.ts";

export interface PlanOptions {
  /** `mirror` replaces every source's POPs, and makes the draft publish as the list: its region order, and all its POPs live. */
  mode: "merge" | "replace" | "mirror";
  /** Accept what looks like damage: lost leading zeros, a last field cut short, and row numbers taken for indexes. */
  force?: boolean;
  /** Says in the report, instead of refusing, that row numbers would overwrite POPs. */
  dryRun?: boolean;
  /** Whose list it is. Without one, it is that of the POPs that have no source. */
  source?: string | null;
  /** A rebuild fetched the list, so nothing in it is an administrator's edit. */
  isFeed?: boolean;
  skipInvalid?: boolean;
  /** For a mirror of one of the book's own releases: whose each POP was then, by index. */
  sources?: ReadonlyMap<number, string>;
}

/** A row with an index and a few fields, which can only edit. */
export function isPartial(row: PopRow): boolean {
  return !row.remove && (row.country === undefined || row.accessNumber === undefined);
}

/** Which POPs a list speaks for, and in whose name. */
export class ListScope {
  readonly source: string | null;
  /** Every carrier counts from 1, so in a book that several share, an index in a list is only the carrier's own number. */
  readonly hasOwnNumbering: boolean;
  readonly #book: Book;
  readonly #options: PlanOptions;
  readonly #taken: ReadonlySet<number>;

  /** `taken` are POPs that another list has just taken over. */
  constructor(book: Book, options: PlanOptions, others: { hasSources: boolean; taken: ReadonlySet<number> }) {
    this.source = options.source ?? null;
    this.hasOwnNumbering =
      this.source !== null || (options.isFeed === true && (others.hasSources || book.sourceOverrides));
    this.#book = book;
    this.#options = options;
    this.#taken = others.taken;
  }

  claimOn(pop: DraftPop): Claim {
    if (pop.source === this.source || this.#options.mode === "mirror") return "own";
    // Without this, the first `--source` would double each POP that the carrier's earlier lists had brought.
    return pop.source === null && !this.#book.sourceUrl && !this.#taken.has(pop.index) ? "free" : "foreign";
  }

  namesPop(row: PopRow): boolean {
    if (row.index === undefined) return false;
    if (!this.hasOwnNumbering || row.remove || isPartial(row)) return true;
    return !this.#options.isFeed && exportedAt(this.#book, row) !== undefined;
  }

  /** Whether a row that names this POP by its index has no right to it. An administrator's own sheet may edit any. */
  trespassesOn(pop: DraftPop, row: PopRow): boolean {
    if (this.#options.isFeed) return pop.source !== this.source && this.namesPop(row);
    return this.source !== null && pop.source !== null && pop.source !== this.source;
  }

  /** Whether the row is an administrator's word on the POP, rather than its source's. */
  isHandEdit(pop: DraftPop, row: PopRow): boolean {
    if (this.source !== null || this.#options.isFeed) return false;
    return pop.source !== null || row.stamp !== undefined || isPartial(row);
  }
}
