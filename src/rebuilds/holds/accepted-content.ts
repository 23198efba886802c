import { toPublishedText } from "../../formats/phonebook/encoding.ts";
import { differingFields, isLiveOn, POP_FIELDS } from "../../formats/phonebook/pop.ts";
import { type Book, dayIn } from "../../phonebooks/book.ts";
import type { DraftChange } from "../../phonebooks/draft/draft-change.ts";
import { type Field, NUMBER_FIELDS } from "../../phonebooks/draft/overrides.ts";
import { changedDraftPages, readDraft } from "../../phonebooks/draft/pages.ts";
import { type DraftPop, newPop } from "../../phonebooks/draft/pop-rows.ts";
import { RegionList, withoutRegions } from "../../phonebooks/draft/region-list.ts";
import type { Entry } from "../../phonebooks/history/entries.ts";
import { isWaiting, revisionsWhere } from "../../phonebooks/history/entries.ts";
import { type PopStates, rebase, statesWithout } from "../../phonebooks/history/undo.ts";
import { popOfLine, regionNames, renderDraft, renderPops, type Snapshot } from "../../releases/snapshot.ts";
import type { Context } from "../../storage/context.ts";
import type { Candidate } from "../progress.ts";

// What callers get when a hold is accepted: its changes, and none of the edits that it did not show.

const PAGE_SIZE = 5000;

type Pages = () => AsyncIterable<DraftPop[]>;

async function* publishedPages(current: Snapshot): AsyncGenerator<DraftPop[]> {
  const lines = [...current.lines];
  for (let start = 0; start < lines.length; start += PAGE_SIZE)
    yield lines
      .slice(start, start + PAGE_SIZE)
      .map(([index, line]) => ({ ...newPop(index, current.sources?.get(index)), ...popOfLine(current, line) }));
}

/** The draft's list, if nobody has edited that. Otherwise the release's, with what these POPs add to it and empty. */
async function regionsFor(
  book: Book,
  current: Snapshot,
  change: DraftChange,
  pages: Pages,
  today: string,
): Promise<RegionList> {
  const isUnedited =
    book.regions.map((name) => toPublishedText(name, book.encoding)).join("\n") === current.regions.join("\n");
  const regions = new RegionList(isUnedited ? change.regions : regionNames(current), book.encoding);
  const used = new Set<string>();
  for await (const page of pages())
    for (const pop of page) if (isLiveOn(pop, today)) used.add(regions.findOrAdd(pop.region));
  const inDraft = new RegionList(change.regions, book.encoding);
  const wereUsed = new Set(current.lines.values().map((line) => popOfLine(current, line).region));
  const isEmptied = (name: string): boolean => wereUsed.has(name) && !used.has(name) && !inDraft.find(name);
  return new RegionList(withoutRegions(regions.names, isEmptied), book.encoding);
}

/** The POPs of `base`, with `states` in their place. */
async function render(
  { now }: Context,
  book: Book,
  current: Snapshot,
  change: DraftChange,
  base: Pages,
  states: PopStates,
): Promise<Snapshot> {
  const today = dayIn(book, now);
  async function* pages(): AsyncGenerator<DraftPop[]> {
    for await (const page of base()) yield page.filter((pop) => !states.has(pop.index));
    yield [...states.values().flatMap((pop) => (pop && !pop.unlisted ? [pop] : []))];
  }
  const regions = await regionsFor(book, current, change, pages, today);
  async function* placed(): AsyncGenerator<DraftPop[]> {
    for await (const page of pages()) yield page.map((pop) => ({ ...pop, region: regions.find(pop.region) ?? "" }));
  }
  return renderPops(book, regions.names, placed(), today);
}

/**
 * The fields of a published POP that a list changes behind an edit which is waiting. The hold's diff compares the draft
 * with itself, so it did not show them.
 */
function unshownFields(published: DraftPop, fed: DraftPop, { before, after }: Omit<Entry, "index">): Field[] {
  const shown = before && after && !before.unlisted ? differingFields(before, after) : POP_FIELDS;
  const isNumberShown = NUMBER_FIELDS.some((field) => shown.includes(field));
  const isShown = (field: Field): boolean => (NUMBER_FIELDS.includes(field) ? isNumberShown : shown.includes(field));
  return differingFields(published, fed).filter((field) => !isShown(field));
}

/** The current release with what a list's change was shown to do, and without the edits that are waiting. */
export async function releaseWith(
  context: Context,
  book: Book,
  current: Snapshot,
  change: DraftChange,
): Promise<Pick<Candidate, "content" | "lagsBehindChange">> {
  const { db } = context;
  const draft = await readDraft(db, book);
  const states: PopStates = new Map(change.removed.values().map((index) => [index, undefined]));
  for (const pop of change.saved) states.set(pop.index, pop);
  const waiting = await revisionsWhere(db, book, isWaiting);
  let lagsBehindChange = false;
  for (const [index, published] of await statesWithout(db, book, waiting, ({ index }) => states.has(index))) {
    const entry = { before: draft.get(index), after: states.get(index) };
    const fed = rebase(published, entry);
    const unshown = published && fed ? unshownFields(published, fed, entry) : [];
    lagsBehindChange ||= unshown.length > 0;
    states.set(index, fed && { ...fed, ...Object.fromEntries(unshown.map((field) => [field, published?.[field]])) });
  }
  return {
    content: await render(context, book, current, change, () => publishedPages(current), states),
    lagsBehindChange,
  };
}

/** The draft with the feeds' change, and without these edits, which touch other POPs than it does. */
export async function draftWithout(
  context: Context,
  book: Book,
  current: Snapshot,
  change: DraftChange,
  edits: number[],
): Promise<Snapshot> {
  if (edits.length === 0) return renderDraft(context, book, change);
  const states = await statesWithout(context.db, book, edits);
  return render(context, book, current, change, () => changedDraftPages(context.db, book, change), states);
}
