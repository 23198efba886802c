import { dialKey } from "../../../formats/numbers/index.ts";
import { differingFields } from "../../../formats/phonebook/pop.ts";
import type { PopRow } from "../../../formats/pop-list/types.ts";
import { sameForMoreLines } from "../../../formats/pop-list/warning-groups.ts";
import { quote } from "../../../formats/problem.ts";
import { asListed } from "../../draft/overrides.ts";
import type { DraftPop } from "../../draft/pop-rows.ts";
import { placeOf, type Review } from "../../draft/review.ts";
import { isPartial } from "../list-scope.ts";

/** Enough to show whose list it is, and little to hold in memory. */
const MAX_OTHERS_KEPT = 5000;

const twinKey = (pop: DraftPop | PopRow): string => [dialKey(pop), pop.name].join();

/** Tells where a list meets POPs that are not its own. Most often a carrier's list was imported without `--source`. */
export class OwnerNotes {
  readonly #source: string | null;
  readonly #review: Review;
  readonly #leftAlone = new Set<string>();
  readonly #others: DraftPop[] = [];
  #overridden: { pop: DraftPop; row: PopRow; count: number } | undefined;
  #takenOver = 0;

  constructor(source: string | null, review: Review) {
    this.#source = source;
    this.#review = review;
  }

  /** A source's POP that a sheet has no row for. */
  seeLeftAlone(pop: DraftPop, isReplace: boolean): void {
    if (isReplace && pop.source) this.#leftAlone.add(pop.source);
    if (this.#others.length < MAX_OTHERS_KEPT) this.#others.push(pop);
  }

  seeAdded(rows: PopRow[]): void {
    if (this.#others.length === 0) return;
    const names = new Set<string | undefined>(this.#others.map((pop) => asListed(pop).name));
    const others = new Map(this.#others.map((pop) => [twinKey(asListed(pop)), pop]));
    const doubles = rows.filter((row) => names.has(row.name) && others.has(twinKey(row)));
    const [row] = doubles;
    const pop = row && others.get(twinKey(row));
    if (!pop) return;
    const cause = `The row adds a double of POP ${pop.index}, ${quote(pop.name)}, which belongs to ${pop.source}.`;
    this.#warnOfForgottenSource(cause, { pop, row, count: doubles.length });
  }

  seeListed(before: DraftPop, after: DraftPop): void {
    if (before.source !== after.source) this.#takenOver++;
  }

  /** A whole row that is not from a marked export may be a carrier's, or long out of date, and would now outlast its lists. */
  seeEdited(before: DraftPop, after: DraftPop, row: PopRow): void {
    if (before.source === null || row.stamp !== undefined || isPartial(row)) return;
    if (differingFields(before, after).length === 0) return;
    this.#overridden ??= { pop: before, row, count: 0 };
    this.#overridden.count++;
  }

  report(): void {
    if (this.#overridden) {
      const { index, source } = this.#overridden.pop;
      const cause = `The row edits POP ${index}, which belongs to ${source}, so it overrides that source's later lists.`;
      this.#warnOfForgottenSource(cause, this.#overridden);
    }
    if (this.#takenOver > 0) {
      const message = `The list has ${this.#takenOver} of the POPs that had no source. They now belong to ${quote(this.#source ?? "")}.`;
      this.#review.warn("taken-over", message, { field: "source" });
    }
    if (this.#leftAlone.size > 0) {
      const names = [...this.#leftAlone].sort().join(", ");
      const message = `POPs that the list lacks stay where they belong to a source (${names}). Only a list with --source replaces those.`;
      this.#review.warn("left-alone", message, { field: "source" });
    }
  }

  #warnOfForgottenSource(cause: string, { pop, row, count }: { pop: DraftPop; row: PopRow; count: number }): void {
    const message = `${cause}${sameForMoreLines(count - 1)} If the list is theirs, import it with --source ${pop.source}.`;
    this.#review.warn("source-forgotten", message, { ...placeOf(row), field: "source" });
  }
}
