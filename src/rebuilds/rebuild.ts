import { sql } from "drizzle-orm";
import type { RebuildReport } from "../api/rebuilds.ts";
import { invalidField, Refusal } from "../api/refusal.ts";
import { type Book, findBook, noSuchBook } from "../phonebooks/book.ts";
import { logEvent } from "../platform/log.ts";
import { Batch, ConflictError } from "../storage/batch.ts";
import type { Context } from "../storage/context.ts";
import { rebuilds } from "../storage/schema/rebuilds.ts";
import type { SourceEnv } from "./fetch-feed.ts";
import { StaleHold } from "./holds/accept.ts";
import type { Acceptance, Refresh } from "./progress.ts";
import { findRebuild, forgetRun, type Run, recordStart, requireRebuild } from "./records.ts";
import { refreshBook } from "./refresh.ts";
import { resultOf } from "./result.ts";
import { toSetback } from "./setback.ts";
import { storeSetback } from "./store-refresh.ts";

/** `claim` adds what makes the run this caller's alone. If another has it, this throws a ConflictError. */
export async function startRun(
  context: Context,
  book: Book,
  trigger: Run["trigger"],
  claim?: (batch: Batch) => void,
): Promise<Run> {
  const id = await Batch.ask<number>(context.db, (batch) => {
    batch.add(recordStart(context, book, trigger));
    claim?.(batch);
    return sql`(select json_quote(max(id)) from ${rebuilds})`;
  });
  const { retry } = book.rebuildMemory ?? {};
  const retries = retry?.at === book.nextRebuildAt ? retry.count : 0;
  return { id, phonebookId: book.id, startedAt: context.now.toISOString(), trigger, retries };
}

function stoppedBy(error: unknown, { book, runs }: Refresh): Refresh {
  return { book, runs, idleFeeds: [], setback: toSetback(book, error) };
}

/** After a conflict the feeds are fetched again too, so that a slow run never puts an older list over a newer one. */
async function carryOut(context: Context, book: Book, run: Run, env: SourceEnv, isLastTry: boolean): Promise<void> {
  const refresh: Refresh = { book, runs: [], idleFeeds: [] };
  try {
    await refreshBook(context, refresh, env, run);
  } catch (error) {
    if (error instanceof StaleHold) {
      await forgetRun(context.db, run);
      throw error;
    }
    const latest = error instanceof ConflictError && !isLastTry ? await findBook(context.db, book.key) : undefined;
    if (latest?.id !== book.id || (run.trigger === "schedule" && !latest.schedule))
      return storeSetback(context, stoppedBy(error, refresh), run);
    Object.assign(refresh, { runs: [], change: undefined });
    await carryOut(context, latest, run, env, true);
  }
}

/** Carries out a run that has been started, and records how it ended. It throws if that cannot be recorded, and for a stale hold. */
export async function finishRun(context: Context, book: Book, run: Run, env: SourceEnv): Promise<RebuildReport> {
  // An acceptance gets no second try, which would publish an edit that its caller has not seen.
  await carryOut(context, book, run, env, run.acceptance !== undefined);
  const report = await findRebuild(context.db, book, run.id);
  if (!report) throw noSuchBook(book.name);
  const { trigger, outcome, cause, version, added, changed, removed } = report;
  const level = cause ? "warn" : "info";
  logEvent("rebuild", { level, phonebook: book.name, trigger, outcome, cause, version, added, changed, removed });
  return report;
}

export async function rebuildNow(context: Context, book: Book, env: SourceEnv): Promise<RebuildReport> {
  return finishRun(context, book, await startRun(context, book, "manual"), env);
}

/** How a rebuild would end. No run is recorded, so it has the id 0. */
export async function previewRebuild(context: Context, book: Book, env: SourceEnv): Promise<RebuildReport> {
  const refresh: Refresh = { book, runs: [], idleFeeds: [] };
  const ended = await refreshBook(context, refresh, env).then(
    () => refresh,
    (error: unknown) => stoppedBy(error, refresh),
  );
  return { id: 0, startedAt: context.now.toISOString(), trigger: "manual", ...resultOf(ended, "Would publish") };
}

/** Runs the held part of a rebuild again, and publishes it if it is still what was shown. */
export async function acceptRebuild(
  context: Context,
  book: Book,
  env: SourceEnv,
  { runId, source }: { runId: number; source?: string | null },
): Promise<RebuildReport> {
  const { holds: shown, draftRevision } = await requireRebuild(context.db, book, runId);
  const again = `\`dialbook rebuild ${book.name}\` shows how things stand.`;
  if (shown.length === 0) throw new Refusal(409, "nothing-held", `Rebuild ${runId} holds nothing to accept. ${again}`);
  const accepted = shown.filter((hold) => source === undefined || (hold.kind === "feed" && hold.source === source));
  if (accepted.length === 0) throw invalidField("source", `Rebuild ${runId} holds no feed of that source.`);
  const acceptance: Acceptance = { runId, revision: draftRevision ?? 0, shown, accepted };
  return finishRun(context, book, { ...(await startRun(context, book, "manual")), acceptance }, env);
}
