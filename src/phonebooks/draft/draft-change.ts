import { and, eq, inArray, type SQL, sql } from "drizzle-orm";
import type { ChangeCounts } from "../../api/drafts.ts";
import { firstChangeOf, MAX_POPS } from "../../formats/phonebook/pop.ts";
import { LimitError } from "../../formats/problem.ts";
import type { Batch } from "../../storage/batch.ts";
import type { Context } from "../../storage/context.ts";
import { phonebooks, pops } from "../../storage/schema/phonebooks.ts";
import { type Book, dayIn } from "../book.ts";
import { recordChange, recordNumbers, recordPops, stagePops } from "../history/record.ts";
import { bookColumn, type DraftPop, savePops } from "./pop-rows.ts";
import { checkRegionCount } from "./region-list.ts";

/** A change to a draft that has been worked out but not stored. */
export interface DraftChange {
  regions: string[];
  /** New, edited and newly unlisted POPs. The first may have the index 0, and then gets the next one as it is stored. */
  saved: DraftPop[];
  /** Those that are gone for good. */
  removed: number[];
  /** Of the listed POPs. */
  counts: ChangeCounts;
  unlistedGrowth: number;
  lastIndex: number;
  /** Set if no listed POP changes in anything but its source, its overrides or its contact. */
  isBookkeeping: boolean;
  /** The numbers that a person takes out of service or corrects away with this change, and those that they put back. */
  withdrawn: string[];
  restored: string[];
}

export function popCountAfter(book: Book, { counts }: Pick<DraftChange, "counts">): number {
  return book.popCount + counts.added - counts.removed;
}

export function changesRegions(book: Book, { regions }: DraftChange): boolean {
  return regions.join("\n") !== book.regions.join("\n");
}

export function changesNothing(book: Book, change: DraftChange): boolean {
  const lists = [change.saved, change.removed, change.withdrawn, change.restored];
  return lists.every((list) => list.length === 0) && !changesRegions(book, change);
}

export function checkLimits(book: Book, change: Pick<DraftChange, "counts" | "unlistedGrowth" | "regions">): void {
  const unlisted = book.unlistedCount + change.unlistedGrowth;
  const all = popCountAfter(book, change) + unlisted;
  if (all > MAX_POPS) {
    const remedy = unlisted > 0 ? ` ${unlisted} of them are unlisted, and \`dialbook pops forget\` removes those.` : "";
    throw new LimitError(`The draft would have ${all} POPs, and a phonebook holds at most ${MAX_POPS}.${remedy}`);
  }
  checkRegionCount(change.regions);
}

/** Each figure moves by what the change adds, so that edits of single POPs need not wait for each other. */
function updateBook({ db, now }: Context, book: Book, change: DraftChange): SQL {
  const { counts, saved } = change;
  const hasNewRegions = changesRegions(book, change);
  const day = firstChangeOf(
    saved.values().filter((pop) => !pop.unlisted),
    dayIn(book, now),
  );
  return db
    .update(phonebooks)
    .set({
      revision: sql`${phonebooks.revision} + 1`,
      regions: hasNewRegions ? change.regions : undefined,
      popCount: sql`${phonebooks.popCount} + ${counts.added - counts.removed}`,
      unlistedCount: sql`${phonebooks.unlistedCount} + ${change.unlistedGrowth}`,
      lastIndex: sql`max(${phonebooks.lastIndex}, ${change.lastIndex}) + ${Number(saved[0]?.index === 0)}`,
      hasUnpublishedChanges: hasNewRegions || !change.isBookkeeping || undefined,
      datesChangeOn: day && sql`min(coalesce(${phonebooks.datesChangeOn}, ${day}), ${day})`,
    })
    .where(eq(phonebooks.id, book.id))
    .getSQL();
}

/**
 * The only way in which a draft's POPs and regions change, so the history misses nothing. It raises the book's revision,
 * and empties `saved`, which can hold a third of the memory.
 */
export async function addDraftChange(
  context: Context,
  batch: Batch,
  book: Book,
  change: DraftChange,
  action: string,
): Promise<void> {
  batch.add(updateBook(context, book, change));
  if (changesNothing(book, change)) return;
  const entry = { bookId: book.id, revision: bookColumn(book.id, phonebooks.revision) };
  batch.add(...recordChange(context, entry, action, change.counts, { before: book.regions, after: change.regions }));
  await recordNumbers(batch, entry, change);
  const [hasSaved, hasRemoved] = [change.saved.length > 0, change.removed.length > 0];
  if (!hasSaved && !hasRemoved) return;
  const staged = await stagePops(batch, book.id, change.saved.splice(0), change.removed);
  batch.add(recordPops(entry, staged));
  if (hasRemoved)
    batch.add(context.db.delete(pops).where(and(eq(pops.phonebookId, book.id), inArray(pops.index, staged.removed))));
  if (hasSaved) batch.add(savePops(book.id, staged.saved));
}
