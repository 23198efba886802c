import { and, eq, isNotNull, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import { claimBook, dayIn } from "../phonebooks/book.ts";
import { addDraftChange } from "../phonebooks/draft/pages.ts";
import { commitRelease, keepRelease } from "../releases/commit-release.ts";
import { noticeEntry } from "../releases/notice.ts";
import { Batch, ConflictError } from "../storage/batch.ts";
import { auditEntry, type Context } from "../storage/context.ts";
import { unguarded } from "../storage/database.ts";
import { phonebooks, type RebuildMemory } from "../storage/schema/phonebooks.ts";
import { rememberFeeds } from "./feed-memory.ts";
import { newWarnings } from "./feed-results.ts";
import { addResult, type Result, type Run } from "./records.ts";
import type { Refresh } from "./refresh.ts";
import { resultOf } from "./result.ts";

/** After a failure that may pass, so that a weekly schedule does not lose its week. */
const RETRY_MINUTES = [10, 60, 360];

function withMemory<Key extends keyof RebuildMemory>(key: Key, value: RebuildMemory[Key]): SQL {
  return sql`json_set(coalesce(${phonebooks.rebuildMemory}, '{}'), ${`$.${key}`}, json(${JSON.stringify(value)}))`;
}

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

function addRecords(context: Context, batch: Batch, refresh: Refresh, run: Run, result: Result): void {
  addResult(context.db, batch, run, result);
  batch.add(
    ...rememberFeeds(context, refresh, result.draftRevision),
    ...reportSetbacks(context, refresh, run),
    ...scheduleRetry(context, refresh, run),
  );
}

function auditChanges(context: Context, { book, runs, change, acceptedRelease }: Refresh, run: Run): SQLWrapper[] {
  const audit = (action: string, details: Record<string, unknown>): SQLWrapper =>
    auditEntry(context, { action, phonebook: book.name, details });
  const applied = runs.filter(({ setback, counts }) => change && !setback && Object.values(counts ?? {}).some(Boolean));
  const accepted = [...runs.map((feedRun) => feedRun.accepted), acceptedRelease].filter((hold) => hold !== undefined);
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
  await Batch.run(unguarded(context.db), (batch) => addRecords(context, batch, refresh, run, resultOf(refresh))).catch(
    (error: unknown) => {
      // The run has its result already, from a batch whose answer was lost, or its book is gone.
      if (!(error instanceof ConflictError)) throw error;
    },
  );
}

/** The draft's change, the release, the run's result and its notices go in one batch. */
export async function storeRefresh(context: Context, refresh: Refresh, run: Run): Promise<void> {
  const { db, now } = context;
  const { book, runs, setback, change, plan, counter } = refresh;
  if (setback || (runs.length > 0 && runs.every((feedRun) => feedRun.setback)))
    return storeSetback(context, refresh, run);
  const result = resultOf(refresh);
  const alsoAdd = async (batch: Batch): Promise<void> => {
    addRecords(context, batch, refresh, run, result);
    batch.add(...auditChanges(context, refresh, run));
    if (change) await addDraftChange(db, batch, book, change);
    if (!plan) return;
    const { draftRevision: revision, version } = result;
    const settled = { revision, version, from: dayIn(book, now), until: plan.snapshot.changesOn ?? null };
    batch.add(
      db
        .update(phonebooks)
        .set({ rebuildMemory: withMemory("settled", settled) })
        .where(eq(phonebooks.id, book.id)),
    );
  };
  if (plan && counter) {
    const note = runs.length === 0 ? "Rebuilt from the draft" : `Rebuilt from the source${runs.length > 1 ? "s" : ""}`;
    await commitRelease(context, plan, {
      kind: "rebuild",
      counter,
      note,
      warnings: newWarnings(runs, refresh.doubts),
      alsoAdd,
    });
    return;
  }
  await Batch.run(db, async (batch) => {
    claimBook(context, batch, book);
    await alsoAdd(batch);
    keepRelease(context, batch, book, plan);
  });
}
