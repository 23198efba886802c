import { MAX_PHONEBOOK_UPLOAD, MIB } from "../api/limits.ts";
import type { ListOptions } from "../api/list-options.ts";
import { Refusal } from "../api/refusal.ts";
import { FormatError, LimitError } from "../formats/problem.ts";
import type { ProblemCode } from "../formats/problem-codes.ts";
import type { Warning } from "../formats/warnings.ts";
import type { Book } from "../phonebooks/book.ts";
import type { DraftPlan } from "../phonebooks/draft/draft-plan.ts";
import { readDraft } from "../phonebooks/draft/pages.ts";
import { guessPopCount, readListFor } from "../phonebooks/lists/import.ts";
import type { Planner } from "../phonebooks/lists/planner.ts";
import { layoutOf, namelessReading } from "../phonebooks/lists/remembered.ts";
import type { Feed } from "../phonebooks/sources/sources.ts";
import { sha256 } from "../platform/sha256.ts";
import type { Facts } from "../releases/guard.ts";
import type { Context } from "../storage/context.ts";
import type { FeedMemory } from "../storage/schema/rebuilds.ts";
import { type Fetched, fetchFeed, type SourceEnv, type Validators } from "./fetch-feed.ts";
import { firstProblems } from "./problems.ts";
import { Setback } from "./setback.ts";

/** A Worker has six connections, and a fetch that waited for one would spend its time limit waiting. */
const FETCHES_AT_ONCE = 5;
/** All of a book's feeds arrive before any is read, so that a slow carrier holds up no other large work. */
const MAX_BYTES_IN_ALL = 2 * MAX_PHONEBOOK_UPLOAD;

/** One feed's way through a rebuild. With neither `read` nor `setback` at the end, it had not changed. */
export interface FeedRun extends Fetched {
  feed: Feed;
  /** The options that it was read with. */
  reading?: ListOptions;
  read?: Pick<FeedMemory, "columns" | "filled" | "layout"> & {
    skipped: number;
    warnings: Warning[];
    /** Hashes of the list's risks. */
    risks: string[];
    /** The first of those that would hold it, if they are new. */
    holding: Warning[];
  };
  /** Until the draft's change is worked out. */
  plan?: DraftPlan;
  counts?: { added: number; changed: number; removed: number };
  setback?: Setback;
  /** By number: the POPs with which the list would give callers a withdrawn number. */
  revived?: Facts["revived"];
}

/** The validators of the list that the draft agrees with, if nothing else has changed the book since. */
export function knownValidators(book: Book, { memory, knownRisks }: Feed): Validators | undefined {
  return knownRisks && memory?.copy?.revision === book.revision ? memory.copy : undefined;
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
      Object.assign(
        run,
        await fetchFeed(
          { url: run.feed.url, headers: run.feed.headers, known: knownValidators(book, run.feed), reserve },
          env,
        ),
      );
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

/** These show only beside the draft. After a whole list the next one mends them, but a notice comes once. */
const RISKS_OF_A_NOTICE: string[] = ["unread-number", "old-number-stays"] satisfies ProblemCode[];

const hashOfRisk = (key: string): string => sha256(key).slice(0, 16);

/** Its risks that no person has accepted. A feed from before lists had risks has none the first time. */
export function newRisks({ feed, read }: FeedRun): string[] {
  const known = new Set(feed.knownRisks ?? read?.risks);
  return read?.risks.filter((risk) => !known.has(risk)) ?? [];
}

function unreadable(error: FormatError | Refusal, { mayBeSignIn }: FeedRun): Setback {
  if (mayBeSignIn) {
    const message =
      "The feed answers with a page to sign in, and not with a list. Share the file with anyone who has its link, or give the source a password or a header.";
    return new Setback("failed", "source-unreadable", message);
  }
  const cause = error instanceof LimitError ? "source-too-large" : "source-unreadable";
  const problems = error.problems.filter(({ line, message }) => line !== undefined || message !== error.message);
  return new Setback("failed", cause, `The feed cannot be imported. ${error.message}`, { problems });
}

/** Adds a fetched list to the planner, or notes why it cannot be imported. */
export async function planFeed(context: Context, book: Book, planner: Planner, run: FeedRun): Promise<void> {
  const { data, feed } = run;
  if (!data) return;
  run.data = undefined;
  await context.turn.takeForPops(Math.max(book.popCount, guessPopCount([{ data }])));
  const { name: source } = feed;
  // Nobody chose the options of `sourceUrl` when it was set, so one bad row must not stop it for good.
  const reading =
    source === null ? { skipInvalid: true, ...(await namelessReading(book, feed, [{ data }], true)) } : feed.reading;
  run.reading = reading;
  // Nobody can add a column to a carrier's list.
  const guessedCountry = reading.defaultCountry ? undefined : (await readDraft(context.db, book)).soleCountry(source);
  const defaultCountry = reading.defaultCountry ?? guessedCountry;
  try {
    const options = { ...reading, defaultCountry, labelledEncoding: run.labelledEncoding };
    const list = await readListFor(context, book, [{ data }], options);
    if (list.regionsOnly) throw new FormatError("It is a region file, without POPs.");
    run.plan = await planner.add(list, { mode: "replace", source, isFeed: true, skipInvalid: reading.skipInvalid });
    const { added, changed, removed, warnings } = run.plan.report;
    run.counts = { added, changed, removed };
    // A notice has columns of its own, and says nothing of those that the next whole list will have.
    const columns = list.columns && !list.endings ? Object.keys(list.columns) : undefined;
    const codes = new Set(warnings.map(({ code }) => code));
    const ofNotice = warnings.filter(
      ({ code, text }) => list.endings && text === undefined && RISKS_OF_A_NOTICE.includes(code),
    );
    const risks = [...list.risks, ...ofNotice.map((risk) => [risk.message, risk] as const)]
      .filter(([, { code }]) => codes.has(code))
      .map(([key, risk]) => [hashOfRisk(key), risk] as const);
    const known = new Set(feed.knownRisks);
    run.read = {
      columns,
      filled: columns && list.filled,
      layout: layoutOf(list.titles),
      skipped: list.skipped?.length ?? 0,
      warnings,
      risks: risks.map(([hash]) => hash),
      holding: firstProblems(risks.filter(([hash]) => !known.has(hash)).map(([, risk]) => risk)),
    };
    // With POPs in two countries the next rebuild has no country to guess, so it must read the list again and report that.
    const isAbroad = ({ country }: { country?: number }): boolean => country !== guessedCountry;
    if (guessedCountry && !list.columns?.country && list.rows.some(isAbroad)) run.validators = undefined;
  } catch (error) {
    if (error instanceof FormatError || (error instanceof Refusal && error.status < 500))
      run.setback = unreadable(error, run);
    else throw error;
  }
}
