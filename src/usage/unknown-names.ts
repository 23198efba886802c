import { gte, inArray } from "drizzle-orm";
import type { UnknownNames } from "../api/usage.ts";
import type { Context } from "../storage/context.ts";
import { listOf } from "../storage/database.ts";
import { phonebooks } from "../storage/schema/phonebooks.ts";
import { usageServerDays } from "../storage/schema/usage.ts";
import { DAY_MS, dayOf } from "./days.ts";
import { toRanked } from "./evidence.ts";
import { addRankings, checksIn, fromStored, OTHERS, type Rankings, rankingOf, trimRankings } from "./ranking.ts";
import type { Report } from "./tally.ts";

const SHOWN = 20;

/** The names that callers ask for most, without those that have become books since. */
export async function readUnknownNames({ db, now }: Context, dayCount: number, pending: Report): Promise<UnknownNames> {
  const since = dayOf(now, dayCount - 1);
  const rows = await db.select().from(usageServerDays).where(gte(usageServerDays.day, since));
  const days = [
    ...rows.map(({ day, unknownNames }) => ({ day, unknown: fromStored(unknownNames) })),
    ...Array.from(pending, ([dayNumber, { unknown }]) => ({ day: dayOf(dayNumber * DAY_MS), unknown })),
  ]
    .filter(({ day }) => day >= since)
    .sort((a, b) => a.day.localeCompare(b.day));
  const names: Rankings = new Map();
  for (const { unknown } of days) addRankings(names, unknown);
  const isAsked = inArray(phonebooks.key, listOf([...names.keys()]));
  for (const { key } of await db.select({ key: phonebooks.key }).from(phonebooks).where(isAsked)) names.delete(key);
  trimRankings(names, SHOWN, Number.POSITIVE_INFINITY);
  const otherChecks = checksIn(rankingOf(names, OTHERS));
  names.delete(OTHERS);
  const items = Array.from(names, ([name, versions]) => ({
    name,
    checks: checksIn(versions),
    lastSeen: days.findLast(({ unknown }) => unknown.has(name))?.day ?? since,
    versions: toRanked(versions),
  }));
  return {
    items: items.sort((a, b) => b.checks - a.checks || a.name.localeCompare(b.name)),
    otherChecks,
    ...(rows.some(({ sampling }) => sampling > 1) && { sampled: true }),
  };
}
