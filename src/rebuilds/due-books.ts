import { and, asc, eq, lte, notInArray } from "drizzle-orm";
import { type Book, bookWhere, claimBook } from "../phonebooks/book.ts";
import { logError } from "../platform/log.ts";
import { ConflictError } from "../storage/batch.ts";
import type { Context } from "../storage/context.ts";
import type { Database } from "../storage/database.ts";
import { phonebooks } from "../storage/schema/phonebooks.ts";
import type { SourceEnv } from "./fetch-feed.ts";
import { finishRun, startRun } from "./rebuild.ts";
import type { Run } from "./records.ts";
import { nextRun } from "./schedule.ts";

// What one trigger takes on. The rest stays due for the next, longest waiting first.
/** A rebuild takes up to about 35 of the 1,000 queries that an invocation may make, and upkeep needs some too. */
const MAX_BOOKS = 20;
/** Stands for CPU time. The first book is taken whatever its size. */
const MAX_POPS = 100_000;
const MAX_WAIT_MS = 50_000;

async function findDueBook(db: Database, now: Date, tried: number[]): Promise<Book | undefined> {
  const [book] = await db
    .select()
    .from(phonebooks)
    .where(and(lte(phonebooks.nextRebuildAt, now.toISOString()), notInArray(phonebooks.id, tried)))
    .orderBy(asc(phonebooks.nextRebuildAt), asc(phonebooks.key))
    .limit(1);
  return book as Book | undefined;
}

/**
 * Moves the book's next run on before any work is done. So only one of several triggers gets the run, several missed
 * runs become one, and a book that brings its invocation down does not stand in the way of the others.
 */
function claimRun(context: Context, book: Book): Promise<Run> {
  const { db, now } = context;
  const { schedule, timeZone } = book;
  const nextRebuildAt = (schedule && nextRun({ schedule, timeZone }, now)?.toISOString()) ?? null;
  return startRun(context, book, "schedule", (batch) => {
    claimBook(context, batch, book);
    batch.require(bookWhere(book, eq(phonebooks.nextRebuildAt, book.nextRebuildAt ?? "")));
    batch.add(db.update(phonebooks).set({ nextRebuildAt }).where(eq(phonebooks.id, book.id)));
  });
}

/** Rebuilds one book at a time, which bounds the memory. `afterRun` hears of each book that may have changed. */
export async function rebuildDueBooks(context: Context, env: SourceEnv, afterRun: (book: Book) => void): Promise<void> {
  const startedAt = Date.now();
  const tried: number[] = [];
  for (let pops = 0; tried.length < MAX_BOOKS && Date.now() - startedAt < MAX_WAIT_MS; ) {
    const book = await findDueBook(context.db, context.now, tried);
    if (!book || (pops > 0 && pops + book.popCount > MAX_POPS)) return;
    tried.push(book.id);
    try {
      const run = await claimRun(context, book);
      const { added } = await finishRun(context, book, run, env).finally(() => afterRun(book));
      pops += book.popCount + added;
    } catch (error) {
      if (!(error instanceof ConflictError)) logError("rebuild-not-recorded", error, { phonebook: book.name });
    } finally {
      context.turn.end();
    }
  }
}
