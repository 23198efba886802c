import { and, eq, type SQLWrapper, sql } from "drizzle-orm";
import { finishWithPauses } from "../formats/steps.ts";
import { pause } from "../platform/pause.ts";
import { retryPassing } from "../platform/retry.ts";
import { sha256 } from "../platform/sha256.ts";
import { ConflictError } from "../storage/batch.ts";
import type { Storage } from "../storage/context.ts";
import type { Database } from "../storage/database.ts";
import type { ObjectStore } from "../storage/object-store.ts";
import { packages } from "../storage/schema/releases.ts";
import { type Bytes, buildPackageInSteps, deltaFile, FULL, fullFile, type PackageRecipe } from "./build-package.ts";
import { findRelease, loadChanges, loadSnapshot } from "./history.ts";

export const PACKAGE_PREFIX = "packages/";
/** Fewer bytes than these are packed within a second by any method. */
const NOTICEABLE_BYTES = 256 * 1024;

export interface PackageRecord {
  base: number;
  hash: string;
  size: number;
}

export interface Package extends PackageRecord {
  bytes: Bytes;
}

/** Keyed by hash, so that a publisher who loses a race overwrites nothing. */
export function objectKey(hash: string): string {
  return `${PACKAGE_PREFIX}${hash}.cab`;
}

export function toPackage(base: number, bytes: Bytes): Package {
  return { base, hash: sha256(bytes), size: bytes.length, bytes };
}

/** The stored bytes, unless they are missing or damaged. */
export async function readObject(store: ObjectStore, hash: string): Promise<Bytes | undefined> {
  const bytes = await store.get(objectKey(hash));
  return bytes && sha256(bytes) === hash ? bytes : undefined;
}

export async function writeObject(store: ObjectStore, { hash, bytes }: Package): Promise<void> {
  try {
    await store.put(objectKey(hash), bytes, hash);
  } catch (error) {
    // R2 takes one write a second for each key, and the other writer wrote these same bytes.
    if (!(await readObject(store, hash).catch(() => undefined))) throw error;
  }
}

export function recordPackages(
  db: Database,
  { release, compression }: PackageRecipe,
  records: PackageRecord[],
): SQLWrapper & Promise<unknown> {
  const { phonebookId, version } = release;
  return db
    .insert(packages)
    .values(records.map(({ base, hash, size }) => ({ phonebookId, version, compression, base, hash, size })))
    .onConflictDoUpdate({
      target: [packages.phonebookId, packages.version, packages.compression, packages.base],
      set: { hash: sql`excluded.hash`, size: sql`excluded.size` },
    });
}

export async function loadPackageRecords(
  db: Database,
  { release, compression }: PackageRecipe,
): Promise<Map<number, PackageRecord>> {
  const records = await db
    .select({ base: packages.base, hash: packages.hash, size: packages.size })
    .from(packages)
    .where(
      and(
        eq(packages.phonebookId, release.phonebookId),
        eq(packages.version, release.version),
        eq(packages.compression, compression),
      ),
    );
  return new Map(records.map((record) => [record.base, record]));
}

export async function buildFromHistory(db: Database, recipe: PackageRecipe, base: number): Promise<Package> {
  const { phonebookId, version } = recipe.release;
  const changes = base === FULL ? undefined : await loadChanges(db, phonebookId, base, version);
  // Read after the changes: if the release is still there, no deletion cut them short.
  const release = await findRelease(db, phonebookId, version);
  if (!release) throw new ConflictError("The phonebook was deleted.");
  const lines = changes ? deltaFile(changes.earlier, changes.later) : fullFile((await loadSnapshot(db, release)).lines);
  return pack(db, recipe, base, lines);
}

export async function pack(db: Database, recipe: PackageRecipe, base: number, lines: Bytes): Promise<Package> {
  if (lines.length >= NOTICEABLE_BYTES) await pause();
  const built = toPackage(base, await finishWithPauses(buildPackageInSteps(recipe, base, lines)));
  // On Cloudflare the clock stands still while a Worker computes, and timers count from it. Without some I/O here, the
  // time that packing took would come out of the store's deadline.
  if (lines.length >= NOTICEABLE_BYTES) await db.run(sql`select 1`).catch(() => undefined);
  return built;
}

/** Stores a package that was built after its release went live. The object comes first, as in a publish. */
export async function keepPackage({ db, store }: Storage, recipe: PackageRecipe, built: Package): Promise<void> {
  await writeObject(store, built);
  await retryPassing(() => recordPackages(db, recipe, [built]));
}
