import type { ChangeCounts } from "../api/drafts.ts";
import { NumberSet } from "../formats/numbers/index.ts";
import { blockedNumbers } from "../phonebooks/blocked.ts";
import type { Book } from "../phonebooks/book.ts";
import { withdrawnNumbers } from "../phonebooks/history/withdrawn.ts";
import type { Context } from "../storage/context.ts";
import { Comparison } from "./comparison.ts";
import type { Facts } from "./guard.ts";
import { compareWithHistory, deltaBases, outlineOf, type RecentChanges, requireRelease } from "./history.ts";
import {
  type EarlierLines,
  emptySnapshot,
  hasSameRegions,
  type Outline,
  removeBlocked,
  type Snapshot,
} from "./snapshot.ts";

const PREBUILT_DELTAS = 5;
const NO_HISTORY: RecentChanges = { bases: [], since: () => new Map() };

/** New content for a book, compared with its current release. */
export interface ReleasePlan {
  book: Book;
  /** Without the blocked numbers. */
  snapshot: Snapshot;
  blocked: NumberSet;
  /** The indexes of the POPs that were left out for them. */
  leftOut: number[];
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

function hasSameSources({ sources: these = new Map() }: Outline, { sources: those = new Map() }: Outline): boolean {
  return these.size === those.size && these.entries().every(([index, source]) => those.get(index) === source);
}

export async function planRelease(
  { db, turn }: Context,
  book: Book,
  snapshot: Snapshot,
  alsoBlocked?: string,
): Promise<ReleasePlan> {
  const release = book.version > 0 ? await requireRelease(db, book, book.version) : undefined;
  const current = release ? outlineOf(release) : emptySnapshot();
  const stored = await blockedNumbers(db, book);
  const blocked = alsoBlocked ? new NumberSet([...stored.keys, alsoBlocked]) : stored;
  const leftOut = removeBlocked(snapshot, blocked);
  const comparison = new Comparison(current, snapshot, { blocked, withdrawn: await withdrawnNumbers(db, book) });
  let recent = NO_HISTORY;
  if (release) {
    await turn.takeForPops(release.popCount);
    const bases = await deltaBases(db, book, PREBUILT_DELTAS);
    recent = await compareWithHistory(db, release, bases, snapshot, comparison);
  }
  const { earlier, counts, facts } = comparison.conclude();
  const isUnchanged = release !== undefined && earlier.size === 0 && hasSameRegions(current, snapshot);
  return {
    book,
    snapshot,
    blocked,
    leftOut,
    earlier,
    recent,
    counts,
    facts,
    isUnchanged,
    hasNewSources: !hasSameSources(current, snapshot),
  };
}
