import { sql } from "drizzle-orm";
import type { Rebuild } from "../api/rebuilds.ts";
import { type Book, findBook, noSuchBook } from "../phonebooks/book.ts";
import { logError, logEvent } from "../platform/log.ts";
import { Batch, ConflictError } from "../storage/batch.ts";
import type { Context } from "../storage/context.ts";
import type { SourceEnv } from "./fetch-feed.ts";
import { findRebuild, NO_DETAILS, type Result, type Run, recordResult, recordStart } from "./records.ts";
import { planRefresh, refresh } from "./refresh.ts";
import { toSetback } from "./setback.ts";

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
    return sql`(select json_quote(max(id)) from rebuilds)`;
  });
  return { id, phonebookId: book.id, startedAt: context.now.toISOString(), trigger };
}

/** After a conflict the feed is fetched again too, so that a slow run never puts an older list over a newer one. */
async function refreshTwice(context: Context, book: Book, run: Run, env: SourceEnv): Promise<void> {
  try {
    await refresh(context, book, run, env);
  } catch (error) {
    const latest = error instanceof ConflictError ? await findBook(context.db, book.key) : undefined;
    if (latest?.id !== book.id || (run.trigger === "schedule" && !latest.schedule)) throw error;
    await refresh(context, latest, run, env);
  }
}

function resultOfError(book: Book, error: unknown): Result {
  const { outcome, code: cause, message, details } = toSetback(error);
  if (cause === "internal-error") logError("rebuild-error", error, { phonebook: book.name });
  return { ...NO_DETAILS, ...details, outcome, cause, message, version: book.version };
}

/** Carries out a run that has been started, and records how it ended. It throws only if that cannot be recorded. */
export async function finishRun(context: Context, book: Book, run: Run, env: SourceEnv): Promise<Rebuild> {
  const { db } = context;
  try {
    await refreshTwice(context, book, run, env);
  } catch (error) {
    await recordResult(db, run, resultOfError(book, error));
  }
  const rebuild = await findRebuild(db, run);
  if (!rebuild) throw noSuchBook(book.name);
  const { trigger, outcome, cause, version, added, changed, removed } = rebuild;
  const level = cause ? "warn" : "info";
  logEvent("rebuild", { level, phonebook: book.name, trigger, outcome, cause, version, added, changed, removed });
  return rebuild;
}

export async function rebuildNow(context: Context, book: Book, env: SourceEnv): Promise<Rebuild> {
  return finishRun(context, book, await startRun(context, book, "manual"), env);
}

/** How a rebuild would end. No run is recorded, so it has the id 0. */
export async function previewRebuild(context: Context, book: Book, env: SourceEnv): Promise<Rebuild> {
  const result = await planRefresh(context, book, env).then(
    (planned) => planned.result,
    (error: unknown) => resultOfError(book, error),
  );
  const message = result.outcome === "published" ? `Would publish version ${result.version}.` : result.message;
  return { id: 0, startedAt: context.now.toISOString(), trigger: "manual", ...result, message };
}
