import { extractCabinet } from "../../formats/cab/index.ts";
import { sortMembers } from "../../formats/phonebook/package-layout.ts";
import { logError } from "../../platform/log.ts";
import { Queue } from "../../platform/queue.ts";
import { sha256 } from "../../platform/sha256.ts";
import { ConflictError } from "../../storage/batch.ts";
import type { Storage } from "../../storage/context.ts";
import { findRelease } from "../history.ts";
import { buildFromHistory, keepPackage, loadPackageRecords, readObject } from "../package-store.ts";
import type { Download, Order, PackageCache, RequestScope } from "./package-cache.ts";

type Scope = RequestScope & Storage;

/** The object's side of serving: what takes more CPU time than the edge has. */
export class PackageMaker {
  readonly #packages: PackageCache;
  /** One build at a time bounds the memory that callers can claim. Apart from the admin's turn, so that none waits for a publish. */
  readonly #builds = new Queue();

  constructor(packages: PackageCache) {
    this.#packages = packages;
  }

  async make(scope: Scope, order: Order): Promise<Download> {
    if (order.file === "cab") return this.#findOrBuild(scope, order);
    // Out of the full package, which spares the database.
    const full = await this.#packages.get(scope, { ...order, file: "cab" });
    const bytes = new Uint8Array(sortMembers(extractCabinet(full.bytes))[order.file]?.data ?? []);
    return { bytes, hash: sha256(bytes) };
  }

  async #findOrBuild(
    scope: Scope,
    { bookId, bookName, version, compression, base, hash: tried }: Order,
  ): Promise<Download> {
    const { db, store } = scope;
    const release = await findRelease(db, bookId, version);
    if (!release) throw new ConflictError("The phonebook was deleted.");
    const recipe = { bookName, release, compression };
    // It may have been built since the edge read its records.
    const hash = (await loadPackageRecords(db, recipe)).get(base)?.hash;
    const stored = hash && hash !== tried && (await readObject(store, hash).catch(() => undefined));
    if (stored) return { bytes: stored, hash };
    const built = await this.#builds.run(() => buildFromHistory(db, recipe, base));
    // Not awaited: a slow store must not keep the client waiting.
    scope.waitUntil(
      keepPackage(scope, recipe, built).catch((error: unknown) =>
        logError("package-not-kept", error, { phonebook: bookName }),
      ),
    );
    return { bytes: built.bytes, hash: built.hash };
  }
}
