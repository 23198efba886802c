import { logError } from "../platform/log.ts";
import { FULL } from "../releases/build-package.ts";
import type { RequestScope } from "../releases/serving/package-cache.ts";
import type { Update } from "../releases/serving/update-server.ts";
import type { Database } from "../storage/database.ts";
import { DAY_MS } from "./days.ts";
import { storeTallies } from "./store-tallies.ts";
import { COUNT_NAMES, NO_COUNTS, OTHER_VERSION, type Tally } from "./tally.ts";

const FLUSH_DELAY_MS = 5000;
/** A flush that is this late went down with its request, and the next check plans another. */
const FLUSH_OVERDUE_MS = 2000;
/** A failed check may name no book at all, so only this many names wait in memory on its account. */
const MAX_UNPROVEN_NAMES = 1000;

/** Counts update checks in one isolate's memory, and adds them to the database a few seconds later. */
export class UsageCounter {
  readonly #flushDelayMs: number | null;
  /** By day number, then by book. */
  #pending = new Map<number, Map<string, Tally>>();
  #flushPlannedUntil = 0;

  /** Without a delay, counts wait until `flush` is called. */
  constructor(flushDelayMs: number | null = FLUSH_DELAY_MS) {
    this.#flushDelayMs = flushDelayMs;
  }

  countUpdate(scope: RequestScope, key: string, clientVersion: number, { book, kind, bytes }: Update): void {
    const now = Date.now();
    const { counts, versions } = this.#tally(Math.floor(now / DAY_MS), key);
    counts[kind === "up-to-date" ? "upToDate" : kind]++;
    counts.bytesSent += bytes.length;
    if (kind === "delta") counts.bytesSaved += (book.current.records.get(FULL)?.size ?? bytes.length) - bytes.length;
    const version = clientVersion === 0 || book.deltaBases.has(clientVersion) ? clientVersion : OTHER_VERSION;
    versions.set(version, (versions.get(version) ?? 0) + 1);
    this.#planFlush(scope, now);
  }

  countError(scope: RequestScope, key: string): void {
    const now = Date.now();
    const dayNumber = Math.floor(now / DAY_MS);
    const books = this.#pending.get(dayNumber);
    if (!books || books.size < MAX_UNPROVEN_NAMES || books.has(key)) this.#tally(dayNumber, key).counts.errors++;
    this.#planFlush(scope, now);
  }

  /** Never fails: counts that cannot be stored wait for the next flush. */
  async flush(db: Database): Promise<void> {
    const tallies = [...this.#pending.values()].flatMap((books) => [...books.values()]);
    if (tallies.length === 0) return;
    this.#pending = new Map();
    try {
      await storeTallies(db, tallies);
    } catch (error) {
      logError("usage-not-stored", error);
      for (const tally of tallies) this.#putBack(tally);
    }
  }

  #tally(dayNumber: number, key: string): Tally {
    const known = this.#pending.get(dayNumber)?.get(key);
    if (known) return known;
    const tally = { key, dayNumber, counts: { ...NO_COUNTS }, versions: new Map() };
    this.#pending.set(dayNumber, (this.#pending.get(dayNumber) ?? new Map()).set(key, tally));
    return tally;
  }

  #putBack(unstored: Tally): void {
    const { key, dayNumber } = unstored;
    const isProven = unstored.versions.size > 0;
    if (!isProven && (this.#pending.get(dayNumber)?.size ?? 0) >= MAX_UNPROVEN_NAMES) return;
    const { counts, versions } = this.#tally(dayNumber, key);
    for (const name of COUNT_NAMES) counts[name] += unstored.counts[name];
    for (const [version, checks] of unstored.versions) versions.set(version, (versions.get(version) ?? 0) + checks);
  }

  /** A Worker has no timer of its own, so the first check of each window carries the flush, after its answer. */
  #planFlush({ db, waitUntil }: RequestScope, now: number): void {
    const delay = this.#flushDelayMs;
    if (now < this.#flushPlannedUntil || delay === null) return;
    this.#flushPlannedUntil = now + delay + FLUSH_OVERDUE_MS;
    waitUntil(
      new Promise((resume) => setTimeout(resume, delay)).then(() => {
        this.#flushPlannedUntil = 0;
        return this.flush(db);
      }),
    );
  }
}
