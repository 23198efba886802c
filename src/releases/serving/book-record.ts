// What the edge reads from D1. Plain SQL, since building a query with drizzle costs a cold isolate milliseconds of CPU.

import type { D1Database } from "@cloudflare/workers-types";
import type { Compression } from "../../formats/cab/index.ts";
import { retryPassing } from "../../platform/retry.ts";
import type { PackageRecord } from "../package-store.ts";

/** One release in one compression. */
export interface ReleaseKey {
  bookId: number;
  bookName: string;
  version: number;
  compression: Compression;
  /** Tells the release from a lost one with the same number. */
  publishedAt: string;
}

/** A published book, as plain values. */
export interface BookRecord extends ReleaseKey {
  paused: number;
  firstDeltaBase: number;
  /** The highest number that the name has used or skipped. */
  lastVersion: number;
  publishedCompression: Compression;
  /** The current release's full package and its newest deltas. */
  packages: PackageRecord[];
}

export interface Reading {
  /** Undefined if the name has no release. */
  record: BookRecord | undefined;
  isBook: boolean;
  /** Today's, for `usage/`. It comes with this query so that a cold isolate need not ask for it. */
  sampling: number;
}

const AS_RECORD = "json_object('base', base, 'hash', hash, 'size', size)";
const IS_CURRENT =
  "phonebook_id = book.id and packages.version = book.version and packages.compression = book.compression";

const READ_BOOK = `select book.id as bookId, name as bookName, book.version, book.compression, paused,
    first_delta_base as firstDeltaBase, published_at as publishedAt, releases.compression as publishedCompression,
    (select last_version from version_counters where version_counters.key = ?1) as lastVersion,
    (select sampling from usage_server_days where day = date(?2 / 1000, 'unixepoch')) as sampling,
    (select json_group_array(${AS_RECORD}) from packages where ${IS_CURRENT} and base = 0) as full,
    (select json_group_array(${AS_RECORD})
      from (select * from packages where ${IS_CURRENT} and base > 0 order by base desc limit 5)) as deltas
  from (select 1) left join phonebooks as book on book.key = ?1
    left join releases on releases.phonebook_id = book.id and releases.version = book.version`;

async function readRow<Row>(d1: D1Database, query: string, ...values: unknown[]): Promise<Row | undefined> {
  const { results } = await retryPassing(() =>
    d1
      .prepare(query)
      .bind(...values)
      .all<Row>(),
  );
  return results[0];
}

/** One query, whose cost does not grow with the history. `key` is the name in lower case. */
export async function readBook(d1: D1Database, key: string): Promise<Reading> {
  type Row = Omit<BookRecord, "packages"> & { sampling: number | null; full: string; deltas: string };
  const { sampling, full, deltas, ...book } = (await readRow<Row>(d1, READ_BOOK, key, Date.now())) as Row;
  return {
    record: book.publishedAt ? { ...book, packages: [...JSON.parse(full), ...JSON.parse(deltas)] } : undefined,
    isBook: book.bookId !== null,
    sampling: sampling ?? 1,
  };
}

export interface ReleaseRow extends Pick<ReleaseKey, "compression" | "publishedAt"> {
  record: PackageRecord | null;
}

async function readRelease(d1: D1Database, isWanted: string, ...values: unknown[]): Promise<ReleaseRow | undefined> {
  const query = `select compression, published_at as publishedAt,
      (select ${AS_RECORD} from packages where phonebook_id = ?1 and ${isWanted}) as record
    from releases where phonebook_id = ?1 and version = ?2`;
  const row = await readRow<Omit<ReleaseRow, "record"> & { record: string | null }>(d1, query, ...values);
  return row && { ...row, record: JSON.parse(row.record ?? "null") };
}

/** A release, with the full package that it was published with. */
export function readNumbered(d1: D1Database, bookId: number, version: number): Promise<ReleaseRow | undefined> {
  return readRelease(d1, "version = ?2 and compression = releases.compression and base = 0", bookId, version);
}

/** The release `base`, with the delta that leads from it to `current`. */
export function readBase(d1: D1Database, current: ReleaseKey, base: number): Promise<ReleaseRow | undefined> {
  const { bookId, version, compression } = current;
  return readRelease(d1, "version = ?3 and compression = ?4 and base = ?2", bookId, base, version, compression);
}
