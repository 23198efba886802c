import { LRUCache } from "lru-cache";
import { withDeadline } from "../../platform/deadline.ts";
import { logError } from "../../platform/log.ts";
import { readBook } from "./book-record.ts";
import type { RequestScope } from "./package-cache.ts";
import { type ServedBook, toServedBook } from "./served-book.ts";

const MAX_AGE_MS = 5000;
/** From this age a read starts in the background, so that a busy book's callers never wait for one. */
const REFRESH_AGE_MS = 4000;
const RETRY_MS = 1000;
export const READ_TIMEOUT_MS = 4000;

export interface Lookup {
  /** Undefined for a name that has no release. */
  book: ServedBook | undefined;
  isBook: boolean;
  /** Whether this very call read the database. */
  isFreshlyRead: boolean;
}

interface Entry {
  lookup: Lookup;
  /** Counts reads as they start. The clock cannot order them, since it stands still between a Worker's I/O. */
  readNumber: number;
  refreshAt: number;
  expiresAt: number;
  /** After a failure, the database is left alone until then. */
  recheckAt: number;
}

/** Each book's current release, as this isolate last read it. Keys are names in lower case. */
export class BookCache {
  readonly #served = new LRUCache<string, Entry>({ max: 2000 });
  // Apart, so that requests for made-up names cannot push real books out.
  readonly #missing = new LRUCache<string, Entry>({ max: 500 });
  #reads = 0;
  #readsBeforeLastChange = 0;

  #entry(key: string): Entry | undefined {
    return this.#served.get(key) ?? this.#missing.get(key);
  }

  /** Undefined if the database must be read first. */
  peek(scope: RequestScope, key: string, now: number): Lookup | undefined {
    const entry = this.#entry(key);
    if (!entry || now >= entry.expiresAt) return undefined;
    if (now >= entry.refreshAt) {
      entry.refreshAt = entry.expiresAt;
      scope.waitUntil(this.#load(scope, key).catch(() => undefined));
    }
    return entry.lookup;
  }

  async get(scope: RequestScope, key: string): Promise<Lookup> {
    return this.peek(scope, key, Date.now()) ?? this.#read(scope, key);
  }

  /** Reads again, because a client claims a version that may have been published since. */
  async recheck(scope: RequestScope, key: string): Promise<Lookup> {
    const entry = this.#entry(key);
    return entry && Date.now() < entry.recheckAt ? entry.lookup : this.#read(scope, key);
  }

  /** Makes the next request read again, for one book or all. What is known stays, in case the database is down by then. */
  expire(key?: string): void {
    this.#readsBeforeLastChange = this.#reads;
    const entries = key === undefined ? [...this.#served.values(), ...this.#missing.values()] : [this.#entry(key)];
    for (const entry of entries) if (entry) entry.refreshAt = entry.expiresAt = 0;
  }

  async #read(scope: RequestScope, key: string): Promise<Lookup> {
    const loading = this.#load(scope, key);
    try {
      // An overloaded database can hold a query for half a minute before it fails.
      const lookup = await (this.#served.has(key) ? withDeadline(READ_TIMEOUT_MS, () => loading) : loading);
      return { ...lookup, isFreshlyRead: true };
    } catch (error) {
      // A late answer still fills the cache, so that a slow database does not hide a new release for good.
      scope.waitUntil(loading.catch(() => undefined));
      const last = this.#served.get(key) ?? (await this.#recall(scope, key));
      if (!last) throw error;
      logError("serving-last-known-release", error, { phonebook: key });
      last.refreshAt = last.expiresAt = last.recheckAt = Date.now() + RETRY_MS;
      return last.lookup;
    }
  }

  async #recall(scope: RequestScope, key: string): Promise<Entry | undefined> {
    const record = await scope.recallBook(key).catch(() => undefined);
    if (record && !this.#served.has(key)) {
      const lookup = { book: toServedBook(record, undefined), isBook: true, isFreshlyRead: false };
      this.#served.set(key, { lookup, readNumber: 0, refreshAt: 0, expiresAt: 0, recheckAt: 0 });
    }
    return this.#served.get(key);
  }

  async #load(scope: RequestScope, key: string): Promise<Lookup> {
    const readNumber = ++this.#reads;
    const startedAt = Date.now();
    const { record, isBook, sampling } = await readBook(scope.env.DB, key);
    scope.hearSampling?.(sampling);
    const latest = this.#entry(key);
    const lookup = { book: record && toServedBook(record, latest?.lookup.book), isBook, isFreshlyRead: false };
    if (!latest || latest.readNumber < readNumber) {
      // A read that overlapped a change made here may have missed it.
      const mayBeStale = readNumber <= this.#readsBeforeLastChange;
      const [refreshAt, expiresAt] = mayBeStale ? [0, 0] : [startedAt + REFRESH_AGE_MS, startedAt + MAX_AGE_MS];
      (record ? this.#missing : this.#served).delete(key);
      (record ? this.#served : this.#missing).set(key, { lookup, readNumber, refreshAt, expiresAt, recheckAt: 0 });
    }
    return lookup;
  }
}
