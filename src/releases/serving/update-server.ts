import { LRUCache } from "lru-cache";
import { withDeadline } from "../../platform/deadline.ts";
import { logError } from "../../platform/log.ts";
import { type Bytes, buildUpToDatePackage, FULL } from "../build-package.ts";
import { BookCache, type Lookup, READ_TIMEOUT_MS } from "./book-cache.ts";
import { readBase, readNumbered } from "./book-record.ts";
import { type Choice, choosePackage, type UpdateFacts } from "./choose-package.ts";
import { type Download, PackageCache, type ReleaseFile, type RequestScope } from "./package-cache.ts";
import { isKnownRelease, type PackageSet, type ServedBook } from "./served-book.ts";

const MAX_BASES = 2000;

export interface Update {
  book: ServedBook;
  kind: Choice["kind"];
  reason: Choice["reason"] | "delta-unavailable";
  bytes: Bytes;
}

/** Why a name gets no update. */
export type NoUpdate = "no-such-book" | "no-release";

/** A number up to the name's counter can never be published again, so only a higher one may be news. */
const mayBeNews = (book: ServedBook, version: number): boolean => version > book.version && version > book.lastVersion;

function factsOf(book: ServedBook, clientVersion: number, isFreshlyRead: boolean): UpdateFacts {
  const [delta, full] = [book.current.records.get(clientVersion), book.current.records.get(FULL)];
  return {
    clientVersion,
    currentVersion: book.version,
    isPaused: book.isPaused,
    isKnownRelease: isKnownRelease(book, clientVersion) ?? false,
    isFreshlyRead: isFreshlyRead || !mayBeNews(book, clientVersion),
    sizes: delta && full && { delta: delta.size, full: full.size },
  };
}

function upToDate(book: ServedBook, clientVersion: number): Bytes {
  return clientVersion === book.version ? book.upToDate : buildUpToDatePackage(clientVersion);
}

/** If the database fails, the version stays unknown and its client gets the full package. */
async function lookUpBase({ env }: RequestScope, book: ServedBook, base: number): Promise<void> {
  try {
    const release = await withDeadline(READ_TIMEOUT_MS, () => readBase(env.DB, book.current, base));
    if (book.bases.size >= MAX_BASES) book.bases.clear();
    book.bases.set(base, release !== undefined);
    if (release?.record) book.current.records.set(base, release.record);
  } catch (error) {
    logError("delta-unavailable", error, { phonebook: book.name });
  }
}

/** Answers clients from one isolate's memory wherever it can. Keys are books' names in lower case. */
export class UpdateServer {
  readonly books = new BookCache();
  readonly packages: PackageCache;
  readonly #numberedReleases = new LRUCache<string, PackageSet>({ max: 50 });

  constructor(maxBytes = 20 * 2 ** 20) {
    this.packages = new PackageCache(maxBytes);
  }

  /** What `answer` would give, if that needs no waiting. Nearly every check ends here, without a promise. */
  answerAtOnce(scope: RequestScope, key: string, clientVersion: number, now: number): Update | undefined {
    const book = this.books.peek(scope, key, now)?.book;
    if (!book || mayBeNews(book, clientVersion) || isKnownRelease(book, clientVersion) === undefined) return undefined;
    const facts = factsOf(book, clientVersion, false);
    const { kind, reason } = choosePackage(facts);
    if (kind === "up-to-date") return { book, kind, reason, bytes: upToDate(book, clientVersion) };
    const record = book.current.records.get(kind === "full" ? FULL : clientVersion);
    const download = facts.sizes || kind === "full" ? record && this.packages.peek(record.hash) : undefined;
    return download && { book, kind, reason, bytes: download.bytes };
  }

  async answer(scope: RequestScope, key: string, clientVersion: number): Promise<Update | NoUpdate> {
    const { book, isBook, isFreshlyRead } = await this.#lookUp(scope, key, clientVersion);
    if (!book) return isBook ? "no-release" : "no-such-book";
    if (isKnownRelease(book, clientVersion) === undefined) await lookUpBase(scope, book, clientVersion);
    const choose = (): Choice => choosePackage(factsOf(book, clientVersion, isFreshlyRead));
    const load = async (base: number): Promise<Bytes> => (await this.#load(scope, book.current, base, "cab")).bytes;
    let { kind, reason }: Pick<Update, "kind" | "reason"> = choose();
    if (kind === "up-to-date") return { book, kind, reason, bytes: upToDate(book, clientVersion) };
    if (kind === "delta") {
      try {
        const bytes = await load(clientVersion);
        // Only now are both sizes certain to be known.
        if (!book.current.records.has(FULL)) await load(FULL);
        ({ kind, reason } = choose());
        if (kind === "delta") return { book, kind, reason, bytes };
      } catch (error) {
        // Building a delta takes the database, and the full package may not.
        logError("delta-unavailable", error, { phonebook: book.name });
        reason = "delta-unavailable";
      }
    }
    return { book, kind: "full", reason, bytes: await load(FULL) };
  }

  /** A numbered release keeps the compression that it was published with, so the bytes behind its URL never change. */
  async getFile(
    scope: RequestScope,
    key: string,
    version: number | "latest",
    file: ReleaseFile,
  ): Promise<Download | undefined> {
    const { book } = await this.#lookUp(scope, key, version === "latest" ? 0 : version);
    const set = book && (version === "latest" ? book.current : await this.#numbered(scope, book, version));
    return set && this.#load(scope, set, FULL, file);
  }

  async #lookUp(scope: RequestScope, key: string, version: number): Promise<Lookup> {
    const lookup = await this.books.get(scope, key);
    const isInDoubt = lookup.book && !lookup.isFreshlyRead && mayBeNews(lookup.book, version);
    return isInDoubt ? this.books.recheck(scope, key) : lookup;
  }

  async #load(scope: RequestScope, set: PackageSet, base: number, file: ReleaseFile): Promise<Download> {
    const { records, ...release } = set;
    const download = await this.packages.get(scope, { ...release, base, file, hash: records.get(base)?.hash });
    if (file === "cab") records.set(base, { base, hash: download.hash, size: download.bytes.length });
    return download;
  }

  async #numbered({ env }: RequestScope, book: ServedBook, version: number): Promise<PackageSet | undefined> {
    if (version > book.version) return undefined;
    const { current, id: bookId, name: bookName } = book;
    if (version === book.version && current.compression === book.publishedCompression) return current;
    const key = `${bookId}/${version}`;
    if (!this.#numberedReleases.has(key)) {
      const found = await readNumbered(env.DB, bookId, version);
      if (!found) return undefined;
      const { record, ...release } = found;
      const records = new Map(record ? [[FULL, record]] : []);
      this.#numberedReleases.set(key, { ...release, bookId, bookName, version, records });
    }
    return this.#numberedReleases.get(key);
  }
}
