import { Buffer } from "node:buffer";
import { version } from "../../package.json";
import { Refusal } from "../api/refusal.ts";
import type { BackupFailure } from "../formats/backup-file/layout.ts";
import { failureLine, writeBackup } from "../formats/backup-file/write.ts";
import { logError } from "../platform/log.ts";
import { pause } from "../platform/pause.ts";
import { ConflictError, retryOnConflict } from "../storage/batch.ts";
import type { Context } from "../storage/context.ts";
import type { Spool } from "../storage/spool.ts";
import { readSnapshot } from "./snapshot.ts";
import { BACKUP_TABLES } from "./tables.ts";

/** The longest that edits wait. What is left to read by then is read as it is sent, and an edit can overtake it. */
const MAX_HOLD_MS = 60_000;
const FLUSH_MS = 250;
const LONG_LINE = 100_000;

const CHANGED: BackupFailure = {
  code: "backup-overtaken",
  detail: "The data changed while the backup was being read. Try again when fewer edits are being made.",
};
const FAILED: BackupFailure = { code: "internal-error", detail: "The server failed. Its log has the cause." };

export interface Backup {
  chunks: AsyncGenerator<Uint8Array>;
  /** Known if the whole backup has been read. */
  size?: number;
}

/** A failure is written into the file for whoever reads it, and then thrown, so that the transfer fails too. */
async function* toChunks(held: Spool, rest: AsyncGenerator<Uint8Array>): AsyncGenerator<Uint8Array> {
  try {
    yield* held.drain();
    yield* rest;
  } catch (error) {
    logError("backup-failed", error);
    const failure = error instanceof ConflictError ? CHANGED : FAILED;
    yield Buffer.from(failureLine(failure));
    // The runtime drops what it has read but not yet sent when a stream fails.
    await new Promise((resume) => setTimeout(resume, FLUSH_MS));
    throw new Error(failure.detail);
  } finally {
    held.discard();
  }
}

async function* readLines({ db, now }: Context): AsyncGenerator<Uint8Array> {
  const tables = Object.fromEntries(BACKUP_TABLES.map(({ name, columns }) => [name, columns.map(({ name }) => name)]));
  const header = { id: crypto.randomUUID(), createdAt: now.toISOString(), dialbook: version, tables };
  for await (const line of writeBackup(header, readSnapshot(db))) {
    yield Buffer.from(line);
    if (line.length > LONG_LINE) await pause();
  }
}

/** Edits wait while the database is read into a spool, which goes at the database's pace and not the reader's. */
async function startBackup(context: Context): Promise<Backup> {
  const leave = await context.db.$rules?.gate?.enter();
  const held = context.turn.startSpool();
  try {
    const lines = readLines(context);
    const isWhole = await held.fill(lines, Date.now() + MAX_HOLD_MS);
    return { chunks: toChunks(held, lines), size: isWhole ? held.size : undefined };
  } catch (error) {
    held.discard();
    throw error;
  } finally {
    leave?.();
  }
}

/** A change that does not pass this object's gate, as one by the old code during a deployment, makes it start again. */
export function backUp(context: Context): Promise<Backup> {
  return retryOnConflict(() => startBackup(context)).catch((error: unknown) => {
    throw error instanceof ConflictError ? new Refusal(409, CHANGED.code, CHANGED.detail) : error;
  });
}
