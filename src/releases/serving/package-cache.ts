import { LRUCache } from "lru-cache";
import { extractCabinet } from "../../formats/cab/index.ts";
import { sortMembers } from "../../formats/phonebook/package-layout.ts";
import { logError } from "../../platform/log.ts";
import { sha256 } from "../../platform/sha256.ts";
import type { Storage } from "../../storage/context.ts";
import { Turns } from "../../storage/turns.ts";
import { type Bytes, FULL } from "../build-package.ts";
import { buildFromHistory, keepPackage, loadPackageRecords, readObject } from "../package-store.ts";
import type { PackageSet } from "./served-book.ts";

/** Shares the isolate's 128 MB with publishing. */
const MAX_BYTES = 20 * 1024 * 1024;
const ENTRY_OVERHEAD = 256;

export interface Download {
  bytes: Bytes;
  hash: string;
}

export interface RequestScope extends Storage {
  /** Lets work go on if the caller hangs up. */
  waitUntil(work: Promise<unknown>): void;
}

/** Finds a package in memory, else in the store, else builds it from the history and keeps it. */
export class PackageCache {
  readonly #memory = new LRUCache<string, Download>({
    maxSize: MAX_BYTES,
    sizeCalculation: ({ bytes }) => bytes.length + ENTRY_OVERHEAD,
  });
  readonly #turns = new Turns();

  #remembered(set: PackageSet, base: number): Download | undefined {
    const record = set.records.get(base);
    return record && this.#memory.get(record.hash);
  }

  async get(scope: RequestScope, set: PackageSet, base: number): Promise<Download> {
    const remembered = (): Download | undefined => this.#remembered(set, base);
    const found = remembered();
    if (found) return found;
    const { phonebookId, version } = set.release;
    const loading = this.#turns.take(`${phonebookId}/${version}/${set.compression}/${base}`, remembered, async () => {
      const stored = await this.#read(scope, set, base);
      // One build at a time, whatever the package, bounds the memory that callers can claim.
      return stored ?? this.#turns.take("build", remembered, () => this.#build(scope, set, base));
    });
    scope.waitUntil(loading.catch(() => undefined));
    return loading;
  }

  /** A release's phonebook or region file. It comes out of the full package, which spares the database. */
  async getFile(scope: RequestScope, set: PackageSet, kind: "pbk" | "pbr"): Promise<Download> {
    const full = await this.get(scope, set, FULL);
    const key = `${full.hash}.${kind}`;
    const remembered = this.#memory.get(key);
    if (remembered) return remembered;
    const bytes = new Uint8Array(sortMembers(extractCabinet(full.bytes))[kind]?.data ?? []);
    return this.#remember(key, { bytes, hash: sha256(bytes) });
  }

  #remember(key: string, download: Download): Download {
    this.#memory.set(key, download);
    return download;
  }

  async #read({ db, store }: Storage, set: PackageSet, base: number): Promise<Download | undefined> {
    // Another isolate may have built it since.
    if (!set.records.has(base))
      for (const [from, record] of await loadPackageRecords(db, set)) set.records.set(from, record);
    const hash = set.records.get(base)?.hash;
    if (!hash) return undefined;
    const bytes = await readObject(store, hash).catch((error: unknown) =>
      logError("package-unreadable", error, { phonebook: set.bookName }),
    );
    return bytes ? this.#remember(hash, { bytes, hash }) : undefined;
  }

  async #build(scope: RequestScope, set: PackageSet, base: number): Promise<Download> {
    const built = await buildFromHistory(scope.db, set, base);
    const { bytes, hash, size } = built;
    set.records.set(base, { base, hash, size });
    const download = this.#remember(hash, { bytes, hash });
    // Not awaited: a slow store must not keep the client waiting.
    scope.waitUntil(
      keepPackage(scope, set, built).catch((error: unknown) =>
        logError("package-not-kept", error, { phonebook: set.bookName }),
      ),
    );
    return download;
  }
}
