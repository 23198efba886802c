import { MAX_PHONEBOOK_UPLOAD, MIB } from "../api/limits.ts";
import { Refusal } from "../api/refusal.ts";
import { FormatError, LimitError } from "../formats/problem.ts";
import type { Warning } from "../formats/warnings.ts";
import type { Book } from "../phonebooks/book.ts";
import type { DraftPlan } from "../phonebooks/draft/draft-plan.ts";
import { readDraft } from "../phonebooks/draft/pages.ts";
import { readListFor } from "../phonebooks/lists/import.ts";
import type { Planner } from "../phonebooks/lists/planner.ts";
import type { Feed } from "../phonebooks/sources/sources.ts";
import type { Facts } from "../releases/guard.ts";
import type { Context } from "../storage/context.ts";
import { fetchFeed, type Marks, type SourceEnv } from "./fetch-feed.ts";
import { Setback } from "./setback.ts";

/** A Worker has six connections, and a fetch that waited for one would spend its time limit waiting. */
const FETCHES_AT_ONCE = 5;
/** All of a book's feeds arrive before any is read, so that a slow carrier holds up no other large work. */
const MAX_BYTES_IN_ALL = 2 * MAX_PHONEBOOK_UPLOAD;

/** One feed's way through a rebuild. With neither `read` nor `setback` at the end, it had not changed. */
export interface FeedRun {
  feed: Feed;
  /** Absent if the next rebuild must read the list again, changed or not. */
  marks?: Marks;
  /** Until it is read. */
  data?: Uint8Array;
  read?: { columns?: string[]; filled?: Record<string, number>; skipped: number; warnings: Warning[] };
  /** Until the draft's change is worked out. */
  plan?: DraftPlan;
  counts?: { added: number; changed: number; removed: number };
  setback?: Setback;
  /** By number: the POPs with which the list would give callers a withdrawn number. */
  revived?: Facts["revived"];
}

/** The marks of the list that the draft agrees with, if nothing else has changed the book since. */
export function knownMarks(book: Book, { memory }: Feed): Marks | undefined {
  return memory?.copy?.revision === book.revision ? memory.copy : undefined;
}

export async function fetchFeeds(book: Book, runs: FeedRun[], env: SourceEnv): Promise<void> {
  let bytesHeld = 0;
  const fetchOne = async (run: FeedRun): Promise<void> => {
    let bytes = 0;
    const reserve = (more: number): void => {
      bytes += more;
      bytesHeld += more;
      if (bytesHeld <= MAX_BYTES_IN_ALL) return;
      const message = `The book's feeds are larger than ${MAX_BYTES_IN_ALL / MIB} MiB together.`;
      throw new Setback("failed", "source-too-large", message);
    };
    try {
      Object.assign(run, await fetchFeed({ url: run.feed.url, known: knownMarks(book, run.feed), reserve }, env));
    } catch (error) {
      if (!(error instanceof Setback)) throw error;
      run.setback = error;
    }
    if (!run.data) bytesHeld -= bytes;
  };
  const waiting = runs.values();
  await Promise.all(
    Array.from({ length: FETCHES_AT_ONCE }, async () => {
      for (const run of waiting) await fetchOne(run);
    }),
  );
}

function unreadable(error: FormatError | Refusal): Setback {
  const cause = error instanceof LimitError ? "source-too-large" : "source-unreadable";
  const problems = error.problems.filter(({ line, message }) => line !== undefined || message !== error.message);
  return new Setback("failed", cause, `The feed cannot be imported. ${error.message}`, { problems });
}

/** Adds a fetched list to the planner, or notes why it cannot be imported. */
export async function planFeed(context: Context, book: Book, planner: Planner, run: FeedRun): Promise<void> {
  const { data, feed } = run;
  if (!data) return;
  run.data = undefined;
  await context.turn.takeForPops(book.popCount);
  const { name: source, reading } = feed;
  // Nobody can add a column to a carrier's list.
  const guessedCountry = reading.defaultCountry ? undefined : (await readDraft(context.db, book)).soleCountry(source);
  const defaultCountry = reading.defaultCountry ?? guessedCountry;
  try {
    const options = { ...reading, defaultCountry };
    const list = await readListFor(context, book, [{ data }], options);
    if (list.regionsOnly) throw new FormatError("It is a region file, without POPs.");
    run.plan = await planner.add(list, { mode: "replace", source, isFeed: true, skipInvalid: reading.skipInvalid });
    const { added, changed, removed, warnings } = run.plan.report;
    run.counts = { added, changed, removed };
    const columns = list.columns && Object.keys(list.columns);
    run.read = { columns, filled: list.filled, skipped: list.skipped?.length ?? 0, warnings };
    // With POPs in two countries the next rebuild has no country to guess, so it must read the list again and report that.
    const isAbroad = ({ country }: { country?: number }): boolean => country !== guessedCountry;
    if (guessedCountry && !list.columns?.country && list.rows.some(isAbroad)) run.marks = undefined;
  } catch (error) {
    if (error instanceof FormatError || (error instanceof Refusal && error.status < 500))
      run.setback = unreadable(error);
    else throw error;
  }
}
