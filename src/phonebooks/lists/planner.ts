import type { DraftReport } from "../../api/drafts.ts";
import { totalOf } from "../../formats/bytes.ts";
import type { PopList } from "../../formats/pop-list/index.ts";
import { FormatError } from "../../formats/problem.ts";
import type { Context } from "../../storage/context.ts";
import { type Book, dayIn } from "../book.ts";
import { unlinkMissingContacts } from "../draft/contact-links.ts";
import { type DraftChange, draftPages } from "../draft/pages.ts";
import { checkDraftSize, regionChanges } from "../draft/pop-changes.ts";
import { checkRegionCount, RegionList, withoutRegions } from "../draft/region-list.ts";
import { Review } from "../draft/review.ts";
import type { Tally } from "../draft/tally.ts";
import { listSources } from "../sources/sources.ts";
import { warnOfLikeRegions } from "./checks/near-misses.ts";
import { ListPlan } from "./list-plan.ts";
import { isPartial, ListScope, type PlanOptions } from "./list-scope.ts";
import { matchRows } from "./matching/match-rows.ts";

export interface ImportPlan {
  change: DraftChange;
  report: Omit<DraftReport, "dryRun" | "isNewBook" | "revision">;
}

/** One list's part in a change. */
interface Part {
  mode: PlanOptions["mode"];
  tally: Tally;
  lastIndex: number;
  regionSizes: Map<string, number>;
  /** Those that its rows name and the book lacks. */
  newRegions: string[];
  /** Its own list of regions, if it has one that counts. */
  listedRegions: string[] | undefined;
}

function regionsAfter(book: Book, parts: Part[]): string[] {
  const sizeBefore = (name: string): number => parts[0]?.regionSizes.get(name) ?? 0;
  const isUsed = (name: string): boolean =>
    sizeBefore(name) + totalOf(parts, ({ tally }) => tally.regionGrowth.get(name) ?? 0) > 0;
  const listing = parts.find((part) => part.listedRegions);
  const listed = new Set(listing?.listedRegions);
  const added = parts.flatMap((part) => part.newRegions).filter((name) => isUsed(name) || listed.has(name));
  const all = [...new Set([...book.regions, ...added])];
  if (parts.every((part) => part.mode === "merge")) return all;
  if (parts.some((part) => part.mode === "mirror")) return [...new Set([...listed, ...all.filter(isUsed)])];
  // A table has no list of regions, so it only takes away those whose last POP it removes.
  return withoutRegions(all, (name) => !isUsed(name) && (listing ? !listed.has(name) : sizeBefore(name) > 0));
}

function combine(book: Book, parts: Part[]): DraftChange {
  const tallies = parts.map((part) => part.tally);
  const sole = tallies.length === 1 ? tallies[0] : undefined;
  return {
    regions: regionsAfter(book, parts),
    saved: sole?.saved ?? tallies.flatMap((tally) => tally.saved),
    removed: tallies.flatMap((tally) => tally.removed),
    popCount: book.popCount + totalOf(tallies, ({ counts }) => counts.added - counts.removed),
    lastIndex: Math.max(book.lastIndex, ...parts.map((part) => part.lastIndex)),
    isBookkeeping: tallies.every((tally) => tally.isBookkeeping),
  };
}

/**
 * Works out what lists of different sources would do to one draft, and stores nothing. No list touches another's POPs,
 * so any of them can be left out afterwards. With a book from `withKeptDraft`, all share one reading of the draft.
 */
export class Planner {
  readonly #context: Context;
  readonly #book: Book;
  readonly #parts = new Map<ImportPlan, Part>();

  constructor(context: Context, book: Book) {
    this.#context = context;
    this.#book = book;
  }

  /** Gives what this list alone would do. If it throws the list's problems, the planner is as it was. */
  async add(list: PopList, options: PlanOptions): Promise<ImportPlan> {
    const { db, turn, now } = this.#context;
    const book = this.#book;
    await turn.takeForPops(Math.max(book.popCount, list.rows.length));
    // It has more likely lost a column than it means to edit POPs by the book's indexes.
    if (options.isFeed && list.rows.some(isPartial))
      throw new FormatError("A feed needs a country and a number in each row, and this one lacks a column for them.");
    const review = new Review();
    const regions = this.#nameRegions(list, options, review);
    await unlinkMissingContacts(db, list.rows, review);

    const earlier = [...this.#parts.values()];
    const taken = new Set(earlier.values().flatMap(({ tally }) => tally.saved.map((pop) => pop.index)));
    const hasSources = options.isFeed === true && !options.source && (await listSources(db, book)).length > 0;
    const scope = new ListScope(book, options, { hasSources, taken });
    const listPlan = new ListPlan({ book, list, options, scope, review, today: dayIn(book, now) });
    const newRows = await matchRows(() => draftPages(db, book), list.rows, listPlan);
    const highest = Math.max(book.lastIndex, ...earlier.map((part) => part.lastIndex));
    const lastIndex = listPlan.addRows(newRows, { lastIndex: highest, others: taken });
    const findings = listPlan.conclude();

    const { tally, regionSizes } = listPlan;
    const usedIndex = tally.counts.added > 0 ? lastIndex : book.lastIndex;
    const part = { mode: options.mode, tally, lastIndex: usedIndex, regionSizes, ...regions };
    checkLimits(combine(book, [...earlier, part]));
    const change = combine(book, [part]);
    const report = { ...tally.counts, regions: regionChanges(book.regions, change.regions), changes: tally.shown };
    const plan = { change, report: { ...report, ...findings } };
    this.#parts.set(plan, part);
    return plan;
  }

  leaveOut(plan: ImportPlan): void {
    this.#parts.delete(plan);
  }

  /** What the lists that were not left out do together. */
  change(): DraftChange {
    // A list may have fitted only in the room that another, now left out, would have made.
    return checkLimits(combine(this.#book, [...this.#parts.values()]));
  }

  /** Gives each row the book's own spelling of its region. */
  #nameRegions(list: PopList, { source }: PlanOptions, review: Review): Pick<Part, "newRegions" | "listedRegions"> {
    const { regions: stored, encoding } = this.#book;
    const known = new Set([...stored, ...this.#parts.values().flatMap((part) => part.newRegions)]);
    const regions = new RegionList([...known], encoding);
    // One carrier's region file must not add or remove regions that another's would then put right again.
    const listedRegions = source ? undefined : list.regions?.map((name) => regions.findOrAdd(name));
    for (const row of list.rows) if (row.region) row.region = regions.findOrAdd(row.region);
    if (!listedRegions) warnOfLikeRegions(regions.names, known.size, review);
    return { newRegions: regions.names.slice(stored.length), listedRegions };
  }
}

function checkLimits(change: DraftChange): DraftChange {
  checkDraftSize(change.popCount, change.lastIndex);
  checkRegionCount(change.regions);
  return change;
}
