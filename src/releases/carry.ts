import { and, eq, gt, lte, or, type SQLWrapper, sql } from "drizzle-orm";
import type { SQLiteUpdateSetSource } from "drizzle-orm/sqlite-core";
import { areBlocksAsRead } from "../phonebooks/blocked.ts";
import { bookWhere, claimBook, dayIn, withMemory } from "../phonebooks/book.ts";
import { addDraftChange } from "../phonebooks/draft/draft-change.ts";
import { isWaiting } from "../phonebooks/history/entries.ts";
import type { Batch } from "../storage/batch.ts";
import type { Context } from "../storage/context.ts";
import { changes } from "../storage/schema/changes.ts";
import { phonebooks } from "../storage/schema/phonebooks.ts";
import { releases } from "../storage/schema/releases.ts";
import { isRelease } from "./history.ts";
import type { Occasion } from "./occasion.ts";
import type { ReleasePlan } from "./release-plan.ts";

// What a release means for the draft: which of the waiting changes it carries, and what is known of the two afterwards.

/** Makes the batch depend on all that the release was made from, and adds what the occasion brings. */
export async function addOccasion(
  context: Context,
  batch: Batch,
  plan: ReleasePlan,
  occasion: Occasion,
): Promise<void> {
  const { book } = plan;
  const { reason, basis, change } = occasion;
  // A rollback or a block is not made from the draft, so edits to that may go on.
  if (basis) {
    const isAsRead = sql`${releases.draftVersion} is ${basis.draftVersion}`;
    batch.require(sql`exists (select 1 from ${releases} where ${and(isRelease(book.id, basis.version), isAsRead)})`);
  } else claimBook(context, batch, book);
  if (book.revision > 0) batch.require(bookWhere(book, eq(phonebooks.version, book.version)));
  batch.require(areBlocksAsRead(book, plan.blocked));
  occasion.alsoAdd?.(batch);
  const isFeed = reason === "rebuild" || reason === "accept";
  if (change) await addDraftChange(context, batch, book, change, isFeed ? "draft.feed" : `release.${reason}`);
}

/** The statements that follow, for a book that is at this version afterwards. */
export function carry(
  { db, now }: Context,
  { book, snapshot }: ReleasePlan,
  occasion: Occasion,
  version: number,
): SQLWrapper[] {
  const { reason, change, carriesUpTo } = occasion;
  const setBook = (values: SQLiteUpdateSetSource<typeof phonebooks>): SQLWrapper =>
    db
      .update(phonebooks)
      .set({ ...values, awaitsBlock: false })
      .where(eq(phonebooks.id, book.id));
  if (reason === "block") return [setBook({})];
  if (reason === "rollback") {
    // The revision rises so that a publish with an If-Match from before cannot undo the rollback.
    const revision = sql`${phonebooks.revision} + 1`;
    return [
      setBook({
        isRolledBack: true,
        hasUnpublishedChanges: true,
        revision,
        rebuildMemory: withMemory("settled", null),
      }),
    ];
  }

  const isCarried =
    carriesUpTo === undefined ? undefined : or(lte(changes.revision, carriesUpTo), gt(changes.revision, book.revision));
  const carrying = db
    .update(changes)
    .set({ carriedBy: version })
    .where(and(eq(changes.phonebookId, book.id), isWaiting, isCarried));
  if (isCarried) {
    const rebuildMemory = occasion.lagsBehindChange ? withMemory("settled", null) : undefined;
    return [carrying, setBook({ hasUnpublishedChanges: book.hasUnpublishedChanges, rebuildMemory })];
  }
  const settled = { revision: book.revision + Number(change !== undefined), from: dayIn(book, now) };
  const datesChangeOn = snapshot.changesOn ?? null;
  return [
    carrying,
    setBook({
      isRolledBack: false,
      hasUnpublishedChanges: false,
      datesChangeOn,
      rebuildMemory: withMemory("settled", settled),
    }),
  ];
}
