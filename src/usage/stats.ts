import { and, gte, inArray, sql } from "drizzle-orm";
import type { Counters, RecentUsage, ReportedVersion, Stats } from "../api/usage.ts";
import type { Book } from "../phonebooks/book.ts";
import type { Context } from "../storage/context.ts";
import { type Database, listOf } from "../storage/database.ts";
import { usageDays, usageServerDays, usageTotals, usageVersions } from "../storage/schema/usage.ts";
import { DAY_MS, dayOf, lastDays } from "./days.ts";
import type { UsageLedger } from "./ledger.ts";
import { COUNT_NAMES, type Counts, NO_COUNTS, OTHER_VERSION, type Report, type Tally } from "./tally.ts";

const RECENT_DAYS = 7;

/** Gives the figure for any of the books that were read. */
export type ByBook<Figure> = (book: Book) => Figure;

const NOTHING: Report = new Map();

function toCounters(parts: (Counts | undefined)[]): Counters {
  const sum = { ...NO_COUNTS };
  for (const part of parts) for (const name of COUNT_NAMES) sum[name] += part?.[name] ?? 0;
  return { total: sum.upToDate + sum.delta + sum.full + sum.errors, ...sum };
}

export const idsOf = (books: Book[]): ReturnType<typeof listOf> => listOf(books.map((book) => book.id));

/** A book's counts that the object has not written yet, from the day `since` on. */
export function unwritten(pending: Report, book: Book, since = ""): (Tally & { day: string })[] {
  return [...pending].flatMap(([dayNumber, { books }]) => {
    const [day, tally] = [dayOf(dayNumber * DAY_MS), books.get(book.key)];
    return tally && day >= since ? [{ ...tally, day }] : [];
  });
}

export async function readTotals(db: Database, books: Book[], pending = NOTHING): Promise<ByBook<Counters>> {
  const rows = await db
    .select()
    .from(usageTotals)
    .where(inArray(usageTotals.phonebookId, idsOf(books)));
  const byBook = new Map(rows.map((row) => [row.phonebookId, row]));
  return (book) => toCounters([byBook.get(book.id), ...unwritten(pending, book).map(({ counts }) => counts)]);
}

/** The days whose figures are estimates. */
export async function readSampledDays(db: Database): Promise<Set<string>> {
  const rows = await db.select({ day: usageServerDays.day }).from(usageServerDays).where(sql`sampling > 1`);
  return new Set(rows.map(({ day }) => day));
}

async function readDays(
  { db, now }: Context,
  books: Book[],
  count: number,
  pending: Report,
): Promise<ByBook<Stats["days"]>> {
  const isSampled = sql<number>`exists (select 1 from ${usageServerDays} as server
    where server.day = usage_days.day and sampling > 1)`;
  const rows = await db
    .select({ counts: usageDays, isSampled })
    .from(usageDays)
    .where(and(inArray(usageDays.phonebookId, idsOf(books)), gte(usageDays.day, dayOf(now, count - 1))));
  const byBookAndDay = new Map(rows.map(({ counts }) => [`${counts.phonebookId}/${counts.day}`, counts]));
  const sampled = new Set(rows.flatMap(({ counts, isSampled }) => (isSampled ? [counts.day] : [])));
  const days = lastDays(now, count);
  return (book) => {
    const waiting = new Map(unwritten(pending, book).map(({ day, counts }) => [day, counts]));
    return days.map((day) => ({
      day,
      ...toCounters([byBookAndDay.get(`${book.id}/${day}`), waiting.get(day)]),
      ...(sampled.has(day) && { sampled: true }),
    }));
  };
}

export async function readVersions(
  { db, now }: Context,
  books: Book[],
  days: number,
  pending = NOTHING,
): Promise<ByBook<ReportedVersion[]>> {
  const { phonebookId, version, day, checks } = usageVersions;
  const since = dayOf(now, days - 1);
  const rows = await db
    .select({ phonebookId, version, checks: sql<number>`sum(${checks})`, lastSeen: sql<string>`max(${day})` })
    .from(usageVersions)
    .where(and(inArray(phonebookId, idsOf(books)), gte(day, since)))
    .groupBy(phonebookId, version);
  const byBook = Map.groupBy(rows, (row) => row.phonebookId);
  return (book) => {
    const waiting = unwritten(pending, book, since).flatMap(({ day, versions }) =>
      Array.from(versions, ([version, checks]) => ({ version, checks, lastSeen: day })),
    );
    return [...Map.groupBy([...(byBook.get(book.id) ?? []), ...waiting], (row) => row.version)]
      .sort(([a], [b]) => b - a)
      .map(([version, parts]) => ({
        version: version === OTHER_VERSION ? null : version,
        checks: parts.reduce((sum, part) => sum + part.checks, 0),
        lastSeen:
          parts
            .map(({ lastSeen }) => lastSeen)
            .sort()
            .at(-1) ?? since,
      }));
  };
}

export async function readStats(context: Context, book: Book, dayCount: number, pending = NOTHING): Promise<Stats> {
  const [totals, days, versions, sampled] = await Promise.all([
    readTotals(context.db, [book], pending),
    readDays(context, [book], dayCount, pending),
    readVersions(context, [book], dayCount, pending),
    readSampledDays(context.db),
  ]);
  // A sample can miss a book altogether, so a day without a row can be an estimate too.
  const isSampled = (day: string): boolean => sampled.has(day) && day >= book.createdAt.slice(0, 10);
  return {
    ...totals(book),
    ...([...sampled].some(isSampled) && { sampled: true }),
    version: book.version,
    days: days(book).map((day) => (isSampled(day.day) ? { ...day, sampled: true } : day)),
    versions: versions(book),
  };
}

export function readRecentUsage(context: Context, books: Book[], ledger?: UsageLedger): Promise<ByBook<RecentUsage>> {
  async function read(pending: Report): Promise<ByBook<RecentUsage>> {
    const daysOf = await readDays(context, books, RECENT_DAYS, pending);
    return (book) => {
      const days = daysOf(book);
      const sumOf = (name: keyof Counters): number => days.reduce((sum, day) => sum + day[name], 0);
      return {
        total: sumOf("total"),
        errors: sumOf("errors"),
        perDay: days.map((day) => day.total),
        ...(days.some((day) => day.sampled) && { sampled: true }),
      };
    };
  }
  return ledger ? ledger.read(read) : read(NOTHING);
}
