import type { ChangeCounts } from "../api/drafts.ts";
import { parseEntry } from "../formats/phonebook/entry.ts";
import { hasFlag } from "../formats/phonebook/flags.ts";
import type { Problem } from "../formats/problem.ts";
import type { Book } from "../phonebooks/book.ts";
import type { Context } from "../storage/context.ts";
import { countChanges } from "./compare.ts";
import { type Facts, guard, warningLimits } from "./guard.ts";
import { compareWithHistory, deltaBases, type RecentChanges, requireRelease } from "./history.ts";
import { type Loss, LossCounter } from "./losses.ts";
import { type EarlierLines, earlierLines, emptySnapshot, hasSameRegions, type Snapshot, signsOn } from "./snapshot.ts";

const PREBUILT_DELTAS = 5;

/** New content for a book, compared with its current release. */
export interface ReleasePlan {
  book: Book;
  snapshot: Snapshot;
  earlier: EarlierLines;
  /** For the deltas that are built with the release. */
  recent: RecentChanges;
  counts: ChangeCounts;
  /** For the guard. */
  facts: Facts;
  isUnchanged: boolean;
  /** Whether any POP has come to another source, which alone makes no release. */
  hasNewSources: boolean;
}

function countLosses(current: Snapshot, next: Snapshot, earlier: EarlierLines): Loss[] {
  if (earlier.size === 0) return [];
  const counter = new LossCounter();
  for (const [index, line] of current.lines) {
    const entry = parseEntry(line);
    if (!hasFlag(entry.flags, "signOn")) continue;
    const source = next.sources?.get(index) ?? current.sources?.get(index) ?? null;
    counter.had(source);
    if (earlier.has(index)) counter.mayLose(source, entry, !next.lines.has(index));
  }
  for (const line of next.lines.values()) {
    if (!counter.isAnyAtRisk) break;
    const entry = parseEntry(line);
    if (hasFlag(entry.flags, "signOn")) counter.stillOffers(entry);
  }
  return counter.bySource();
}

function hasSameSources({ sources: these = new Map() }: Snapshot, { sources: those = new Map() }: Snapshot): boolean {
  return these.size === those.size && these.entries().every(([index, source]) => those.get(index) === source);
}

async function loadCurrent(
  { db, turn }: Context,
  book: Book,
  next: Snapshot,
): Promise<{ current: Snapshot; recent: RecentChanges }> {
  if (book.version === 0) return { current: emptySnapshot(), recent: { bases: [], since: () => new Map() } };
  const release = await requireRelease(db, book, book.version);
  await turn.takeForPops(release.popCount);
  return compareWithHistory(db, release, await deltaBases(db, book, PREBUILT_DELTAS), next);
}

export async function planRelease(context: Context, book: Book, snapshot: Snapshot): Promise<ReleasePlan> {
  const { current, recent } = await loadCurrent(context, book, snapshot);
  const earlier = earlierLines(current, snapshot);
  return {
    book,
    snapshot,
    earlier,
    recent,
    counts: countChanges(current, snapshot),
    facts: {
      losses: countLosses(current, snapshot, earlier),
      popsBefore: current.lines.size,
      popsAfter: snapshot.lines.size,
      isAnyDialable: snapshot.lines.values().some(signsOn),
    },
    isUnchanged: book.version > 0 && earlier.size === 0 && hasSameRegions(current, snapshot),
    hasNewSources: !hasSameSources(current, snapshot),
  };
}

/** What would hold a rebuild only warns a person. */
export function lossWarnings({ book, facts }: ReleasePlan): Problem[] {
  return guard(facts, warningLimits(book)).map(({ message }) => ({ message }));
}
