import { NumberSet, spellNumber } from "../../formats/numbers/index.ts";
import { quote } from "../../formats/problem.ts";
import { risksFirst, type Warning, WarningList, warning } from "../../formats/warnings.ts";
import type { Context } from "../../storage/context.ts";
import { blockedNumbers } from "../blocked.ts";
import { type Book, dayIn } from "../book.ts";
import { checkLimits, type DraftChange } from "../draft/draft-change.ts";
import { type DraftPlan, toPlan } from "../draft/draft-plan.ts";
import { dropped, editedByHand } from "../draft/overrides.ts";
import type { DraftPop } from "../draft/pop-rows.ts";
import { popsDialling } from "../draft/pop-search.ts";
import { Tally } from "../draft/tally.ts";
import { Decisions, warnOfPutBack } from "../history/withdrawn.ts";

/**
 * A person's changes to POPs: of one, of many, of a region or by a sheet. They all come through here, which makes their
 * overrides and notes what they decide about numbers.
 */
export class HandEdit {
  readonly tally = new Tally();
  readonly #decisions = new Decisions();
  readonly #context: Context;
  readonly #book: Book;

  constructor(context: Context, book: Book) {
    this.#context = context;
    this.#book = book;
  }

  /** Gives the POP as it will be stored. `before` is absent for a new one. */
  edit(before: DraftPop | undefined, typed: DraftPop, saysOutOfService = false): DraftPop {
    return this.set(before, editedByHand(this.#book, before, typed, saysOutOfService));
  }

  /** For a POP whose overrides are already as they should be. */
  set(before: DraftPop | undefined, after: DraftPop): DraftPop {
    this.#decisions.see(before, after);
    this.tally.set(before, after);
    return after;
  }

  /** A new POP takes the index of another, which is not a correction of that one's number. */
  replace(other: DraftPop, after: DraftPop): void {
    this.#decisions.see(undefined, after);
    this.tally.set(other, after);
  }

  /** Takes a POP along with its region or its source. An unlisted one that has no override left is forgotten. */
  move(pop: DraftPop, to: Partial<Pick<DraftPop, "region" | "source" | "unlisted">>): void {
    const after = editedByHand(this.#book, pop, { ...pop, ...to });
    this.tally.set(pop, after.unlisted ? dropped(after) : after);
  }

  delete(pop: DraftPop): void {
    this.#decisions.seeDeleted(pop);
    this.tally.set(pop, dropped(pop));
  }

  /** What was decided about numbers. `putBack` has a POP for each one that is restored. */
  async decided(): Promise<Pick<DraftChange, "withdrawn" | "restored"> & { putBack: DraftPop[]; warnings: Warning[] }> {
    const { withdrawn, putBack } = await this.#decisions.conclude(this.#context.db, this.#book);
    return {
      withdrawn,
      restored: [...putBack.keys()],
      putBack: [...putBack.values()],
      warnings: await this.#stillOffered(),
    };
  }

  async plan(rest?: Partial<DraftChange>, otherWarnings: Warning[] = []): Promise<DraftPlan> {
    const { withdrawn, restored, putBack, warnings } = await this.decided();
    const added = putBack.filter(({ revision }) => revision === 0);
    const change = this.tally.toChange(this.#book, { withdrawn, restored, ...rest });
    checkLimits(this.#book, change);
    return toPlan(
      this.#book,
      this.tally,
      change,
      risksFirst([...warnOfPutBack("The new POP", added), ...warnings, ...otherWarnings]),
    );
  }

  async #stillOffered(): Promise<Warning[]> {
    const { db, now } = this.#context;
    const [book, { takenOut }, { saved, removed }] = [this.#book, this.#decisions, this.tally];
    if (takenOut.size === 0) return [];
    const numbers = new NumberSet(takenOut.keys());
    const touched = new Set([...removed, ...saved.map((pop) => pop.index)]);
    const stored = book.popCount > 0 ? await popsDialling(db, book, numbers) : [];
    const today = dayIn(book, now);
    const isOffered = (pop: DraftPop): boolean =>
      pop.inService &&
      pop.signOn &&
      !pop.unlisted &&
      (pop.validUntil ?? today) >= today &&
      numbers.find(pop) !== undefined;
    const twins = [...stored.filter((pop) => !touched.has(pop.index)), ...saved].filter(isOffered);
    if (twins.length === 0) return [];
    const blocked = await blockedNumbers(db, book);
    const warnings = new WarningList();
    for (const [number = "", [twin, ...more]] of Map.groupBy(twins, (pop) => numbers.find(pop))) {
      if (!twin || blocked.keys.has(number)) continue;
      const whose = twin.source ? ` of ${twin.source}` : "";
      const others = more.length > 0 ? `, and by ${more.length} more` : "";
      const cause = `${spellNumber(takenOut.get(number) ?? twin)} is still offered by POP ${twin.index}${whose}, ${quote(twin.name)}${others}.`;
      warnings.add(
        warning(
          "still-offered",
          `${cause} If the number is dead, \`dialbook block ${number}\` keeps it from every caller.`,
        ),
      );
    }
    return warnings.toArray();
  }
}
