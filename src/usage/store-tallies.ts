import { and, eq, getTableColumns, gte, type SQL, sql } from "drizzle-orm";
import { USAGE_DAYS_KEPT } from "../api/limits.ts";
import { Batch } from "../storage/batch.ts";
import type { Database } from "../storage/database.ts";
import { phonebooks } from "../storage/schema/phonebooks.ts";
import { usageCallers, usageDays, usageServerDays, usageTotals, usageVersions } from "../storage/schema/usage.ts";
import { DAY_MS, dayOf } from "./days.ts";
import { addRankings, fromStored, type StoredRankings, toStored } from "./ranking.ts";
import { COUNT_NAMES, type Report, trimCallers, trimUnknown } from "./tally.ts";

const COLUMNS = COUNT_NAMES.map((name) => `"${getTableColumns(usageTotals)[name].name}"`);
const columns = sql.raw(COLUMNS.join(", "));
const values = sql.raw(COUNT_NAMES.map((name) => `value ->> '${name}'`).join(", "));
const sums = sql.raw(COLUMNS.map((column) => `${column} = ${column} + excluded.${column}`).join(", "));

/** The join drops the names that are no book's. */
function ofBooks(rows: SQL): SQL {
  return sql`${rows} cross join ${phonebooks} where ${phonebooks.key} = value ->> 'key'`;
}

export type ServerDay = typeof usageServerDays.$inferSelect;

/** The rows that a write must read first, since they hold JSON that it adds to. */
export interface Stored {
  today: ServerDay;
  days: ServerDay[];
  callers: Map<string, StoredRankings>;
  nextWriteAt: number;
}

const newDay = (day: string): ServerDay => ({
  day,
  revision: 0,
  reports: 0,
  sampling: 1,
  nextWriteAt: 0,
  unknownNames: [],
});

export async function readStored(db: Database, firstDayNumber: number, now: number): Promise<Stored> {
  // From the day before, which has the last write if today has none.
  const days = await db
    .select()
    .from(usageServerDays)
    .where(gte(usageServerDays.day, dayOf(firstDayNumber * DAY_MS, 1)));
  const callers = await db
    .select({ key: phonebooks.key, day: usageCallers.day, rankings: usageCallers.rankings })
    .from(phonebooks)
    .crossJoin(usageCallers)
    .where(and(eq(usageCallers.phonebookId, phonebooks.id), gte(usageCallers.day, dayOf(firstDayNumber * DAY_MS))));
  return {
    today: days.find(({ day }) => day === dayOf(now)) ?? newDay(dayOf(now)),
    days,
    callers: new Map(callers.map(({ key, day, rankings }) => [`${key}/${day}`, rankings])),
    nextWriteAt: Math.max(0, ...days.map(({ nextWriteAt }) => nextWriteAt)),
  };
}

interface Spending extends Pick<ServerDay, "reports" | "sampling"> {
  nextWriteAfter(rowsWritten: number): number;
}

/** The receipt's row is written and later deleted, and a sampled day is in an index. */
const OVERHEAD_ROWS = 3;

/** Adds to the stored figures in one batch, however many books there are. Gives today's row. */
export async function storeReport(
  db: Database,
  report: Report,
  stored: Stored,
  spending: Spending,
): Promise<ServerDay> {
  const { nextWriteAfter, ...spent } = spending;
  const today = { ...stored.today, ...spent };
  const serverDays = new Map([[today.day, today]]);
  const tallies = [...report].flatMap(([dayNumber, { books, unknown }]) => {
    const day = dayOf(dayNumber * DAY_MS);
    if (unknown.size > 0) {
      const row = serverDays.get(day) ?? { ...(stored.days.find((other) => other.day === day) ?? newDay(day)) };
      row.unknownNames = toStored(trimUnknown(addRankings(fromStored(row.unknownNames), unknown)));
      serverDays.set(day, row);
    }
    return Array.from(books, ([key, tally]) => ({ key, day, ...tally }));
  });
  const counts = tallies.map(({ key, day, counts }) => ({ key, day, ...counts }));
  const versions = tallies.flatMap(({ key, day, versions }) =>
    Array.from(versions, ([version, checks]) => ({ key, day, version, checks })),
  );
  const callers = tallies
    .filter(({ callers }) => callers.size > 0)
    .map(({ key, day, callers }) => {
      const sum = addRankings(fromStored(stored.callers.get(`${key}/${day}`)), callers);
      return { key, day, rankings: toStored(trimCallers(sum)) };
    });
  today.nextWriteAt = nextWriteAfter(
    2 * counts.length + versions.length + callers.length + serverDays.size + OVERHEAD_ROWS,
  );
  await Batch.run(db, async (batch) => {
    for (const row of serverDays.values()) {
      const isThisDay = eq(usageServerDays.day, row.day);
      batch.require(sql`coalesce((select revision from ${usageServerDays} where ${isThisDay}), 0) = ${row.revision}`);
      const { day, ...set } = { ...row, revision: row.revision + 1 };
      batch.add(
        db
          .insert(usageServerDays)
          .values({ day, ...set })
          .onConflictDoUpdate({ target: usageServerDays.day, set }),
      );
    }
    const countRows = await batch.rows(counts);
    batch.add(
      sql`insert into ${usageTotals} (phonebook_id, ${columns})
        select id, ${values} from ${ofBooks(countRows)} on conflict do update set ${sums}`,
      sql`insert into ${usageDays} (phonebook_id, day, ${columns})
        select id, value ->> 'day', ${values} from ${ofBooks(countRows)} on conflict do update set ${sums}`,
      sql`insert into ${usageVersions} (phonebook_id, day, version, checks)
        select id, value ->> 'day', value ->> 'version', value ->> 'checks' from ${ofBooks(await batch.rows(versions))}
        on conflict do update set checks = checks + excluded.checks`,
      sql`insert into ${usageCallers} (phonebook_id, day, rankings)
        select id, value ->> 'day', value -> 'rankings' from ${ofBooks(await batch.rows(callers))}
        on conflict do update set rankings = excluded.rankings`,
    );
  });
  return today;
}

/** Naming the books lets SQLite find the old rows by their key, without reading the others. */
export function trimUsage(now: Date): SQL[] {
  const isOld = sql`day <= ${dayOf(now, USAGE_DAYS_KEPT)}`;
  return [
    ...[usageDays, usageVersions, usageCallers].map(
      (table) => sql`delete from ${table} where phonebook_id in (select id from ${phonebooks}) and ${isOld}`,
    ),
    // A sampled day stays, since the totals hold its estimates.
    sql`delete from ${usageServerDays} where ${isOld} and sampling = 1`,
  ];
}
