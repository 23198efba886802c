import { LRUCache } from "lru-cache";
import { logError } from "../../platform/log.ts";
import { type Bytes, buildUpToDatePackage, FULL } from "../build-package.ts";
import { BookCache } from "./book-cache.ts";
import { type Choice, choosePackage, type UpdateFacts } from "./choose-package.ts";
import { type Download, PackageCache, type RequestScope } from "./package-cache.ts";
import { loadPackageSet, type PackageSet, type ServedBook } from "./served-book.ts";

export interface Update {
  book: ServedBook;
  kind: Choice["kind"];
  reason: Choice["reason"] | "delta-unavailable";
  bytes: Bytes;
}

export type ReleaseFile = "pbk" | "pbr" | "cab";

/** Answers clients from one isolate's memory wherever it can. */
export class UpdateServer {
  readonly books = new BookCache();
  readonly #packages = new PackageCache();
  readonly #numberedReleases = new LRUCache<string, PackageSet>({ max: 50 });

  /** Undefined for a book that is unknown or has no release. `key` is its name in lower case. */
  async answer(scope: RequestScope, key: string, clientVersion: number): Promise<Update | undefined> {
    let { book, isFreshlyRead } = await this.books.get(scope, key);
    if (book && clientVersion > book.version && !book.isPaused && !isFreshlyRead) {
      ({ book, isFreshlyRead } = await this.books.recheck(scope, key));
    }
    if (!book) return undefined;
    const { version: currentVersion, isPaused } = book;
    const facts = {
      clientVersion,
      currentVersion,
      isPaused,
      isKnownRelease: book.deltaBases.has(clientVersion),
      isFreshlyRead,
    };
    const { kind, reason } = choosePackage(facts);
    if (kind === "delta") return this.#sendSmaller(scope, book, facts);
    if (kind === "full") return this.#sendFull(scope, book, reason);
    return {
      book,
      kind,
      reason,
      bytes: clientVersion === currentVersion ? book.upToDate : buildUpToDatePackage(clientVersion),
    };
  }

  async #sendFull(scope: RequestScope, book: ServedBook, reason: Update["reason"]): Promise<Update> {
    return { book, kind: "full", reason, bytes: (await this.#packages.get(scope, book.current, FULL)).bytes };
  }

  async #sendSmaller(scope: RequestScope, book: ServedBook, facts: UpdateFacts): Promise<Update> {
    const load = async (base: number): Promise<Bytes> => (await this.#packages.get(scope, book.current, base)).bytes;
    const sizeOf = async (base: number): Promise<number> =>
      book.current.records.get(base)?.size ?? (await load(base)).length;
    let reason: Update["reason"] = "delta-unavailable";
    try {
      const choice = choosePackage({
        ...facts,
        sizes: { delta: await sizeOf(facts.clientVersion), full: await sizeOf(FULL) },
      });
      if (choice.kind === "delta") return { book, ...choice, bytes: await load(facts.clientVersion) };
      reason = choice.reason;
    } catch (error) {
      // Building a delta takes the database, and the full package may not.
      logError("delta-unavailable", error, { phonebook: book.name });
    }
    return this.#sendFull(scope, book, reason);
  }

  /** A numbered release keeps the compression that it was published with, so the bytes behind its URL never change. */
  async getFile(
    scope: RequestScope,
    key: string,
    version: number | "latest",
    file: ReleaseFile,
  ): Promise<Download | undefined> {
    let { book, isFreshlyRead } = await this.books.get(scope, key);
    if (book && version !== "latest" && version > book.version && !isFreshlyRead)
      ({ book } = await this.books.recheck(scope, key));
    const set = book && (version === "latest" ? book.current : await this.#numbered(scope, book, version));
    if (!set) return undefined;
    return file === "cab" ? this.#packages.get(scope, set, FULL) : this.#packages.getFile(scope, set, file);
  }

  async #numbered({ db }: RequestScope, book: ServedBook, version: number): Promise<PackageSet | undefined> {
    if (version > book.version) return undefined;
    const { current } = book;
    if (version === book.version && current.compression === current.release.compression) return current;
    const key = `${book.id}/${version}`;
    const set = this.#numberedReleases.get(key) ?? (await loadPackageSet(db, book, version));
    if (set) this.#numberedReleases.set(key, set);
    return set;
  }
}
