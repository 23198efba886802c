import type { DraftReport } from "../../api/drafts.ts";
import { noteNumberDoubts } from "../../formats/numbers/index.ts";
import { checkPop } from "../../formats/phonebook/check-pop.ts";
import { differingFields, isLiveOn } from "../../formats/phonebook/pop.ts";
import type { PopList, PopRow } from "../../formats/pop-list/index.ts";
import { type Problem, quote } from "../../formats/problem.ts";
import { risksFirst } from "../../formats/warnings.ts";
import type { Book } from "../book.ts";
import { asListed, editedByHand, NUMBER_FIELDS, underOverrides, withLastingOverrides } from "../draft/overrides.ts";
import { type DraftPop, newPop } from "../draft/pop-rows.ts";
import { placeOf, type Review } from "../draft/review.ts";
import { addTo, Tally } from "../draft/tally.ts";
import { withCellNumber } from "../edits/hand-number.ts";
import { applyRow, findLostZeros, keepSpelling } from "./apply-row.ts";
import { findCut, NearMisses } from "./checks/near-misses.ts";
import { isAnotherPop, Overwrites, warnOfCarriersIds, warnOfRepeatedRows } from "./checks/row-doubts.ts";
import { SkippedRows } from "./checks/skipped-rows.ts";
import { SourceNotes } from "./checks/source-notes.ts";
import { StaleSheet } from "./checks/stale-sheet.ts";
import { isPartial, type ListScope, type PlanOptions } from "./list-scope.ts";
import type { Claim, MatchListener } from "./matching/match-rows.ts";

export interface ListSetting {
  book: Book;
  list: PopList;
  options: PlanOptions;
  scope: ListScope;
  review: Review;
  /** In the book's time zone. */
  today: string;
}

/** Decides what becomes of each POP and each row of one list, as `matchRows` pairs them. */
export class ListPlan implements MatchListener {
  readonly tally = new Tally();
  /** How many POPs each region has in the draft. */
  readonly regionSizes = new Map<string, number>();
  readonly #setting: ListSetting;
  readonly #draftIndexes: number[] = [];
  readonly #nearMisses: NearMisses;
  readonly #overwrites: Overwrites;
  readonly #skipped: SkippedRows;
  readonly #stale: StaleSheet;
  readonly #notes: SourceNotes;

  constructor(setting: ListSetting) {
    const { book, list, options, scope, review } = setting;
    this.#setting = setting;
    this.#nearMisses = new NearMisses(list);
    this.#overwrites = new Overwrites(list, options);
    this.#skipped = new SkippedRows(list, review, options.skipInvalid);
    this.#stale = new StaleSheet(book, list.rows);
    this.#notes = new SourceNotes(scope.source);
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

  /** A list that numbers its rows anew can give one POP's index to another, which removes the first just as well. */
  isReserved(pop: DraftPop, row: PopRow): boolean {
    if (this.#setting.options.mode !== "replace" || row.remove || isPartial(row)) return false;
    const listed = asListed(pop);
    if (row.name === listed.name || this.claimOn(pop) !== "own") return false;
    return this.#skipped.isMeant(listed) && isAnotherPop(listed, applyRow(listed, row));
  }

  matched(pop: DraftPop, row: PopRow): void {
    const { scope } = this.#setting;
    this.#see(pop);
    if (scope.trespassesOn(pop, row)) {
      const owner = pop.source === null ? "no source" : `the source ${quote(pop.source)}`;
      const message = `POP ${pop.index} belongs to ${owner}. Leave the row out, or move the POP with \`dialbook pops update\`.`;
      this.#skipped.reject(row, { message });
    } else if (row.remove) this.tally.remove(pop);
    else this.#change(pop, row);
  }

  unmatched(pop: DraftPop): void {
    const { list, options, scope, today } = this.#setting;
    this.#see(pop);
    if (scope.claimOn(pop) !== "own") {
      if (!options.isFeed) this.#notes.seeLeftAlone(pop, options.mode === "replace");
      return;
    }
    const listed = asListed(pop);
    this.#nearMisses.seeUnlisted(listed, options.mode === "merge");
    // A phonebook file holds only live POPs, so it says nothing about the draft's others.
    const isBeyondList = list.kind === "pbk" && !isLiveOn(options.mode === "mirror" ? pop : listed, today);
    if (options.mode === "merge" || isBeyondList || this.#skipped.spares(listed)) return;
    this.#stale.seeRemoved(pop);
    this.#notes.seeLost(pop);
    this.tally.remove(pop);
  }

  /** Adds the rows that no POP matched. `others` are the indexes that other lists add. Gives the highest index used. */
  addRows(rows: PopRow[], used: { lastIndex: number; others: ReadonlySet<number> }): number {
    const { book, list, options, scope, review } = this.#setting;
    const unnumbered = rows.filter((row) => !scope.namesPop(row));
    warnOfRepeatedRows(list.rows, unnumbered, review);
    this.#notes.seeAdded(rows, book.regions);
    this.#nearMisses.report(unnumbered, review, options.force);
    // A carrier's own number becomes the index where that is free.
    const wishes = new Set(rows.values().map((row) => (row.remove || isPartial(row) ? undefined : row.index)));
    if (scope.hasOwnNumbering) for (const index of [...this.#draftIndexes, ...used.others]) wishes.delete(index);
    for (const index of this.#skipped.spared) wishes.delete(index);
    let lastIndex = wishes.values().reduce((last: number, index) => Math.max(last, index ?? 0), used.lastIndex);
    for (const row of rows) {
      if (row.remove) {
        review.warn("nothing-to-remove", `The draft has no POP ${row.index} to remove.`, {
          ...placeOf(row),
          field: "index",
        });
      } else if (isPartial(row)) {
        this.#skipped.reject(row, whyNotNew(row));
      } else {
        const index = (wishes.has(row.index) && row.index) || ++lastIndex;
        const pop = applyRow(newPop(index, options.sources?.get(index) ?? scope.source), row);
        if (!list.isExport && this.#isUnchecked(row)) noteNumberDoubts(pop, review.at(placeOf(row)));
        this.#stale.seeAdded(pop, row);
        this.#notes.seeNew(pop, row);
        this.tally.add(pop);
      }
    }
    return lastIndex;
  }

  /** Throws the list's problems, or gives what else there is to say. */
  conclude(): Pick<DraftReport, "warnings" | "repairs" | "skipped" | "needsForce"> {
    const { list, scope, review } = this.#setting;
    if (scope.source !== null) warnOfCarriersIds(list, review);
    const needsForce = this.#overwrites.report(review);
    const details = this.#skipped.conclude();
    const warnings = risksFirst([
      ...this.#stale.warnings(),
      ...this.#notes.warnings(),
      ...list.warnings,
      ...review.conclude(),
    ]);
    return { warnings, ...details, ...(needsForce && { needsForce }) };
  }

  #see(pop: DraftPop): void {
    addTo(this.regionSizes, pop.region, 1);
    this.#notes.seeOverrides(pop);
    if (this.#setting.scope.hasOwnNumbering) this.#draftIndexes.push(pop.index);
  }

  #withRow(pop: DraftPop, row: PopRow): DraftPop {
    const { book, list, options, today } = this.#setting;
    const after = applyRow(pop, row);
    if (list.kind === "pbk") keepSpelling(pop, after, book.encoding);
    // The reader cannot split a number without knowing its country.
    if (row.country === undefined) return withCellNumber(after, row, pop);
    const needsWaking = options.mode === "mirror" && !isLiveOn(after, today);
    return needsWaking ? { ...after, inService: true, validFrom: null, validUntil: null } : after;
  }

  #change(pop: DraftPop, row: PopRow): void {
    const { book, options, scope } = this.#setting;
    const isSourcesWord = options.mode !== "mirror" && !scope.isHandEdit(pop, row);
    const before = isSourcesWord ? asListed(pop) : pop;
    const listed = this.#withRow(before, row);
    let after: DraftPop;
    // Overrides were meant for the POP that had this index, and not for another that takes its place.
    const isReplaced = isAnotherPop(before, listed) && isAnotherPop(pop, listed);
    if (options.mode === "mirror") {
      const source = (isReplaced && options.sources?.get(pop.index)) || pop.source;
      after = source === pop.source ? withLastingOverrides(pop, listed) : { ...listed, source, overrides: null };
    } else if (!isSourcesWord) after = editedByHand(book, pop, listed);
    else {
      after = isReplaced ? { ...listed, overrides: null } : underOverrides(pop, listed);
      if (after.source !== scope.source) after = { ...after, source: scope.source };
    }
    if (differingFields(before, listed).length > 0) {
      const fault = this.#check(before, listed, row) ?? findFault(after, book);
      if (fault) return void this.#skipped.reject(row, fault);
      if (differingFields(pop, after).length > 0) this.#stale.seeChanged(pop, row);
    }
    if (options.mode === "merge" || !scope.hasOwnNumbering) this.#overwrites.see(before, listed, row);
    if (isSourcesWord && !options.isFeed) this.#notes.seeImported(pop, after, row);
    if (isSourcesWord) this.#notes.seeListed(pop, after, row);
    else if (options.mode !== "mirror") this.#notes.seeEdited(pop, after, row);
    if (isSourcesWord ? isReplaced : options.mode === "mirror") this.#notes.seeLost(pop, after);
    this.tally.change(pop, after);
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
