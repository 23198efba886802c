import type { D1Database } from "@cloudflare/workers-types";
import { LRUCache } from "lru-cache";
import { withDeadline } from "../../platform/deadline.ts";
import { logError } from "../../platform/log.ts";
import type { ObjectStore } from "../../storage/object-store.ts";
import type { Bytes } from "../build-package.ts";
import { readObject } from "../package-store.ts";
import type { BookRecord, ReleaseKey } from "./book-record.ts";
import { idOf } from "./served-book.ts";

const ENTRY_OVERHEAD = 256;
/** The request that is loading a package can be torn down, and its promise then never settles. */
const MAX_JOIN_MS = 60_000;

export type ReleaseFile = "pbk" | "pbr" | "cab";

export interface Download {
  bytes: Bytes;
  hash: string;
}

/** Asks for a package, or for a file of the full one. Plain values, since it passes from the edge to the object. */
export interface Order extends ReleaseKey {
  base: number;
  file: ReleaseFile;
  /** The package's, if it is known to have been built. */
  hash?: string;
  /** The store has just been asked for that hash, in vain. */
  isUnreadable?: boolean;
}

export interface RequestScope {
  env: { DB: D1Database };
  store: ObjectStore;
  /** Lets work go on if the caller hangs up. */
  waitUntil(work: Promise<unknown>): void;
  /** Builds or unpacks what the store does not have ready. */
  makePackage(order: Order): Promise<Download>;
  /** The object's copy of a book's record, for when the database fails. */
  recallBook(key: string): Promise<BookRecord | undefined>;
  hearSampling?(sampling: number): void;
}

const keyOf = (release: ReleaseKey, base: number, file: ReleaseFile): string => `${idOf(release)}/${base}/${file}`;

/** Finds a package in memory, else in the store, else has it made. Requests that want the same one share the work. */
export class PackageCache {
  readonly #memory: LRUCache<string, Download>;
  readonly #loading = new Map<string, Promise<Download>>();
  /** For orders that name no hash, or one that a later build did not reproduce. */
  readonly #hashes = new LRUCache<string, string>({ max: 1000 });

  constructor(maxBytes: number) {
    this.#memory = new LRUCache({ maxSize: maxBytes, sizeCalculation: ({ bytes }) => bytes.length + ENTRY_OVERHEAD });
  }

  /** A package that is in memory. */
  peek(hash: string): Download | undefined {
    return this.#memory.get(hash);
  }

  async get(scope: RequestScope, order: Order): Promise<Download> {
    const key = keyOf(order, order.base, order.file);
    const isPackage = order.file === "cab";
    const remembered = this.#memory.get((isPackage && (this.#hashes.get(key) ?? order.hash)) || key);
    if (remembered) return remembered;
    const underWay = this.#loading.get(key);
    if (underWay) return withDeadline(MAX_JOIN_MS, () => underWay).finally(() => this.#forget(key, underWay));
    const loading = this.#load(scope, order).then((download) => {
      if (isPackage) this.#hashes.set(key, download.hash);
      this.#memory.set(isPackage ? download.hash : key, download);
      return download;
    });
    this.#loading.set(key, loading);
    scope.waitUntil(loading.catch(() => undefined).then(() => this.#forget(key, loading)));
    return loading;
  }

  #forget(key: string, loading: Promise<Download>): void {
    if (this.#loading.get(key) === loading) this.#loading.delete(key);
  }

  async #load(scope: RequestScope, order: Order): Promise<Download> {
    const { hash, file, isUnreadable } = order;
    if (!hash || file !== "cab" || isUnreadable) return scope.makePackage(order);
    const bytes = await readObject(scope.store, hash).catch((error: unknown) =>
      logError("package-unreadable", error, { phonebook: order.bookName }),
    );
    return bytes ? { bytes, hash } : scope.makePackage({ ...order, isUnreadable: true });
  }
}
