import type { Counters } from "../api/usage.ts";
import { addRankings, type Rankings, trimRankings } from "./ranking.ts";

export type Counts = Omit<Counters, "total">;

/** Stands for every reported version that is no release, so that made-up numbers add no rows. */
export const OTHER_VERSION = -1;

export const NO_COUNTS: Readonly<Counts> = { upToDate: 0, delta: 0, full: 0, errors: 0, bytesSent: 0, bytesSaved: 0 };
export const COUNT_NAMES = Object.keys(NO_COUNTS) as (keyof Counts)[];

/** What callers say of their systems. */
export const TRAITS = ["cmver", "osver", "lcid"] as const;

/** A failed check may name no book at all, so only this many names wait in memory on its account. */
const MAX_UNPROVEN_NAMES = 1000;

export const trimCallers = (callers: Rankings): Rankings => trimRankings(callers, Number.POSITIVE_INFINITY, 30);
export const trimUnknown = (unknown: Rankings): Rankings => trimRankings(unknown, 50, 8);

/** One book's checks on one day. */
export interface Tally {
  counts: Counts;
  versions: Map<number, number>;
  /** Without Dialbook's own commands: the `TRAITS`, the releases that callers `held`, and those that they were `sent`. */
  callers: Rankings;
}

export interface DayTally {
  /** By the name in lower case. */
  books: Map<string, Tally>;
  /** The names that are no book, each with the versions reported. */
  unknown: Rankings;
}

/** Checks that are not stored yet, by days since 1970. Plain values, since they pass from the edge to the object. */
export type Report = Map<number, DayTally>;

export function dayTallyOf(report: Report, dayNumber: number): DayTally {
  let day = report.get(dayNumber);
  if (!day) {
    day = { books: new Map(), unknown: new Map() };
    report.set(dayNumber, day);
  }
  return day;
}

/** A name that has been served `isProven` to be a book. Any other gets a tally that is thrown away if there is no room. */
export function tallyOf({ books }: DayTally, key: string, isProven: boolean): Tally {
  let tally = books.get(key);
  if (!tally) {
    tally = { counts: { ...NO_COUNTS }, versions: new Map(), callers: new Map() };
    if (isProven || books.size < MAX_UNPROVEN_NAMES) books.set(key, tally);
  }
  return tally;
}

export function trimReport(report: Report): Report {
  for (const { books, unknown } of report.values()) {
    trimUnknown(unknown);
    for (const { callers } of books.values()) trimCallers(callers);
  }
  return report;
}

/** A sampled report stands for `weight` like it. */
export function addReport(into: Report, from: Report, weight = 1): Report {
  for (const [dayNumber, { books, unknown }] of from) {
    const day = dayTallyOf(into, dayNumber);
    addRankings(day.unknown, unknown, weight);
    for (const [key, added] of books) {
      const { counts, versions, callers } = tallyOf(day, key, added.versions.size > 0);
      for (const name of COUNT_NAMES) counts[name] += added.counts[name] * weight;
      for (const [version, checks] of added.versions)
        versions.set(version, (versions.get(version) ?? 0) + checks * weight);
      addRankings(callers, added.callers, weight);
    }
  }
  return trimReport(into);
}
