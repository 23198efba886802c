// No Windows client could be tried, so real callers must show whether they can apply Dialbook's packages.

import { and, gte, inArray } from "drizzle-orm";
import type { Evidence, Ranked } from "../api/usage.ts";
import type { Book } from "../phonebooks/book.ts";
import type { Context } from "../storage/context.ts";
import { usageCallers } from "../storage/schema/usage.ts";
import { dayOf } from "./days.ts";
import { addRankings, fromStored, OTHERS, type Ranking, type Rankings, rankingOf, trim } from "./ranking.ts";
import { type ByBook, idsOf, readSampledDays, unwritten } from "./stats.ts";
import type { Report } from "./tally.ts";

/** A caller shows its new number only when it next dials in, so the warning waits for this many packages and days. */
const WARN_AFTER_PACKAGES = 10;
const WARN_AFTER_DAYS = 2;
const SHOWN = 10;

interface Day {
  day: string;
  callers: Rankings;
}

export function toRanked(ranking: Ranking): Ranked {
  trim(ranking, SHOWN);
  return Array.from(ranking, ([text, checks]) => ({ value: text === OTHERS ? null : text, checks })).sort(
    (a, b) => Number(a.value === null) - Number(b.value === null) || b.checks - a.checks,
  );
}

/** Oldest day first. The versions that were folded together are left out. */
function versionsIn(days: Day[], name: "held" | "sent"): { day: string; version: number; count: number }[] {
  return days
    .toSorted((a, b) => a.day.localeCompare(b.day))
    .flatMap(({ day, callers }) =>
      Array.from(callers.get(name) ?? [], ([text, count]) => ({ day, version: Number(text), count })),
    )
    .filter(({ version }) => version > 0);
}

const sumOf = (parts: { count: number }[]): number => parts.reduce((sum, { count }) => sum + count, 0);
const plural = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

function judge(
  { applied, unconfirmed }: Pick<Evidence, "applied" | "unconfirmed">,
  now: Date,
): Pick<Evidence, "state" | "message"> {
  const sent = unconfirmed && `${plural(unconfirmed.packages, "package")} went out since ${unconfirmed.since}`;
  if (unconfirmed && unconfirmed.packages >= WARN_AFTER_PACKAGES && unconfirmed.since <= dayOf(now, WARN_AFTER_DAYS)) {
    const message = `${sent}, and no caller has come back with the new number. Callers may be unable to apply them: try one client by hand.`;
    return { state: "not-applied", message };
  }
  if (applied) {
    const { version, checks, lastSeen } = applied;
    const seen = `${plural(checks, "check")}, the last on ${lastSeen}`;
    return {
      state: "applied",
      message: `Callers apply Dialbook's packages: they reported version ${version}, which only Dialbook has published (${seen}).`,
    };
  }
  if (sent)
    return {
      state: "waiting",
      message: `${sent}. A caller that applied one will report its number when it next dials in.`,
    };
  return {
    state: "none",
    message:
      "No caller has reported a version that only Dialbook has published yet. Dialbook's own commands do not count.",
  };
}

function weigh(days: Day[], adopted: number, now: Date): Evidence {
  const held = versionsIn(days, "held");
  const newest = held.reduce((most, { version }) => Math.max(most, version), 0);
  const ofNewest = held.filter(({ version }) => version === newest);
  const lastSeen = ofNewest.at(-1)?.day;
  // The old server gave out an adopted number, and the ones below it, too.
  const applied = lastSeen && newest > adopted ? { version: newest, checks: sumOf(ofNewest), lastSeen } : null;
  const sent = versionsIn(days, "sent").filter(({ version }) => version > newest);
  const unconfirmed = sent[0] ? { packages: sumOf(sent), since: sent[0].day } : null;
  const sum = days.reduce((all, { callers }) => addRankings(all, callers), new Map() as Rankings);
  const ranked = (trait: string): Ranked => toRanked(rankingOf(sum, trait));
  const traits = { cmver: ranked("cmver"), osver: ranked("osver"), lcid: ranked("lcid") };
  return { ...judge({ applied, unconfirmed }, now), applied, unconfirmed, ...traits };
}

export async function readEvidence(
  { db, now }: Context,
  books: Book[],
  dayCount: number,
  pending: Report,
): Promise<ByBook<Evidence>> {
  const since = dayOf(now, dayCount - 1);
  const [rows, sampled] = await Promise.all([
    db
      .select()
      .from(usageCallers)
      .where(and(inArray(usageCallers.phonebookId, idsOf(books)), gte(usageCallers.day, since))),
    readSampledDays(db),
  ]);
  const byBook = Map.groupBy(rows, (row) => row.phonebookId);
  const isSampled = [...sampled].some((day) => day >= since);
  return (book) => {
    const stored = (byBook.get(book.id) ?? []).map(({ day, rankings }) => ({ day, callers: fromStored(rankings) }));
    const evidence = weigh([...stored, ...unwritten(pending, book, since)], book.firstDeltaBase, now);
    return { ...evidence, ...(isSampled && { sampled: true }) };
  };
}
