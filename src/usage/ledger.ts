import { logError } from "../platform/log.ts";
import { Queue } from "../platform/queue.ts";
import { retryOnConflict } from "../storage/batch.ts";
import { type Database, withRules } from "../storage/database.ts";
import { nextWriteAfter, samplingAfter } from "./budget.ts";
import { DAY_MS, dayOf } from "./days.ts";
import { readStored, type ServerDay, storeReport } from "./store-tallies.ts";
import { addReport, type Report } from "./tally.ts";

const RETRY_MS = 60_000;

/** Gathers the edge's reports in the object's memory, and writes them to D1 as often as the budget allows. */
export class UsageLedger {
  readonly #isBudgeted: boolean;
  /** Readers share it. A write takes it alone, so that no reader sees counts twice or not at all. */
  readonly #lock = new Queue();
  #pending: Report = new Map();
  #reports = 0;
  /** As it was last read or written. */
  #stored: ServerDay | undefined;
  #nextWriteAt = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** Only the object lives long enough to keep counts waiting. Without one, each report is written at once. */
  constructor(isBudgeted: boolean) {
    this.#isBudgeted = isBudgeted;
  }

  /** Gives the sampling that the edge should use. */
  async add(db: Database, report: Report): Promise<number> {
    addReport(this.#pending, report);
    if (this.#isBudgeted) this.#reports++;
    await this.storeIfDue(db);
    return this.#sampling();
  }

  /** Runs queries on the stored counts, with the rest at hand. */
  read<T>(query: (pending: Report) => Promise<T>): Promise<T> {
    return this.#lock.run(() => query(this.#pending), { isShared: true });
  }

  /** For a book that was deleted, so that its successor starts from nothing. */
  forget(key: string): void {
    for (const { books } of this.#pending.values()) books.delete(key);
  }

  /** Never fails: counts that cannot be stored wait for the next time. */
  async storeIfDue(db: Database): Promise<void> {
    if (this.#isDue()) {
      await this.#store(db, () => this.#isDue()).catch((error: unknown) => {
        logError("usage-not-stored", error);
        if (this.#isBudgeted) this.#nextWriteAt = Date.now() + RETRY_MS;
      });
    }
    if (!this.#isBudgeted || this.#pending.size === 0 || this.#timer) return;
    // A pending timer also keeps Cloudflare from putting the object, and so its counts, out of memory.
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      void this.storeIfDue(db);
    }, RETRY_MS);
  }

  /** Whatever the budget says, as before a stop. */
  storeNow(db: Database): Promise<void> {
    return this.#store(db, () => this.#pending.size > 0);
  }

  #today(): ServerDay | undefined {
    return this.#stored?.day === dayOf(Date.now()) ? this.#stored : undefined;
  }

  #sampling(): number {
    return samplingAfter((this.#today()?.reports ?? 0) + this.#reports);
  }

  /** A new sampling cannot wait, since cold isolates learn it from the database. */
  #isDue(): boolean {
    const isNews = this.#sampling() > (this.#today()?.sampling ?? 1);
    return this.#pending.size > 0 && (Date.now() >= this.#nextWriteAt || isNews);
  }

  #store(db: Database, isWanted: () => boolean): Promise<void> {
    // Counts do not spoil a backup, so they need not wait for one.
    const ungated = withRules(db, { gate: undefined });
    return this.#lock.run(() => retryOnConflict(async () => (isWanted() ? this.#write(ungated, isWanted) : undefined)));
  }

  async #write(db: Database, isWanted: () => boolean): Promise<void> {
    const now = Date.now();
    const stored = await readStored(db, Math.min(Math.floor(now / DAY_MS), ...this.#pending.keys()), now);
    this.#stored = stored.today;
    // An object that has just started learns here what its predecessor spent.
    if (this.#isBudgeted) this.#nextWriteAt = stored.nextWriteAt;
    if (!isWanted()) return;
    const [report, reports, sampling] = [this.#pending, this.#reports, this.#sampling()];
    this.#pending = new Map();
    try {
      this.#stored = await storeReport(db, report, stored, {
        reports: stored.today.reports + reports,
        sampling: Math.max(sampling, stored.today.sampling),
        nextWriteAfter: (rows) => (this.#isBudgeted ? nextWriteAfter(stored.nextWriteAt, now, rows) : 0),
      });
      this.#reports -= reports;
      this.#nextWriteAt = this.#stored.nextWriteAt;
    } catch (error) {
      addReport(this.#pending, report);
      throw error;
    }
  }
}
