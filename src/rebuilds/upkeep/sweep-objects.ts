// Why this cannot take a package from under a publish.
//
// A publisher writes its objects first and records them in D1 afterwards, so for a moment a needed object has no
// record. That moment ends with the invocation, within minutes, and only objects stored over an hour ago are removed.
// Nor can a publish bring an old object back into use between the check and the removal: a package holds its version
// and its time of publishing, so a new release's hashes are new.
//
// Only a package that is built again for an existing release, after a restore or a change of compression, can have the
// key of an object that is about to go. That costs a build and no more: the next client or repair makes it from D1.

import { and, eq, inArray, or } from "drizzle-orm";
import { logEvent } from "../../platform/log.ts";
import { FULL } from "../../releases/build-package.ts";
import { objectKey, PACKAGE_PREFIX } from "../../releases/package-store.ts";
import type { Context } from "../../storage/context.ts";
import { type Database, listOf } from "../../storage/database.ts";
import { phonebooks } from "../../storage/schema/phonebooks.ts";
import { packages, releases } from "../../storage/schema/releases.ts";
import type { Slice } from "./chore.ts";

const GRACE_MS = 60 * 60_000;
const OBJECTS_LISTED = 500;
/** On S3 each is one of the 50 outside requests that the Free plan allows an invocation. */
const MAX_REMOVALS = 40;
/** Starts a cursor that is the store's own token: an empty page has no key to go on from. */
const TOKEN = "token:";

/** Undefined for a key that Dialbook did not make. */
function hashOf(key: string): string | undefined {
  const [hash] = /[0-9a-f]{64}/.exec(key) ?? [];
  return hash && objectKey(hash) === key ? hash : undefined;
}

/** What update checks are answered with, and each release's `full.cab`, whose URL promises the same bytes for good. */
async function neededAmong(db: Database, hashes: string[]): Promise<Set<string | undefined>> {
  const isServed = and(eq(packages.version, phonebooks.version), eq(packages.compression, phonebooks.compression));
  const isNumberedFile = and(eq(packages.base, FULL), eq(packages.compression, releases.compression));
  const rows = await db
    .select({ hash: packages.hash })
    .from(packages)
    .innerJoin(phonebooks, eq(phonebooks.id, packages.phonebookId))
    .innerJoin(releases, and(eq(releases.phonebookId, packages.phonebookId), eq(releases.version, packages.version)))
    .where(and(inArray(packages.hash, listOf(hashes)), or(isServed, isNumberedFile)));
  return new Set(rows.map((row) => row.hash));
}

/** Removes objects that nothing needs. Their records stay, since the list of releases shows their sizes. */
export async function sweepObjects({ db, store, now }: Context, cursor: string): Promise<Slice> {
  const start = cursor.startsWith(TOKEN) ? { token: cursor.slice(TOKEN.length) } : { after: cursor || undefined };
  const { objects, hasMore, token } = await store.list({ prefix: PACKAGE_PREFIX, ...start, limit: OBJECTS_LISTED });
  const old = objects.filter(({ key, storedAt }) => hashOf(key) && now.getTime() - storedAt.getTime() > GRACE_MS);
  const hashes = old.flatMap(({ key }) => hashOf(key) ?? []);
  const needed = await neededAmong(db, hashes);
  const doomed = old.filter(({ key }) => !needed.has(hashOf(key))).slice(0, MAX_REMOVALS);
  const endOfPage = hasMore ? (objects.at(-1)?.key ?? (token && TOKEN + token)) : undefined;
  return {
    next: doomed.length === MAX_REMOVALS ? doomed.at(-1)?.key : endOfPage,
    async run(): Promise<void> {
      for (const { key } of doomed) await store.delete(key);
      if (doomed.length > 0) logEvent("objects-removed", { count: doomed.length });
    },
  };
}
