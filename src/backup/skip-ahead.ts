import { type SQL, sql } from "drizzle-orm";
import type { Numbering } from "../api/backup.ts";
import { MAX_VERSION } from "../api/limits.ts";
import { Batch } from "../storage/batch.ts";
import { auditEntry, type Context } from "../storage/context.ts";
import { phonebooks } from "../storage/schema/phonebooks.ts";
import { OTHER_NAMES, versionCounters } from "../storage/schema/releases.ts";

const lastVersionOf = (key: SQL | string): SQL =>
  sql`(select last_version from ${versionCounters} where ${versionCounters.key} = ${key})`;

/**
 * Raises every name's counter, deleted books' too. Books that were first published in the lost time have left no
 * trace of their names, so the counter for all other names rises as well. Gives the `Numbering` as JSON.
 */
export function addSkip(batch: Batch, by: number): SQL {
  if (by > 0) {
    batch.add(
      sql`insert or ignore into ${versionCounters} (key, last_version) values (${OTHER_NAMES}, 0)`,
      sql`update ${versionCounters} set last_version = min(last_version + ${by}, ${MAX_VERSION})`,
    );
  }
  const others = lastVersionOf(OTHER_NAMES);
  const next = sql`coalesce(${lastVersionOf(sql`book.key`)}, ${others}, 0) + 1`;
  const books = sql`select json_group_array(json_object('name', name, 'version', version, 'nextVersion', ${next}))
    from (select * from ${phonebooks} order by key) as book`;
  return sql`json_object('skipped', cast(${by} as integer), 'phonebooks', json((${books})),
    'firstVersion', coalesce(${others}, 0) + 1)`;
}

export function skipAhead(context: Context, by: number): Promise<Numbering> {
  return Batch.ask(context.db, (batch) => {
    batch.add(auditEntry(context, { action: "versions.skip", details: { by } }));
    return addSkip(batch, by);
  });
}
