import type { ChangeCounts } from "../../api/drafts.ts";
import type { PopList } from "../../formats/pop-list/index.ts";
import { FormatError } from "../../formats/problem.ts";
import { totalOf } from "../../formats/total.ts";
import { risksFirst, type Warning } from "../../formats/warnings.ts";
import type { Context } from "../../storage/context.ts";
import { type Book, dayIn } from "../book.ts";
import { unlinkMissingContacts } from "../draft/contact-links.ts";
import { checkLimits, type DraftChange } from "../draft/draft-change.ts";
import { type DraftPlan, toPlan } from "../draft/draft-plan.ts";
import { IndexCounter } from "../draft/indexes.ts";
import type { KeptDraft } from "../draft/kept-draft.ts";
import { readDraft } from "../draft/pages.ts";
import type { DraftPop } from "../draft/pop-rows.ts";
import { RegionList, withoutRegions } from "../draft/region-list.ts";
import { Review } from "../draft/review.ts";
import { addTo } from "../draft/tally.ts";
import { HandEdit } from "../edits/hand-edit.ts";
import { warnOfPutBack } from "../history/withdrawn.ts";
import { warnOfLikeRegions } from "./checks/near-misses.ts";
import { findWithdrawn } from "./checks/revivals.ts";
import { findEndings } from "./endings.ts";
import { ListPlan } from "./list-plan.ts";
import { isPartial, ListScope, type PlanOptions } from "./list-scope.ts";
import { matchRows } from "./matching/match-rows.ts";

/** One list's part in a change. */
interface Part {
  mode: PlanOptions["mode"];
  /** Without its regions, which depend on the other lists. */
  change: DraftChange;
  regionGrowth: Map<string, number>;
  /** Those that its rows name and the book lacks. */
  newRegions: string[];
  /** Its own list of regions, if it has one that counts. */
  listedRegions: string[] | undefined;
}

function regionsAfter(book: Book, draft: KeptDraft, parts: Part[]): string[] {
  const sizes = new Map(draft.regionSizes);
  for (const { regionGrowth } of parts) for (const [name, growth] of regionGrowth) addTo(sizes, name, growth);
  const isUsed = (name: string): boolean => (sizes.get(name) ?? 0) > 0;
  const listing = parts.find((part) => part.listedRegions);
  const listed = new Set(listing?.listedRegions);
  const added = parts.flatMap((part) => part.newRegions).filter((name) => isUsed(name) || listed.has(name));
  const all = [...new Set([...book.regions, ...added])];
  if (parts.every((part) => part.mode === "merge")) return all;
  // A table has no list of regions, so it only takes away those whose last POP it removes.
  return withoutRegions(all, (name) => !isUsed(name) && (listing ? !listed.has(name) : draft.regionSizes.has(name)));
}

function sumOf(changes: DraftChange[]): Pick<DraftChange, "counts" | "unlistedGrowth"> {
  const sum = (kind: keyof ChangeCounts): number => totalOf(changes, ({ counts }) => counts[kind]);
  return {
    counts: { added: sum("added"), changed: sum("changed"), removed: sum("removed") },
    unlistedGrowth: totalOf(changes, (change) => change.unlistedGrowth),
  };
}

/** A feed is held for a withdrawn number instead, and a sheet that only edits, or is an export, means what it says. */
async function warnOfRevivals(
  context: Context,
  book: Book,
  { rows }: PopList,
  { source, isFeed }: PlanOptions,
  pops: Record<"saved" | "putBack", DraftPop[]>,
): Promise<Warning[]> {
  if (isFeed) return [];
  if (source) {
    const found = await findWithdrawn(context, book, pops.saved);
    return warnOfPutBack(
      "The list",
      found.values(),
      "If a number is dead, `dialbook block` keeps it from every caller.",
    );
  }
  const isMeant = rows.every((row) => row.stamp !== undefined || isPartial(row));
  return isMeant ? [] : warnOfPutBack("The list", pops.putBack, "A list with --source would not undo that.");
}

/**
 * Works out what lists of different sources would do to one draft, and stores nothing. No list touches another's POPs,
 * so any of them can be left out afterwards. The book is one from `withKeptDraft`.
 */
export class Planner {
  readonly #context: Context;
  readonly #book: Book;
  readonly #parts = new Map<DraftPlan, Part>();
  /** The indexes that the lists have given out or taken over. */
  readonly #taken = new Set<number>();

  constructor(context: Context, book: Book) {
    this.#context = context;
    this.#book = book;
  }

  /** Gives what this list alone would do. If it throws the list's problems, the planner is as it was. */
  async add(list: PopList, given: PlanOptions): Promise<DraftPlan> {
    // A notice is never the whole list.
    const options: PlanOptions = list.endings ? { ...given, mode: "merge" } : given;
    const { db, turn, now } = this.#context;
    const book = this.#book;
    await turn.takeForPops(Math.max(book.popCount + book.unlistedCount, list.rows.length));
    // It has more likely lost a column than it means to edit POPs by the book's indexes.
    if (options.isFeed && list.rows.some(isPartial))
      throw new FormatError("A feed needs a country and a number in each row, and this one lacks a column for them.");
    const earlier = [...this.#parts.values()];
    const review = new Review();
    const regions = new RegionList(
      [...new Set([...book.regions, ...earlier.flatMap((part) => part.newRegions)])],
      book.encoding,
    );
    const listedRegions = nameRegions(list, options, regions, review);
    await unlinkMissingContacts(db, list.rows, review);

    const draft = await readDraft(db, book);
    const scope = new ListScope(book, options, this.#taken);
    const highest = Math.max(book.lastIndex, ...earlier.map((part) => part.change.lastIndex));
    const indexes = new IndexCounter(highest, (index) => draft.has(index) || this.#taken.has(index));
    const edit = new HandEdit(this.#context, book);
    const listPlan = new ListPlan({
      book,
      draft,
      list,
      options,
      scope,
      review,
      regions,
      indexes,
      edit,
      endings: await findEndings(list, draft, scope, review),
      today: dayIn(book, now),
    });
    listPlan.addRows(await matchRows(draft, scope.indexesIn(draft, list.rows), list.rows, listPlan));
    const findings = listPlan.conclude();
    const { withdrawn, restored, putBack, warnings } = await edit.decided();

    const { tally } = edit;
    const { regionGrowth } = tally;
    const lastIndex = indexes.last > highest ? indexes.last : book.lastIndex;
    const change = tally.toChange(book, { lastIndex, withdrawn, restored });
    const newRegions = regions.names
      .slice(book.regions.length)
      .filter((name) => listedRegions || regionGrowth.has(name));
    const part = { mode: options.mode, change, regionGrowth, newRegions, listedRegions };
    const all = [...earlier, part];
    checkLimits(book, { ...sumOf(all.map((each) => each.change)), regions: regionsAfter(book, draft, all) });
    const isOfUse = ({ code }: Warning): boolean => code !== "unread-notice" || change.counts.removed > 0;
    const revivals = await warnOfRevivals(this.#context, book, list, options, { saved: change.saved, putBack });
    const allWarnings = risksFirst([...warnings, ...revivals, ...findings.warnings.filter(isOfUse)]);
    const plan = toPlan(book, tally, { ...change, regions: regionsAfter(book, draft, [part]) }, allWarnings);
    plan.report = { ...findings, ...plan.report };
    this.#parts.set(plan, part);
    if (options.isFeed) for (const { index } of change.saved) this.#taken.add(index);
    return plan;
  }

  /** What these feeds' lists do together. */
  async change(plans: DraftPlan[]): Promise<DraftChange> {
    const book = this.#book;
    const parts = plans.flatMap((plan) => this.#parts.get(plan) ?? []);
    const changes = parts.map((part) => part.change);
    const change: DraftChange = {
      ...sumOf(changes),
      regions: regionsAfter(book, await readDraft(this.#context.db, book), parts),
      saved: changes.flatMap(({ saved }) => saved),
      removed: changes.flatMap(({ removed }) => removed),
      lastIndex: Math.max(book.lastIndex, ...changes.map(({ lastIndex }) => lastIndex)),
      isBookkeeping: changes.every(({ isBookkeeping }) => isBookkeeping),
      withdrawn: [],
      restored: [],
    };
    // A list may have fitted only in the room that another, now left out, would have made.
    checkLimits(book, change);
    return change;
  }
}

/** Gives each row the book's own spelling of its region. Gives the list's own list of regions, if it has one that counts. */
function nameRegions(
  list: PopList,
  { source }: PlanOptions,
  regions: RegionList,
  review: Review,
): string[] | undefined {
  const known = regions.names.length;
  // One carrier's region file must not add or remove regions that another's would then put right again.
  const listed = source ? undefined : list.regions?.map((name) => regions.findOrAdd(name));
  for (const row of list.rows) if (row.region) row.region = regions.findOrAdd(row.region);
  if (!listed) warnOfLikeRegions(regions.names, known, review);
  return listed;
}
