import { and, asc, desc, eq, lte, not, notInArray, or, type SQLWrapper, sql } from "drizzle-orm";
import { type Book, bookWhere, claimBook } from "../phonebooks/book.ts";
import { logError, logEvent } from "../platform/log.ts";
import { applyBlocks } from "../releases/blocks/apply-blocks.ts";
import { withHistory } from "../releases/start-history.ts";
import { Batch, ConflictError } from "../storage/batch.ts";
import type { Context } from "../storage/context.ts";
import { phonebooks } from "../storage/schema/phonebooks.ts";
import type { SourceEnv } from "./fetch-feed.ts";
import { failInterruptedRuns } from "./interrupted.ts";
import { finishRun, startRun } from "./rebuild.ts";
import type { Run } from "./records.ts";
import { nextRun } from "./schedule.ts";

// What one trigger takes on. The rest stays due for the next, longest waiting first.
const MAX_BOOKS = 20;
/** Stands for CPU time. The first book is taken whatever its size. */
const MAX_POPS = 100_000;
const MAX_WAIT_MS = 50_000;

/** How far one trigger has come. Plain JSON, since it passes from one invocation to the next. */
export interface Round {
  startedAt: number;
  /** Book ids. */
  tried: number[];
  pops: number;
  /** How many calls only made a book ready for its run. */
  preparations?: number;
}

function selectDueBook({ db, now }: Context, tried: number[]): SQLWrapper & Promise<unknown[]> {
  return db
    .select()
    .from(phonebooks)
    .where(
      and(
        or(
          lte(phonebooks.nextRebuildAt, now.toISOString()),
          phonebooks.awaitsBlock.getSQL(),
          not(phonebooks.hasHistory),
        ),
        notInArray(phonebooks.id, tried),
      ),
    )
    .orderBy(
      desc(phonebooks.awaitsBlock),
      sql`${phonebooks.nextRebuildAt} is null`,
      asc(phonebooks.nextRebuildAt),
      asc(phonebooks.key),
    )
    .limit(1);
}

/** Settling an interrupted run can make its book due. One batch does both, since most triggers find nothing more to do. */
async function startRound(context: Context): Promise<Round | undefined> {
  const results = await Batch.run(context.db, (batch) => {
    batch.repeatable();
    batch.add(...failInterruptedRuns(context), selectDueBook(context, []));
  });
  const [interrupted, due] = results.slice(-2);
  if (interrupted?.meta.changes) logEvent("rebuilds-interrupted", { level: "warn", count: interrupted.meta.changes });
  return due?.results.length ? { startedAt: Date.now(), tried: [], pops: 0 } : undefined;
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

/**
 * Rebuilds the book that has waited longest, and gives the round to go on with, if a book was due. Each call needs an
 * invocation of its own: the Free plan's 50 queries cover one book. A block that its request did not finish
 * comes first, and so does the start of a book's history. `afterRun` hears of a book that may have changed.
 */
export async function rebuildNextDueBook(
  context: Context,
  env: SourceEnv,
  soFar: Round | undefined,
  afterRun: (book: Book) => void,
): Promise<Round | undefined> {
  const round = soFar ?? (await startRound(context));
  if (!round || Date.now() - round.startedAt >= MAX_WAIT_MS) return undefined;
  const { tried, preparations = 0 } = round;
  if (tried.length + preparations >= MAX_BOOKS) return undefined;
  const [book] = (await selectDueBook(context, round.tried)) as Book[];
  if (!book || (round.pops > 0 && round.pops + book.popCount > MAX_POPS)) return undefined;
  let { pops } = round;
  try {
    if (book.awaitsBlock || !book.hasHistory) {
      await (book.awaitsBlock ? applyBlocks(context, book).finally(() => afterRun(book)) : withHistory(context, book));
      return { ...round, pops: pops + book.popCount, preparations: preparations + 1 };
    }
    const run = await claimRun(context, book);
    const { added } = await finishRun(context, book, run, env).finally(() => afterRun(book));
    pops += book.popCount + added;
  } catch (error) {
    if (!(error instanceof ConflictError)) logError("rebuild-not-recorded", error, { phonebook: book.name });
  } finally {
    context.turn.end();
  }
  return { ...round, tried: [...tried, book.id], pops };
}
