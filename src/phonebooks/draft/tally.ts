import type { ChangeCounts, PopChange } from "../../api/drafts.ts";
import { differingFields } from "../../formats/phonebook/pop.ts";
import { isSamePop } from "./overrides.ts";
import { popChange } from "./pop-changes.ts";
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
  /** How many POPs each region gains. */
  readonly regionGrowth = new Map<string, number>();
  /** Until a POP's field changes. */
  isBookkeeping = true;

  add(pop: DraftPop): void {
    this.#count("added", pop);
    this.saved.push(pop);
    this.isBookkeeping = false;
    addTo(this.regionGrowth, pop.region, 1);
  }

  remove(pop: DraftPop): void {
    this.#count("removed", pop);
    this.removed.push(pop.index);
    addTo(this.regionGrowth, pop.region, -1);
  }

  /** A new value of the source's behind an override is stored, but not counted. */
  change(before: DraftPop, after: DraftPop): void {
    if (isSamePop(before, after)) return;
    const differs = differingFields(before, after).length > 0;
    if (differs || before.source !== after.source) this.#count("changed", after, before);
    this.saved.push(after);
    this.isBookkeeping &&= !differs;
    addTo(this.regionGrowth, before.region, -1);
    addTo(this.regionGrowth, after.region, 1);
  }

  #count(kind: PopChange["kind"], pop: DraftPop, before = pop): void {
    if (this.counts[kind]++ >= CHANGES_SHOWN) return;
    const { source, overrides: _, revision: __, ...fields } = pop;
    const change = popChange(kind, fields, before);
    if (before.source !== source) change.fields.push({ field: "source", from: before.source, to: source });
    this.shown.push(change);
  }
}
