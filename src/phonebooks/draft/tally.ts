import type { ChangeCounts, PopChange } from "../../api/drafts.ts";
import { differingFields } from "../../formats/phonebook/pop.ts";
import type { Book } from "../book.ts";
import type { DraftChange } from "./draft-change.ts";
import { isSamePop } from "./overrides.ts";
import { draftPopChange } from "./pop-changes.ts";
import type { DraftPop } from "./pop-rows.ts";

const CHANGES_SHOWN = 100;

export function addTo<Key>(counts: Map<Key, number>, key: Key, amount: number): void {
  counts.set(key, (counts.get(key) ?? 0) + amount);
}

/** The POPs that one operation adds, changes and removes. */
export class Tally {
  readonly counts: ChangeCounts = { added: 0, changed: 0, removed: 0 };
  readonly shown: PopChange[] = [];
  readonly saved: DraftPop[] = [];
  readonly removed: number[] = [];
  /** How many listed POPs each region gains. */
  readonly regionGrowth = new Map<string, number>();
  #unlistedGrowth = 0;
  #isBookkeeping = true;

  /**
   * Notes what becomes of one index. Either side is absent where the draft has no POP there. An unlisted POP counts as
   * gone, and a new value of the source's behind an override is stored, but not counted.
   */
  set(before: DraftPop | undefined, after: DraftPop | undefined): void {
    if (before && after && isSamePop(before, after)) return;
    if (after) this.saved.push(after);
    else if (before) this.removed.push(before.index);
    this.#unlistedGrowth += Number(after?.unlisted ?? false) - Number(before?.unlisted ?? false);
    const [had, has] = [before, after].map((pop) => (pop?.unlisted ? undefined : pop));
    if (had) addTo(this.regionGrowth, had.region, -1);
    if (has) addTo(this.regionGrowth, has.region, 1);
    if (had && has) {
      const fields = differingFields(had, has);
      if (fields.length > 0 || had.source !== has.source) this.#count("changed", has, had);
      this.#isBookkeeping &&= fields.every((field) => field === "contactId");
    } else if (had || has) {
      this.#count(has ? "added" : "removed", (has ?? had) as DraftPop);
      this.#isBookkeeping = false;
    }
  }

  /** The change to the book, with the rest of it as given. It shares `saved`. */
  toChange(book: Book, rest?: Partial<DraftChange>): DraftChange {
    const { saved, removed, counts } = this;
    const { regions, lastIndex } = book;
    const tallied = {
      saved,
      removed,
      counts,
      unlistedGrowth: this.#unlistedGrowth,
      isBookkeeping: this.#isBookkeeping,
    };
    return { ...tallied, regions, lastIndex, withdrawn: [], restored: [], ...rest };
  }

  #count(kind: PopChange["kind"], pop: DraftPop, before = pop): void {
    if (this.counts[kind]++ < CHANGES_SHOWN) this.shown.push(draftPopChange(kind, pop, before));
  }
}
