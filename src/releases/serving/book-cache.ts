import { LRUCache } from "lru-cache";
import { withDeadline } from "../../platform/deadline.ts";
import { logError } from "../../platform/log.ts";
import type { Database } from "../../storage/database.ts";
import type { RequestScope } from "./package-cache.ts";
import { isSameRelease, loadServedBook, type ServedBook } from "./served-book.ts";

const MAX_AGE_MS = 5000;
/** From this age one request reads again while the others go on, so that a busy book costs one read and no queue. */
const REFRESH_AGE_MS = 4000;
const RETRY_MS = 1000;
const READ_TIMEOUT_MS = 4000;

interface Entry {
  book: ServedBook | undefined;
  /** Counts reads as they start. The clock cannot order them, since it stands still between a Worker's I/O. */
  readNumber: number;
  refreshAt: number;
  expiresAt: number;
  recheckAt: number;
}

export interface Lookup {
  book: ServedBook | undefined;
  /** Whether this very call read the database. */
  isFreshlyRead: boolean;
}

/** Each book's current release, as this isolate last read it. */
export class BookCache {
  readonly #served = new LRUCache<string, Entry>({ max: 2000 });
  // Apart, so that requests for made-up names cannot push real books out.
  readonly #missing = new LRUCache<string, Entry>({ max: 500 });
  #reads = 0;
  #readsBeforeLastChange = 0;

  #entry(key: string): Entry | undefined {
    return this.#served.get(key) ?? this.#missing.get(key);
  }

  /** `key` is the book's name in lower case. */
  async get(scope: RequestScope, key: string): Promise<Lookup> {
    const entry = this.#entry(key);
    const now = Date.now();
    if (entry && now < entry.refreshAt) return { book: entry.book, isFreshlyRead: false };
    if (entry) entry.refreshAt = entry.expiresAt;
    return this.#read(scope, key, entry);
  }

  /** Reads again because a client claims a newer version, but at most once a second for each book. */
  async recheck(scope: RequestScope, key: string): Promise<Lookup> {
    const entry = this.#entry(key);
    const now = Date.now();
    if (entry && now < entry.recheckAt) return { book: entry.book, isFreshlyRead: false };
    if (entry) entry.recheckAt = now + RETRY_MS;
    return this.#read(scope, key, entry);
  }

  /** Makes the next request read again, for one book or all. What is known stays, in case the database is down by then. */
  expire(key?: string): void {
    this.#readsBeforeLastChange = this.#reads;
    const entries = key === undefined ? [...this.#served.values(), ...this.#missing.values()] : [this.#entry(key)];
    for (const entry of entries) if (entry) entry.refreshAt = entry.expiresAt = 0;
  }

  async #read({ db, waitUntil }: RequestScope, key: string, known: Entry | undefined): Promise<Lookup> {
    const loading = this.#load(db, key, known?.book);
    try {
      // An overloaded database can hold a query for half a minute before it fails.
      return {
        book: await (known?.book ? withDeadline(READ_TIMEOUT_MS, () => loading) : loading),
        isFreshlyRead: true,
      };
    } catch (error) {
      // A late answer still fills the cache, so that a slow database does not hide a new release for good.
      waitUntil(loading.catch(() => undefined));
      const last = this.#entry(key);
      if (!last?.book) throw error;
      logError("serving-last-known-release", error, { phonebook: key });
      last.refreshAt = last.expiresAt = last.recheckAt = Date.now() + RETRY_MS;
      return { book: last.book, isFreshlyRead: false };
    }
  }

  async #load(db: Database, key: string, known: ServedBook | undefined): Promise<ServedBook | undefined> {
    const readNumber = ++this.#reads;
    const startedAt = Date.now();
    const book = await loadServedBook(db, key, known);
    const latest = this.#entry(key);
    // Reads that overlapped must share one release, or each would forget the packages that the others build.
    if (book && latest?.book && isSameRelease(latest.book, { ...book, compression: book.current.compression }))
      book.current = latest.book.current;
    if (!latest || latest.readNumber < readNumber) {
      // A read that overlapped a change made here may have missed it.
      const mayBeStale = readNumber <= this.#readsBeforeLastChange;
      const [refreshAt, expiresAt] = mayBeStale ? [0, 0] : [startedAt + REFRESH_AGE_MS, startedAt + MAX_AGE_MS];
      (book ? this.#missing : this.#served).delete(key);
      (book ? this.#served : this.#missing).set(key, {
        book,
        readNumber,
        refreshAt,
        expiresAt,
        recheckAt: latest?.recheckAt ?? 0,
      });
    }
    return book;
  }
}
