import { type Bytes, buildUpToDatePackage } from "../build-package.ts";
import type { PackageRecord } from "../package-store.ts";
import type { BookRecord, ReleaseKey } from "./book-record.ts";

/** One release in one compression, with the packages known to have been built, by base. */
export interface PackageSet extends ReleaseKey {
  records: Map<number, PackageRecord>;
}

/** All that answering a book's clients takes, as plain values that any request may use. */
export interface ServedBook extends Pick<BookRecord, "firstDeltaBase" | "lastVersion" | "publishedCompression"> {
  id: number;
  name: string;
  version: number;
  isPaused: boolean;
  /** Whether a delta can start from a version, for those that have been looked up. */
  bases: Map<number, boolean>;
  current: PackageSet;
  upToDate: Bytes;
}

export function idOf({ bookId, version, compression, publishedAt }: ReleaseKey): string {
  return `${bookId}/${version}/${compression}/${publishedAt}`;
}

/** Shares what `known` has learnt if the release is the same, or reads that overlap would each forget the others' packages. */
export function toServedBook(record: BookRecord, known: ServedBook | undefined): ServedBook {
  const { packages, paused, firstDeltaBase, lastVersion, publishedCompression, ...release } = record;
  const { bookId: id, bookName: name, version } = release;
  const { bases, current, upToDate } =
    known && idOf(known.current) === idOf(release)
      ? known
      : { bases: new Map(), current: { ...release, records: new Map() }, upToDate: buildUpToDatePackage(version) };
  for (const built of packages) current.records.set(built.base, built);
  const isPaused = Boolean(paused);
  return { id, name, version, isPaused, firstDeltaBase, lastVersion, publishedCompression, bases, current, upToDate };
}

/** Whether the history knows what a client of this version holds. Undefined if the database must be asked. */
export function isKnownRelease(book: ServedBook, version: number): boolean | undefined {
  if (version === book.version) return true;
  if (version === 0 || version < book.firstDeltaBase || version > book.version) return false;
  return book.current.records.has(version) || book.bases.get(version);
}
