import { dialKey } from "../../../formats/numbers/index.ts";
import { differingFields } from "../../../formats/phonebook/pop.ts";
import type { PopRow } from "../../../formats/pop-list/index.ts";
import { sameForMoreLines } from "../../../formats/pop-list/warning-groups.ts";
import { quote } from "../../../formats/problem.ts";
import { type Warning, WarningList, warning } from "../../../formats/warnings.ts";
import { asListed, NUMBER_FIELDS, overriddenFields } from "../../draft/overrides.ts";
import type { DraftPop } from "../../draft/pop-rows.ts";
import { placeOf } from "../../draft/review.ts";
import { isPartial } from "../list-scope.ts";

/** Enough to show whose list it is, and little to hold in memory. */
const MAX_OTHERS_KEPT = 5000;

const twinKey = (pop: DraftPop | PopRow): string => [dialKey(pop), pop.name].join();

/** Tells where sources and overrides made a list do something other than it says, and where it undoes an edit. */
export class SourceNotes {
  readonly #source: string | null;
  readonly #edits = new WarningList();
  readonly #leftAlone = new Set<string>();
  readonly #others: DraftPop[] = [];
  /** The region in force, by the one that a source gives. */
  readonly #renamed = new Map<string, string>();
  /** The index of a POP that an override keeps out of service, by its number. */
  readonly #deadByHand = new Map<string, number>();
  #pinned: { pop: DraftPop; row: PopRow; count: number } | undefined;
  #doubling: Warning | undefined;
  #takenOver = 0;

  constructor(source: string | null) {
    this.#source = source;
  }

  /** A POP that is not the list's own, and that `replace` would otherwise have removed. */
  seeLeftAlone(pop: DraftPop, isReplace: boolean): void {
    if (this.#source !== null || pop.source === null) return;
    if (isReplace) this.#leftAlone.add(pop.source);
    if (this.#others.length < MAX_OTHERS_KEPT) this.#others.push(pop);
  }

  /** Any POP of the draft, whoever's it is. */
  seeOverrides(pop: DraftPop): void {
    const { region, overrides } = pop;
    if (overrides?.region) this.#renamed.set(overrides.region, region);
    if (overrides?.inService && !pop.inService) this.#deadByHand.set(dialKey(pop), pop.index);
  }

  /** An override belongs to one POP, so it does not keep another from offering the same dead number. */
  seeNew(pop: DraftPop, row: PopRow): void {
    const dead = this.#deadByHand.size > 0 && pop.inService && this.#deadByHand.get(dialKey(pop));
    if (!dead) return;
    const message = `The new POP ${pop.index}, ${quote(pop.name)}, offers the number of POP ${dead}, which was taken out of service by hand. If it is still dead, take this one out too.`;
    this.#edits.add(warning("revives-number", message, { ...placeOf(row), field: "inService" }));
  }

  seeAdded(rows: PopRow[], regions: string[]): void {
    for (const region of regions) this.#renamed.delete(region);
    for (const row of rows) {
      const { region = "" } = row;
      const inForce = this.#renamed.get(region);
      if (inForce === undefined) continue;
      this.#renamed.delete(region);
      const message = `A new POP brings back the region ${quote(region)}, whose other POPs were moved to ${quote(inForce)} by hand. Move it too.`;
      this.#edits.add(warning("like-region", message, { ...placeOf(row), field: "region" }));
    }
    this.#findDoubles(rows);
  }

  /** A carrier's list that is imported without `--source` would double its POPs. */
  #findDoubles(rows: PopRow[]): void {
    if (this.#others.length === 0) return;
    const names = new Set<string | undefined>(this.#others.map((pop) => asListed(pop).name));
    const others = new Map(this.#others.map((pop) => [twinKey(asListed(pop)), pop]));
    const doubles = rows.filter((row) => names.has(row.name) && others.has(twinKey(row)));
    const [row] = doubles;
    const pop = row && others.get(twinKey(row));
    if (!pop) return;
    const cause = `The row adds a double of POP ${pop.index}, ${quote(pop.name)}, which belongs to ${pop.source}.${sameForMoreLines(doubles.length - 1)}`;
    const message = `${cause} If the list is theirs, import it with --source ${pop.source}.`;
    this.#doubling = warning("source-forgotten", message, { ...placeOf(row), field: "source" });
  }

  seeListed(before: DraftPop, after: DraftPop, row: PopRow): void {
    const note = (field: string, message: string): void =>
      this.#edits.add(warning("override-kept", message, { ...placeOf(row), field }));
    if (before.source !== after.source) {
      this.#takenOver++;
      const message = `POP ${after.index} was out of service, and the list puts it back. Take it out again to make that an override.`;
      if (!before.inService && after.inService) note("inService", message);
    }
    if (!after.overrides) return;
    const [had, has] = [asListed(before), asListed(after)];
    const remedy = "`dialbook pops drop-override` follows the list again.";
    for (const field of overriddenFields(after)) {
      if (had[field] === has[field] || has[field] === after[field]) continue;
      const [listed, kept] = [has[field], after[field]].map((value) => JSON.stringify(value));
      note(field, `The list now says ${listed}, but POP ${after.index} keeps its override, ${kept}. ${remedy}`);
    }
    const isRenumbered = NUMBER_FIELDS.some((field) => had[field] !== has[field]) && dialKey(had) !== dialKey(has);
    if (isRenumbered && has.inService && !after.inService)
      note("inService", `POP ${after.index} has a new number, but its override keeps it out of service. ${remedy}`);
  }

  /** Without a source, nothing records that a person took the POP out. A row with an index is that person's own edit. */
  seeImported(before: DraftPop, after: DraftPop, row: PopRow): void {
    if (after.source !== null || row.index !== undefined || row.stamp !== undefined) return;
    if (before.inService || !after.inService) return;
    const message = `POP ${after.index} was out of service, and the list puts it back. With --source, such an edit would last.`;
    this.#edits.add(warning("revives-number", message, { ...placeOf(row), field: "inService" }));
  }

  /** A whole row that is not from a marked export may be a carrier's, or long out of date, and would now outlast its lists. */
  seeEdited(before: DraftPop, after: DraftPop, row: PopRow): void {
    if (before.source === null || row.stamp !== undefined || isPartial(row)) return;
    if (differingFields(before, after).length === 0) return;
    this.#pinned ??= { pop: before, row, count: 0 };
    this.#pinned.count++;
  }

  /** A POP that is removed, or that becomes `after`, takes these overrides with it. */
  seeLost(pop: DraftPop, after?: DraftPop): void {
    const lost = overriddenFields(pop).filter(
      (field) => !after || (!overriddenFields(after).includes(field) && after[field] !== pop[field]),
    );
    if (lost.length === 0) return;
    const values = lost.map((field) => `${field} ${JSON.stringify(pop[field])}`).join(", ");
    const fate = after ? "loses what was" : "is removed, and would come back without what was";
    this.#edits.add(
      warning("edits-discarded", `POP ${pop.index}, ${quote(pop.name)}, ${fate} set by hand: ${values}.`),
    );
  }

  warnings(): Warning[] {
    const warnings = this.#edits.toArray();
    if (this.#doubling) warnings.push(this.#doubling);
    if (this.#pinned) {
      const { pop, row, count } = this.#pinned;
      const cause = `The row edits POP ${pop.index}, which belongs to ${pop.source}, so it overrides that source's later lists.${sameForMoreLines(count - 1)}`;
      const message = `${cause} If the list is theirs, import it with --source ${pop.source}.`;
      warnings.push(warning("source-forgotten", message, { ...placeOf(row), field: "source" }));
    }
    if (this.#takenOver > 0) {
      const message = `The list has ${this.#takenOver} of the POPs that had no source. They now belong to ${quote(this.#source ?? "")}.`;
      warnings.push(warning("taken-over", message, { field: "source" }));
    }
    if (this.#leftAlone.size > 0) {
      const names = [...this.#leftAlone].sort().join(", ");
      const message = `POPs that the list lacks stay where they belong to a source (${names}). Only a list with --source replaces those.`;
      warnings.push(warning("left-alone", message, { field: "source" }));
    }
    return warnings;
  }
}
