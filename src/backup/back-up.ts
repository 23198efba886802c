import { Buffer } from "node:buffer";
import { version } from "../../package.json";
import { MIB } from "../api/limits.ts";
import { Refusal } from "../api/refusal.ts";
import type { BackupFailure } from "../formats/backup-file/layout.ts";
import { failureLine, writeBackup } from "../formats/backup-file/write.ts";
import { logError } from "../platform/log.ts";
import { ConflictError, retryOnConflict } from "../storage/batch.ts";
import type { Context } from "../storage/context.ts";
import { readSnapshot } from "./snapshot.ts";
import { BACKUP_TABLES } from "./tables.ts";

/** Read before the reply starts: at the database's pace, and while it can still be tried again or properly refused. */
const HELD_BYTES = 12 * MIB;
const FLUSH_MS = 250;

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
async function* toChunks(held: Uint8Array[], rest: AsyncGenerator<string>): AsyncGenerator<Uint8Array> {
  for (let chunk = held.shift(); chunk; chunk = held.shift()) yield chunk;
  try {
    for await (const line of rest) yield Buffer.from(line);
  } catch (error) {
    logError("backup-failed", error);
    const failure = error instanceof ConflictError ? CHANGED : FAILED;
    yield Buffer.from(failureLine(failure));
    // The runtime drops what it has read but not yet sent when a stream fails.
    await new Promise((resume) => setTimeout(resume, FLUSH_MS));
    throw new Error(failure.detail);
  }
}

async function startBackup({ db, now }: Context): Promise<Backup> {
  const tables = Object.fromEntries(BACKUP_TABLES.map(({ name, columns }) => [name, columns.map(({ name }) => name)]));
  const header = { id: crypto.randomUUID(), createdAt: now.toISOString(), dialbook: version, tables };
  const lines = writeBackup(header, readSnapshot(db));
  const held: Uint8Array[] = [];
  for (let size = 0; size < HELD_BYTES; ) {
    const line = await lines.next();
    if (line.done) return { chunks: toChunks(held, lines), size };
    const chunk = Buffer.from(line.value);
    held.push(chunk);
    size += chunk.length;
  }
  return { chunks: toChunks(held, lines) };
}

export function backUp(context: Context): Promise<Backup> {
  return retryOnConflict(() => startBackup(context)).catch((error: unknown) => {
    throw error instanceof ConflictError ? new Refusal(409, CHANGED.code, CHANGED.detail) : error;
  });
}
