import { sql } from "drizzle-orm";
import type { Compression } from "../../formats/cab/index.ts";
import { logError, logEvent } from "../../platform/log.ts";
import { FULL } from "../../releases/build-package.ts";
import { findRelease } from "../../releases/history.ts";
import { buildFromHistory, keepPackage, readObject } from "../../releases/package-store.ts";
import type { Context } from "../../storage/context.ts";
import type { Database } from "../../storage/database.ts";
import { StoreError } from "../../storage/object-store.ts";
import { phonebooks } from "../../storage/schema/phonebooks.ts";
import { packages } from "../../storage/schema/releases.ts";

const MAX_PACKAGES = 25;
/** Bounds the CPU time if every package of a slice has to be built. */
const MAX_POPS = 100_000;
/** A build takes about seven of an invocation's 50 queries, and a few more if its book is large. */
const BUILDS_AT_A_TIME = 4;

export interface CurrentPackage {
  id: number;
  name: string;
  version: number;
  compression: Compression;
  popCount: number;
  base: number;
  hash: string | null;
}

/** Each book's full package, which may lack a record, and its recorded deltas. The cursor is a book's id and a base. */
function listCurrentPackages(db: Database, cursor: string): Promise<CurrentPackage[]> {
  const [id = -1, base = 0] = cursor ? cursor.split("/").map(Number) : [];
  const book = sql`id, name, book.version, book.compression, pop_count as popCount`;
  const isCurrent = sql`phonebook_id = id and kept.version = book.version and kept.compression = book.compression`;
  return db.all(sql`select * from (
      select ${book}, ${FULL} as base, hash from ${phonebooks} as book
        left join ${packages} as kept on ${isCurrent} and base = ${FULL} where book.version > 0
      union all
      select ${book}, base, hash from ${phonebooks} as book
        cross join ${packages} as kept on ${isCurrent} and base > ${FULL}
    ) where (id, base) > (${id}, ${base}) order by id, base limit ${MAX_PACKAGES + 1}`);
}

async function repair(context: Context, current: CurrentPackage): Promise<void> {
  const { id, name, version, compression, base } = current;
  const release = await findRelease(context.db, id, version);
  if (!release) return;
  const recipe = { bookName: name, release, compression };
  await context.turn.takeForPops(current.popCount);
  await keepPackage(context, recipe, await buildFromHistory(context.db, recipe, base));
  logEvent("package-repaired", { phonebook: name, version, base });
}

/** Builds those that are missing or damaged, so that no client has to wait for that. Gives the ones left for another invocation. */
export async function repairSome(context: Context, toCheck: CurrentPackage[]): Promise<CurrentPackage[]> {
  let builds = 0;
  for (const [position, current] of toCheck.entries()) {
    if (builds === BUILDS_AT_A_TIME) return toCheck.slice(position);
    try {
      if (current.hash && (await readObject(context.store, current.hash))) continue;
      builds++;
      await repair(context, current);
    } catch (error) {
      logError("package-not-repaired", error, { phonebook: current.name });
      // A store that is down would keep each of the others waiting too.
      if (error instanceof StoreError) break;
    }
  }
  return [];
}

/** The current packages that one trigger checks. */
export async function findPackagesToCheck(
  context: Context,
  cursor: string,
): Promise<{ next?: string; slice: CurrentPackage[] }> {
  const found = await listCurrentPackages(context.db, cursor);
  let pops = 0;
  const slice = found.slice(0, MAX_PACKAGES).filter(({ popCount }, position) => {
    pops += popCount;
    return position === 0 || pops <= MAX_POPS;
  });
  const last = slice.length < found.length ? slice.at(-1) : undefined;
  return { next: last && `${last.id}/${last.base}`, slice };
}
