import { eq, type SQL, sql } from "drizzle-orm";
import type { Book } from "../phonebooks/book.ts";
import type { Batch } from "../storage/batch.ts";
import type { Database } from "../storage/database.ts";
import { OTHER_NAMES, versionCounters } from "../storage/schema/releases.ts";

/** A name's version numbers, as they were read. */
export interface Counter {
  key: string;
  /** The highest that the name has used or skipped. */
  lastVersion: number;
  /** After a restore, a name that is new here may have had releases that were lost, so it has numbers to skip. */
  toSkip: number;
}

async function lastVersionOf(db: Database, key: string): Promise<number> {
  const [counter] = await db.select().from(versionCounters).where(eq(versionCounters.key, key));
  return counter?.lastVersion ?? 0;
}

export async function readCounter(db: Database, { key }: Book): Promise<Counter> {
  const lastVersion = await lastVersionOf(db, key);
  return { key, lastVersion, toSkip: lastVersion === 0 ? await lastVersionOf(db, OTHER_NAMES) : 0 };
}

export function nextVersion({ lastVersion, toSkip }: Counter): number {
  return lastVersion + toSkip + 1;
}

function counterIs(key: string, lastVersion: number): SQL {
  return sql`coalesce((select ${versionCounters.lastVersion} from ${versionCounters} where ${eq(versionCounters.key, key)}), 0) = ${lastVersion}`;
}

/** Uses the numbers up to `to`. The batch fails if the counter has moved since it was read. */
export function moveCounter(db: Database, batch: Batch, { key, lastVersion, toSkip }: Counter, to: number): void {
  batch.require(counterIs(key, lastVersion));
  if (lastVersion === 0) batch.require(counterIs(OTHER_NAMES, toSkip));
  batch.add(
    db
      .insert(versionCounters)
      .values({ key, lastVersion: to })
      .onConflictDoUpdate({ target: versionCounters.key, set: { lastVersion: to } }),
  );
}
