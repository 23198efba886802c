import type { DraftReport } from "../../api/drafts.ts";
import { noteNumberDoubts } from "../../formats/numbers/index.ts";
import { checkPop } from "../../formats/phonebook/check-pop.ts";
import { differingFields, isLiveOn } from "../../formats/phonebook/pop.ts";
import type { PopList, PopRow } from "../../formats/pop-list/index.ts";
import { type Problem, quote } from "../../formats/problem.ts";
import type { Book } from "../book.ts";
import type { IndexCounter } from "../draft/indexes.ts";
import type { KeptDraft } from "../draft/kept-draft.ts";
import { asListed, dropped, editedByHand, keepsOverrides, NUMBER_FIELDS, underOverrides } from "../draft/overrides.ts";
import { type DraftPop, newPop } from "../draft/pop-rows.ts";
import type { RegionList } from "../draft/region-list.ts";
import { placeOf, type Review } from "../draft/review.ts";
import type { HandEdit } from "../edits/hand-edit.ts";
import { withCellNumber } from "../edits/hand-number.ts";
import { applyRow, findLostZeros, keepSpelling } from "./apply-row.ts";
import { findCut, NearMisses } from "./checks/near-misses.ts";
import { warnOfKeptOverrides, warnOfRenamedRegions } from "./checks/override-notes.ts";
import { OwnerNotes } from "./checks/owner-notes.ts";
import { isAnotherPop, Overwrites, warnOfCarriersIds, warnOfRepeatedRows } from "./checks/row-doubts.ts";
import { SkippedRows } from "./checks/skipped-rows.ts";
import { StaleSheet } from "./checks/stale-sheet.ts";
import { underOverridesOf } from "./endings.ts";
import { isPartial, type ListScope, type PlanOptions } from "./list-scope.ts";
import type { Claim, MatchListener } from "./matching/match-rows.ts";

export interface ListSetting {
  book: Book;
  draft: KeptDraft;
  list: PopList;
  options: PlanOptions;
  scope: ListScope;
  review: Review;
  regions: RegionList;
  indexes: IndexCounter;
  /** Takes what a sheet says. A source's list goes straight to its tally. */
  edit: HandEdit;
  /** For a notice, by index: the row that ends each POP. */
  endings: Map<number, PopRow>;
  /** In the book's time zone. */
  today: string;
}

/** Decides what becomes of each POP and each row of one list, as `matchRows` pairs them. */
export class ListPlan implements MatchListener {
  readonly #setting: ListSetting;
  /** POPs with overrides, whose indexes rows have given to others. */
  readonly #displaced: DraftPop[] = [];
  /** The first POP that each row of a notice has ended. */
  readonly #ended = new Map<PopRow | undefined, DraftPop>();
  readonly #nearMisses: NearMisses;
  readonly #overwrites: Overwrites;
  readonly #skipped: SkippedRows;
  readonly #stale: StaleSheet;
  readonly #owners: OwnerNotes;

  constructor(setting: ListSetting) {
    const { book, list, options, scope, review } = setting;
    this.#setting = setting;
    this.#nearMisses = new NearMisses(list);
    this.#overwrites = new Overwrites(list, options);
    this.#skipped = new SkippedRows(list, review, options.skipInvalid);
    this.#stale = new StaleSheet(book, list.rows);
    this.#owners = new OwnerNotes(scope.source, review);
  }

  claimOn(pop: DraftPop): Claim {
    return this.#setting.scope.claimOn(pop);
  }

  namesPop(row: PopRow): boolean {
    return this.#setting.scope.namesPop(row);
  }

  isSame(pop: DraftPop, row: PopRow): boolean {
    const listed = asListed(pop);
    return differingFields(listed, this.#withRow(listed, row)).length === 0;
  }

  isReserved(pop: DraftPop, row: PopRow): boolean {
    const { options, scope } = this.#setting;
    if (row.remove || isPartial(row)) return pop.unlisted;
    if (pop.unlisted && scope.trespassesOn(pop, row)) return true;
    if (row.name === asListed(pop).name || this.claimOn(pop) !== "own") return false;
    // A list that numbers its rows anew can give one POP's index to another, which removes the first just as well.
    const mustStay =
      (pop.overrides !== null && !scope.namesPop(row)) ||
      (options.mode === "replace" && this.#skipped.isMeant(asListed(pop)));
    return mustStay && this.#isStranger(pop, row);
  }

  matched(pop: DraftPop, row: PopRow): void {
    const { scope } = this.#setting;
    if (scope.trespassesOn(pop, row)) {
      const owner = pop.source === null ? "no source" : `the source ${quote(pop.source)}`;
      const message = `POP ${pop.index} belongs to ${owner}. Leave the row out, or move the POP with \`dialbook pops update\`.`;
      this.#skipped.reject(row, { message });
    } else if (row.remove) this.#remove(pop);
    else this.#change(pop, row);
  }

  unmatched(pop: DraftPop): void {
    const { book, list, options, scope, today } = this.#setting;
    if (pop.unlisted) return;
    const ending = this.#setting.endings.get(pop.index);
    if (ending) return void this.#end(pop, ending);
    if (scope.claimOn(pop) !== "own") {
      if (scope.isSheet) this.#owners.seeLeftAlone(pop, options.mode === "replace");
      return;
    }
    const listed = asListed(pop);
    this.#nearMisses.seeUnlisted(listed, options.mode === "merge");
    // A phonebook file holds only live POPs, so it says nothing about the draft's others.
    const isBeyondList = list.kind === "pbk" && !isLiveOn(scope.isSheet ? pop : listed, today);
    // Nor does a list without dates speak of a number that a notice has announced.
    const isAnnounced =
      !scope.isSheet &&
      keepsOverrides(book, pop.source) &&
      (listed.validFrom ?? "") > today &&
      !list.columns?.validFrom;
    if (options.mode === "merge" || isBeyondList || isAnnounced || this.#skipped.spares(listed)) return;
    this.#stale.seeRemoved(pop);
    this.#remove(pop);
  }

  /** Adds the rows that no POP matched. */
  addRows(rows: PopRow[]): void {
    const { book, draft, list, options, scope, review, indexes, edit } = this.#setting;
    const unnumbered = rows.filter((row) => !scope.namesPop(row));
    warnOfRepeatedRows(list.rows, unnumbered, review);
    warnOfRenamedRegions(rows, book.regions, draft.renamedRegions, review);
    this.#owners.seeAdded(rows);
    this.#nearMisses.report(unnumbered, review, options.force);
    // A carrier's own number becomes the index where that is free.
    const wishes = new Set<number | undefined>();
    for (const { index } of rows.values().filter((row) => !row.remove && !isPartial(row))) {
      if (!index || indexes.isUsed(index)) continue;
      wishes.add(index);
      indexes.pass(index);
    }
    const nextIndex = (): number => indexes.next((index) => wishes.has(index));
    for (const row of rows) {
      if (row.remove) {
        review.warn("nothing-to-remove", `The draft has no POP ${row.index} to remove.`, {
          ...placeOf(row),
          field: "index",
        });
      } else if (isPartial(row)) {
        this.#skipped.reject(row, whyNotNew(row));
      } else {
        const pop = applyRow(newPop((wishes.has(row.index) && row.index) || nextIndex(), scope.source), row);
        if (!list.isExport && this.#isUnchecked(row)) noteNumberDoubts(pop, review.at(placeOf(row)));
        this.#stale.seeAdded(pop, row);
        if (scope.isSheet && !pop.inService) edit.edit(undefined, pop);
        else this.#set(undefined, underOverridesOf(this.#ended.get(row.replaces), pop));
      }
    }
    for (const pop of this.#displaced) edit.tally.set(undefined, { ...pop, index: nextIndex(), unlisted: true });
  }

  /** Throws the list's problems, or gives what else there is to say. */
  conclude(): Pick<DraftReport, "warnings" | "repairs" | "skipped" | "needsForce"> {
    const { list, scope, review } = this.#setting;
    if (scope.source !== null) warnOfCarriersIds(list, review);
    this.#owners.report();
    const needsForce = this.#overwrites.report(review);
    const details = this.#skipped.conclude();
    const warnings = [...this.#stale.warnings(), ...list.warnings, ...review.conclude()];
    return { warnings, ...details, ...(needsForce && { needsForce }) };
  }

  /** Only a person decides anything about a number. */
  #set(before: DraftPop | undefined, after: DraftPop): void {
    const { scope, edit } = this.#setting;
    if (scope.isSheet) edit.set(before, after);
    else edit.tally.set(before, after);
  }

  /** A last day that is still to come is stored, and any other removal is made at once. */
  #end(pop: DraftPop, row: PopRow): void {
    const [listed, { validUntil }] = [asListed(pop), row];
    if (!this.#ended.has(row)) this.#ended.set(row, pop);
    // A removal never gives a number more time.
    if (validUntil && listed.validUntil && listed.validUntil <= validUntil) return;
    const staysOn = validUntil && validUntil >= this.#setting.today && validUntil >= (listed.validFrom ?? "");
    if (staysOn) this.#set(pop, underOverrides(pop, { ...listed, validUntil }));
    else this.#remove(pop);
  }

  #remove(pop: DraftPop): void {
    const { scope, edit } = this.#setting;
    if (scope.isSheet) edit.delete(pop);
    else edit.tally.set(pop, dropped(pop));
  }

  #withRow(pop: DraftPop, row: PopRow): DraftPop {
    const { book, list, today } = this.#setting;
    const after = applyRow(pop, row);
    if (list.kind === "pbk") keepSpelling(pop, after, book.encoding);
    // To add a number that callers have already must not take it from them until that day.
    if (list.endings && !pop.unlisted && isLiveOn(pop, today)) after.validFrom = pop.validFrom;
    // The reader cannot split a number without knowing its country.
    return row.country === undefined ? withCellNumber(after, row, pop) : after;
  }

  /** Whether nothing but the index ties the row to the POP, as its source gave it or as it is in force. */
  #isStranger(pop: DraftPop, row: PopRow): boolean {
    const listed = asListed(pop);
    const other = this.#withRow(listed, row);
    return isAnotherPop(listed, other) && isAnotherPop(pop, other);
  }

  /** The POP as the row's word leaves it. `listed` is what the row says, over the POP's other fields. */
  #withWord(pop: DraftPop, listed: DraftPop, row: PopRow): DraftPop {
    const { book, scope } = this.#setting;
    if (scope.isHandEdit(pop, row)) return editedByHand(book, pop, listed);
    const after = { ...underOverrides(pop, listed), source: scope.source };
    if (!scope.isSheet || row.inService === undefined) return after;
    // Whoever made the list, the person who imports it as their own says what is in service.
    const held = underOverrides(pop, { ...listed, inService: asListed(pop).inService });
    return editedByHand(book, held, { ...held, inService: row.inService });
  }

  #change(pop: DraftPop, row: PopRow): void {
    const { book, options, scope, review, regions, edit } = this.#setting;
    const isHandEdit = scope.isHandEdit(pop, row);
    const before = isHandEdit ? pop : asListed(pop);
    const listed = this.#withRow(before, row);
    // Overrides were meant for the POP that had this index, and not for another that takes its place.
    const isReplaced = (!isHandEdit || pop.unlisted) && isAnotherPop(before, listed) && this.#isStranger(pop, row);
    let after = isReplaced ? { ...listed, source: scope.source, overrides: null } : this.#withWord(pop, listed, row);
    if (isReplaced && pop.overrides) after = applyRow(newPop(pop.index, scope.source), row);
    if (isReplaced && scope.isSheet) after = editedByHand(book, undefined, after);
    // Its region may have gone while it was unlisted.
    if (pop.unlisted) after.region = regions.findOrAdd(after.region);
    if (differingFields(before, listed).length > 0) {
      const fault = this.#check(before, listed, row) ?? findFault(after, book);
      if (fault) return void this.#skipped.reject(row, fault);
      if (!pop.unlisted && differingFields(pop, after).length > 0) this.#stale.seeChanged(pop, row);
    }
    if (pop.unlisted) this.#stale.seeAdded(after, row);
    else if (options.mode === "merge" || scope.isSheet) this.#overwrites.see(before, listed, row);
    if (isHandEdit && !isReplaced) this.#owners.seeEdited(pop, after, row);
    else if (!isHandEdit) {
      this.#owners.seeListed(pop, after);
      if (!isReplaced) warnOfKeptOverrides(pop, after, row, review);
    }
    if (isReplaced && pop.overrides) this.#displaced.push(pop);
    if (isReplaced && scope.isSheet) edit.replace(pop, after);
    else this.#set(pop, after);
  }

  /** The reader leaves a number's doubts to us where they depend on the POP, or on whether the number is new. */
  #isUnchecked({ index, country, areaCode }: PopRow): boolean {
    return index !== undefined && (this.#setting.list.isExport || country === undefined || areaCode === undefined);
  }

  /** Notes what looks like damage, and gives a fault if there is one. */
  #check(before: DraftPop, after: DraftPop, row: PopRow): Problem | undefined {
    const { book, list, options, review } = this.#setting;
    if (!options.force) {
      for (const damage of findLostZeros(before, after)) review.doubt({ ...placeOf(row), ...damage });
      const cut = row === list.rows.at(-1) && findCut(list, before);
      if (cut) review.doubt(cut);
    }
    if (this.#isUnchecked(row) && NUMBER_FIELDS.some((field) => before[field] !== after[field]))
      noteNumberDoubts(after, review.at(placeOf(row)));
    return findFault(after, book);
  }
}

function whyNotNew({ index, accessNumber }: PopRow): Problem {
  const cause = `The draft has no POP ${index} to edit, and a new POP needs`;
  return accessNumber === undefined
    ? {
        field: "index",
        message: `${cause} a number. If the list has one, name its column with --column accessNumber=HEADER.`,
      }
    : { field: "defaultCountry", message: `${cause} a country. Add a Country column, or give --default-country.` };
}

/** The reader checked each field. Only the dates can be wrong together with those that the POP has. */
function findFault({ validFrom, validUntil }: DraftPop, { encoding }: Book): Problem | undefined {
  const faults: Problem[] = [];
  checkPop({ validFrom, validUntil }, encoding, { error: (field, message) => faults.push({ field, message }) });
  return faults[0];
}
