import { and, eq, inArray, isNotNull, isNull, lt, type SQLWrapper, sql } from "drizzle-orm";
import { noticeEntries } from "../releases/notice.ts";
import type { Context } from "../storage/context.ts";
import { phonebooks } from "../storage/schema/phonebooks.ts";
import { rebuilds } from "../storage/schema/rebuilds.ts";

/** Cloudflare ends a scheduled invocation after 15 minutes. */
const MAX_RUN_MS = 16 * 60_000;
const MESSAGE =
  "The rebuild never finished: the server stopped, lost its database, or reached its CPU or memory limit.";

/**
 * The statements that record the runs which never ended as failed. The last changes one row for each. A scheduled run
 * is made up, unless the run before it ended so too.
 */
export function failInterruptedRuns(context: Context): SQLWrapper[] {
  const { db, now } = context;
  const isAbandoned = and(
    isNull(rebuilds.outcome),
    lt(rebuilds.startedAt, new Date(now.getTime() - MAX_RUN_MS).toISOString()),
  );
  const isWorthRepeating = sql`coalesce((
    select other.id < rebuilds.id and other.outcome is not null and other.cause is not 'interrupted'
    from ${rebuilds} as other where other.phonebook_id = rebuilds.phonebook_id and other.id <> rebuilds.id
    order by other.id desc limit 1), true)`;
  const toRepeat = db
    .select({ id: rebuilds.phonebookId })
    .from(rebuilds)
    .where(and(isAbandoned, eq(rebuilds.trigger, "schedule"), isWorthRepeating));
  const toReport = sql`select json_object('phonebook', ${phonebooks.name}, 'rebuild', ${rebuilds.id}, 'source', null,
    'cause', 'interrupted', 'message', ${MESSAGE}) as data
    from ${rebuilds} cross join ${phonebooks} on ${phonebooks.id} = ${rebuilds.phonebookId} where ${isAbandoned}`;
  return [
    noticeEntries(context, "rebuild.failed", toReport),
    db
      .update(phonebooks)
      .set({ nextRebuildAt: sql`min(${phonebooks.nextRebuildAt}, ${now.toISOString()})` })
      .where(and(inArray(phonebooks.id, toRepeat), isNotNull(phonebooks.schedule))),
    db.update(rebuilds).set({ outcome: "failed", cause: "interrupted", message: MESSAGE }).where(isAbandoned),
  ];
}
