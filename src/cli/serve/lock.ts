import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";

/** Long enough for a server that is on its way down. */
const PATIENCE_MS = 2000;
const SQLITE_BUSY = 5;

/** Kept, because a connection that is collected as garbage gives up its lock. */
const held: DatabaseSync[] = [];

/**
 * Locks the folder until this process ends, or gives false if another has it. Node has no file locks of its own, so this
 * borrows SQLite's. They are the operating system's, which frees them however the process dies. The file stays empty.
 */
export function lockFolder(folder: string): boolean {
  const path = join(folder, "lock");
  try {
    const file = new DatabaseSync(path, { timeout: PATIENCE_MS });
    file.exec("pragma journal_mode = memory; begin exclusive");
    held.push(file);
    return true;
  } catch (error) {
    if ((error as { errcode?: number }).errcode === SQLITE_BUSY) return false;
    throw new Error(`${path} cannot be locked: ${(error as Error).message}. Check that this user may write there.`);
  }
}
