import { and, asc, between, desc, eq, getTableColumns, lt } from "drizzle-orm";
import type { PageQuery } from "../api/common.ts";
import { modemSeconds } from "../api/modem.ts";
import { type Page, toPage } from "../api/page.ts";
import type { Release } from "../api/releases.ts";
import type { Book } from "../phonebooks/book.ts";
import type { Database } from "../storage/database.ts";
import { packages, releases } from "../storage/schema/releases.ts";
import { FULL } from "./build-package.ts";
import { requireRelease, type StoredRelease } from "./history.ts";
import type { PackageRecord } from "./package-store.ts";

type ReleaseFacts = Omit<StoredRelease, "regions" | "sources" | "draftVersion"> & Partial<StoredRelease>;

export function describeRelease(release: ReleaseFacts, records: PackageRecord[]): Release {
  const { phonebookId, regions, sources, draftVersion, ...facts } = release;
  const summaries = records.map(({ base, size }) => ({
    kind: base === FULL ? ("full" as const) : ("delta" as const),
    from: base === FULL ? null : base,
    size,
    modemSeconds: modemSeconds(size),
  }));
  // The full package, then the deltas from the newest release back.
  summaries.sort((a, b) => (b.from ?? facts.version) - (a.from ?? facts.version));
  return { ...facts, packages: summaries };
}

/** `found` is newest first. The current release is described as clients get it, in the book's present compression. */
async function withPackages(db: Database, book: Book, found: ReleaseFacts[]): Promise<Release[]> {
  const records = await db
    .select()
    .from(packages)
    .where(
      and(
        eq(packages.phonebookId, book.id),
        between(packages.version, found.at(-1)?.version ?? 0, found[0]?.version ?? 0),
      ),
    )
    .orderBy(asc(packages.version));
  const byVersion = Map.groupBy(records, (record) => record.version);
  return found.map((release) => {
    const compression = release.version === book.version ? book.compression : release.compression;
    return describeRelease(
      release,
      byVersion.get(release.version)?.filter((record) => record.compression === compression) ?? [],
    );
  });
}

export async function listReleases(db: Database, book: Book, { limit, cursor }: PageQuery): Promise<Page<Release>> {
  const { regions, sources, ...columns } = getTableColumns(releases);
  const found = await db
    .select(columns)
    .from(releases)
    .where(and(eq(releases.phonebookId, book.id), cursor ? lt(releases.version, Number(cursor)) : undefined))
    .orderBy(desc(releases.version))
    .limit(limit + 1);
  return toPage(await withPackages(db, book, found as ReleaseFacts[]), limit, (release) => release.version);
}

export async function readRelease(db: Database, book: Book, version: number): Promise<Release> {
  const [release] = await withPackages(db, book, [await requireRelease(db, book, version)]);
  return release as Release;
}
