import { and, eq, type SQLWrapper, sql } from "drizzle-orm";
import { sha256 } from "../platform/sha256.ts";
import { ConflictError } from "../storage/batch.ts";
import type { Storage } from "../storage/context.ts";
import type { Database } from "../storage/database.ts";
import type { ObjectStore } from "../storage/object-store.ts";
import { packages } from "../storage/schema/releases.ts";
import { type Bytes, buildPackage, deltaFile, FULL, fullFile, type PackageRecipe } from "./build-package.ts";
import { findRelease, loadChanges, loadSnapshot } from "./history.ts";

export const PACKAGE_PREFIX = "packages/";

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
  return toPackage(base, buildPackage(recipe, base, lines));
}

/** Stores a package that was built after its release went live. The object comes first, as in a publish. */
export async function keepPackage({ db, store }: Storage, recipe: PackageRecipe, built: Package): Promise<void> {
  await writeObject(store, built);
  await recordPackages(db, recipe, [built]);
}
