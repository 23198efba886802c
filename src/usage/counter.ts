import { logError } from "../platform/log.ts";
import { FULL } from "../releases/build-package.ts";
import { isKnownRelease } from "../releases/serving/served-book.ts";
import type { Update } from "../releases/serving/update-server.ts";
import { DAY_MS } from "./days.ts";
import { rank, rankingOf } from "./ranking.ts";
import { addReport, dayTallyOf, OTHER_VERSION, type Report, TRAITS, tallyOf, trimReport } from "./tally.ts";

const FLUSH_DELAY_MS = 5000;
/** A flush that is this late went down with its request, and the next check plans another. */
const FLUSH_OVERDUE_MS = 2000;
/** Bounds the memory that callers' texts take between two flushes. */
const CHECKS_BETWEEN_TRIMS = 1000;

/** An update check, as far as it is counted. */
export interface Check {
  /** The name in lower case. */
  key: string;
  version: number;
  at: number;
  /** Undefined for Dialbook's own commands, which are evidence of nothing. */
  traits: Record<(typeof TRAITS)[number], string | undefined> | undefined;
}

export interface Reporter {
  waitUntil(work: Promise<unknown>): void;
  /** Hands counts to the object, and gives the sampling that it asks for. */
  report(report: Report): Promise<number>;
}

/** Counts update checks in one isolate's memory, and reports them to the object a few seconds later. */
export class UsageCounter {
  /** A report of this many checks is always sent. A smaller one is sent by chance, and then stands for those that were not. */
  sampling = 1;
  readonly #flushDelayMs: number | null;
  #pending: Report = new Map();
  #checks = 0;
  #flushPlannedUntil = 0;

  /** Without a delay, counts wait until `flush` is called. */
  constructor(flushDelayMs: number | null = FLUSH_DELAY_MS) {
    this.#flushDelayMs = flushDelayMs;
  }

  countUpdate(reporter: Reporter, check: Check, { book, kind, bytes }: Update): void {
    const { counts, versions, callers } = tallyOf(this.#dayOf(reporter, check), check.key, true);
    counts[kind === "up-to-date" ? "upToDate" : kind]++;
    counts.bytesSent += bytes.length;
    if (kind === "delta") counts.bytesSaved += (book.current.records.get(FULL)?.size ?? bytes.length) - bytes.length;
    const version = check.version === 0 || isKnownRelease(book, check.version) ? check.version : OTHER_VERSION;
    versions.set(version, (versions.get(version) ?? 0) + 1);
    if (!check.traits) return;
    if (version > 0) rank(rankingOf(callers, "held"), String(version), 1);
    if (kind !== "up-to-date") rank(rankingOf(callers, "sent"), String(book.version), 1);
    for (const trait of TRAITS) {
      const text = check.traits[trait];
      if (text !== undefined) rank(rankingOf(callers, trait), text, 1);
    }
  }

  countError(reporter: Reporter, check: Check): void {
    tallyOf(this.#dayOf(reporter, check), check.key, false).counts.errors++;
  }

  countUnknown(reporter: Reporter, check: Check): void {
    if (check.traits) rank(rankingOf(this.#dayOf(reporter, check).unknown, check.key), String(check.version), 1);
  }

  /** Never fails: counts that cannot be reported wait for the next flush. */
  async flush(reporter: Reporter): Promise<void> {
    const [pending, checks] = [this.#pending, this.#checks];
    if (checks === 0) return;
    [this.#pending, this.#checks] = [new Map(), 0];
    const weight = Math.ceil(this.sampling / checks);
    if (Math.random() * weight >= 1) return;
    try {
      this.sampling = await reporter.report(addReport(new Map(), pending, weight));
    } catch (error) {
      logError("usage-not-stored", error);
      addReport(this.#pending, pending, weight);
      this.#checks += checks * weight;
    }
  }

  #dayOf(reporter: Reporter, { at }: Check): ReturnType<typeof dayTallyOf> {
    if (++this.#checks % CHECKS_BETWEEN_TRIMS === 0) trimReport(this.#pending);
    this.#planFlush(reporter, at);
    return dayTallyOf(this.#pending, Math.floor(at / DAY_MS));
  }

  /** A Worker has no timer of its own, so the first check of each window carries the flush, after its answer. */
  #planFlush(reporter: Reporter, now: number): void {
    const delay = this.#flushDelayMs;
    if (now < this.#flushPlannedUntil || delay === null) return;
    this.#flushPlannedUntil = now + delay + FLUSH_OVERDUE_MS;
    reporter.waitUntil(
      new Promise((resume) => setTimeout(resume, delay)).then(() => {
        this.#flushPlannedUntil = 0;
        return this.flush(reporter);
      }),
    );
  }
}
