import type { PopRow } from "../formats/pop-list/index.ts";
import { type Problem, ProblemList, quote } from "../formats/problem.ts";
import { asListed, overriddenFields } from "./overrides.ts";
import type { DraftPop } from "./pop-rows.ts";
import { placeOf } from "./review.ts";

/** Tells where sources and overrides made a list do something other than it says. */
export class SourceNotes {
  readonly #source: string | null;
  readonly #overridden = new ProblemList();
  readonly #leftAlone = new Set<string>();
  #takenOver = 0;

  constructor(source: string | null) {
    this.#source = source;
  }

  /** A POP that `replace` would have removed, were it the list's own. */
  seeLeftAlone({ source }: DraftPop): void {
    if (this.#source === null && source !== null) this.#leftAlone.add(source);
  }

  seeListed(before: DraftPop, after: DraftPop, row: PopRow): void {
    if (before.source !== after.source) this.#takenOver++;
    if (!after.overrides) return;
    const [had, has] = [asListed(before), asListed(after)];
    for (const field of overriddenFields(after)) {
      if (had[field] === has[field] || has[field] === after[field]) continue;
      const [listed, kept] = [has[field], after[field]].map((value) => JSON.stringify(value));
      const message = `The list now says ${listed}, but POP ${after.index} keeps its override, ${kept}. \`dialbook pops drop-override\` follows the list again.`;
      this.#overridden.add({ ...placeOf(row), field, message });
    }
  }

  warnings(): Problem[] {
    const warnings = this.#overridden.toArray();
    if (this.#takenOver > 0) {
      const message = `The list has ${this.#takenOver} of the POPs that had no source. They now belong to ${quote(this.#source ?? "")}.`;
      warnings.push({ field: "source", message });
    }
    if (this.#leftAlone.size > 0) {
      const names = [...this.#leftAlone].sort().join(", ");
      const message = `POPs that the list lacks stay where they belong to a source (${names}). Only a list with --source replaces those.`;
      warnings.push({ field: "source", message });
    }
    return warnings;
  }
}
