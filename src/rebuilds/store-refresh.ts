import { and, eq, isNotNull, type SQLWrapper, sql } from "drizzle-orm";
import { bookWhere, claimBook, withMemory } from "../phonebooks/book.ts";
import { noticeEntry } from "../releases/notice.ts";
import { Batch, ConflictError } from "../storage/batch.ts";
import { auditEntry, type Context } from "../storage/context.ts";
import { unguarded } from "../storage/database.ts";
import { phonebooks } from "../storage/schema/phonebooks.ts";
import { rememberFeeds } from "./feed-memory.ts";
import type { Refresh } from "./progress.ts";
import { addResult, type Run } from "./records.ts";
import { resultOf } from "./result.ts";

/** After a failure that may pass, so that a weekly schedule does not lose its week. */
const RETRY_MINUTES = [10, 60, 360];

function scheduleRetry({ db, now }: Context, { book, runs, setback }: Refresh, run: Run): SQLWrapper[] {
  const minutes = RETRY_MINUTES[run.retries];
  const mayPass = [setback, ...runs.map((feedRun) => feedRun.setback)].some((each) => each?.details.isPassing);
  if (run.trigger !== "schedule" || !mayPass || minutes === undefined) return [];
  const at = new Date(now.getTime() + minutes * 60_000).toISOString();
  const set = {
    nextRebuildAt: sql`min(${phonebooks.nextRebuildAt}, ${at})`,
    rebuildMemory: withMemory("retry", { at, count: run.retries + 1 }),
  };
  return [
    db
      .update(phonebooks)
      .set(set)
      .where(and(eq(phonebooks.id, book.id), isNotNull(phonebooks.schedule))),
  ];
}

/** One notice for each feed that was held or failed, and one if the whole rebuild was. */
function reportSetbacks(context: Context, { book, runs, setback }: Refresh, run: Run): SQLWrapper[] {
  return [{ setback, feed: undefined }, ...runs].flatMap(({ setback, feed }) => {
    if (!setback) return [];
    const { outcome, code: cause, message } = setback;
    const data = { phonebook: book.name, rebuild: run.id, source: feed?.name ?? null, cause, message };
    return noticeEntry(context, `rebuild.${outcome}`, data);
  });
}

function addRecords(context: Context, batch: Batch, refresh: Refresh, run: Run): void {
  const result = resultOf(refresh);
  addResult(context.db, batch, run, result);
  batch.add(
    ...rememberFeeds(context, refresh, result.draftRevision),
    ...reportSetbacks(context, refresh, run),
    ...scheduleRetry(context, refresh, run),
  );
}

function auditChanges(context: Context, { book, runs, change }: Refresh, run: Run): SQLWrapper[] {
  const audit = (action: string, details: Record<string, unknown>): SQLWrapper =>
    auditEntry(context, { action, phonebook: book.name, details });
  const applied = runs.filter(({ setback, counts }) => change && !setback && Object.values(counts ?? {}).some(Boolean));
  const accepted = run.acceptance?.accepted ?? [];
  return [
    ...accepted.map(({ source, reasons }) =>
      audit("rebuild.accept", { rebuild: run.acceptance?.runId, source, reasons }),
    ),
    ...applied.map(({ feed, counts }) => audit("draft.feed", { source: feed.name ?? undefined, ...counts })),
    // A feed can change only the region list, or the values behind overrides.
    ...(change && applied.length === 0 ? [audit("draft.feed", { added: 0, changed: 0, removed: 0 })] : []),
  ];
}

/** Records a run that changed nothing, even if its caller's token has been revoked meanwhile. */
export async function storeSetback(context: Context, refresh: Refresh, run: Run): Promise<void> {
  await Batch.run(unguarded(context.db), (batch) => addRecords(context, batch, refresh, run)).catch(
    (error: unknown) => {
      // The run has its result already, from a batch whose answer was lost, or its book is gone.
      if (!(error instanceof ConflictError)) throw error;
    },
  );
}

/** For the batch of the draft's change and the release, so that the run's result and its notices appear with them. */
export function addOutcome(context: Context, batch: Batch, refresh: Refresh, run: Run): void {
  addRecords(context, batch, refresh, run);
  batch.add(...auditChanges(context, refresh, run));
}

/** Records a run whose feeds all had a setback, or that found the book as the last one left it. */
export async function storeWithoutRelease(context: Context, refresh: Refresh, run: Run): Promise<void> {
  const { book, runs } = refresh;
  if (runs.length > 0 && runs.every(({ setback }) => setback)) return storeSetback(context, refresh, run);
  await Batch.run(context.db, (batch) => {
    claimBook(context, batch, book);
    batch.require(bookWhere(book, eq(phonebooks.version, book.version)));
    addRecords(context, batch, refresh, run);
  });
}
