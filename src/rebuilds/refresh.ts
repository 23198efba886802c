import type { Hold } from "../api/rebuilds.ts";
import type { Warning } from "../formats/warnings.ts";
import { type Book, dayIn } from "../phonebooks/book.ts";
import { keepsOverrides } from "../phonebooks/draft/overrides.ts";
import { changesNothing, type DraftChange, withKeptDraft } from "../phonebooks/draft/pages.ts";
import { Planner } from "../phonebooks/lists/planner.ts";
import { type Feed, feedsOf } from "../phonebooks/sources/sources.ts";
import { doubtfulNumbers } from "../releases/doubts.ts";
import { planRelease, type ReleasePlan } from "../releases/release-plan.ts";
import { renderDraft, type Snapshot } from "../releases/snapshot.ts";
import { releaseBehindDraft } from "../releases/unpublished.ts";
import { type Counter, readCounter } from "../releases/version-counter.ts";
import { ConflictError } from "../storage/batch.ts";
import type { Context } from "../storage/context.ts";
import { holdAfterRollback, holdForErasedEdits, unpublishedEdits } from "./edit-holds.ts";
import { newWarnings } from "./feed-results.ts";
import { type FeedRun, fetchFeeds, planFeed } from "./feed-runs.ts";
import type { SourceEnv } from "./fetch-feed.ts";
import { holdFeeds, holdRelease, type Judging } from "./holds.ts";
import { type Setback, toSetback } from "./setback.ts";

/** What a rebuild would do. */
export interface Refresh {
  book: Book;
  /** The feeds that were fetched, and those that an acceptance leaves alone. */
  runs: FeedRun[];
  idleFeeds: Feed[];
  /** What stops the whole rebuild, as against one feed. */
  setback?: Setback;
  change?: DraftChange;
  /** Absent if the draft did not have to be compared with the release. */
  plan?: ReleasePlan;
  /** Set if there is something to publish. */
  counter?: Counter;
  acceptedRelease?: Hold;
  /** Of the numbers that would be published and that no feed's warnings cover. */
  doubts?: Warning[];
}

/** What a person has seen of a held rebuild, and which of it they accept. */
export interface Acceptance {
  runId: number;
  shown: Hold[];
  accepted: Hold[];
}

/** Whether the last rebuild's finding still stands: that the draft publishes as the current release. */
function isSettled({ now }: Context, book: Book): boolean {
  const { settled } = book.rebuildMemory ?? {};
  if (settled?.revision !== book.revision || settled.version !== book.version) return false;
  const today = dayIn(book, now);
  return settled.from <= today && (settled.until === null || today < settled.until);
}

/** Everything that needs the draft, which is read once and let go on return, before packing needs the memory. */
async function applyFeeds(
  outer: Judging,
  runs: FeedRun[],
): Promise<{ change?: DraftChange; snapshot: Snapshot; excused: Set<number> } | undefined> {
  const { context } = outer;
  const book = withKeptDraft(outer.book);
  const release = runs.length > 0 ? await releaseBehindDraft(context, book) : undefined;
  // One feed without overrides is the whole book's truth, so every hand edit is at odds with it.
  if (release && runs.every(({ feed }) => !keepsOverrides(book, feed.name))) throw unpublishedEdits(book);
  const planner = new Planner(context, book);
  for (const run of runs) await planFeed(context, book, planner, run);
  const excused = await holdFeeds({ ...outer, book }, planner, runs);
  for (const run of runs) run.plan = undefined;
  if (runs.length > 0 && runs.every((run) => run.setback)) return undefined;
  const planned = planner.change();
  const change = changesNothing(book, planned) ? undefined : planned;
  if (!change && isSettled(context, book)) return undefined;
  if (change) await holdForErasedEdits(context, book, change, release);
  return { change, excused, snapshot: await renderDraft(context, book, change) };
}

/** A table's numbers are checked as it is read, with their lines. A phonebook file's and hand edits are not. */
function uncheckedChanges(
  { earlier }: ReleasePlan,
  runs: FeedRun[],
  change: DraftChange | undefined,
): Iterable<number> {
  const areAllTables = runs.every(({ read }) => !read || read.columns);
  const checked = new Set(areAllTables ? change?.saved.values().map((pop) => pop.index) : []);
  return earlier.keys().filter((index) => !checked.has(index));
}

/** Works out what a rebuild would do, and stores nothing. It throws only a conflict. */
export async function planRefresh(
  context: Context,
  book: Book,
  env: SourceEnv,
  { isDryRun = false, acceptance }: { isDryRun?: boolean; acceptance?: Acceptance },
): Promise<Refresh> {
  const judging = { context, book, isDryRun, accepted: acceptance?.accepted.map((hold) => hold.fingerprint) ?? [] };
  const fetched: Refresh = { book, runs: [], idleFeeds: [] };
  try {
    holdAfterRollback(book);
    // An acceptance publishes nothing that was not shown, so the other feeds' news waits for the next rebuild.
    const isWanted = ({ name }: Feed): boolean =>
      acceptance?.shown.some(({ kind, source }) => kind === "release" || source === name) ?? true;
    for (const feed of await feedsOf(context.db, book)) {
      if (isWanted(feed)) fetched.runs.push({ feed });
      else fetched.idleFeeds.push(feed);
    }
    await fetchFeeds(book, fetched.runs, env);
    const applied = await applyFeeds(judging, fetched.runs);
    if (!applied) return fetched;
    const plan = await planRelease(context, book, applied.snapshot);
    const doubts = await doubtfulNumbers(plan.snapshot, uncheckedChanges(plan, fetched.runs, applied.change));
    const acceptedRelease = await holdRelease(judging, plan, applied.excused, newWarnings(fetched.runs, doubts));
    const counter = plan.isUnchanged ? undefined : await readCounter(context.db, book);
    return { ...fetched, change: applied.change, plan, counter, acceptedRelease, doubts };
  } catch (error) {
    if (error instanceof ConflictError) throw error;
    return { ...fetched, setback: toSetback(book, error) };
  }
}
