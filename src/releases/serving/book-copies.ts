// The object keeps a copy of each published book's record. It is read only when D1 fails, as it does for the rest of
// the day once a quota is used up, so that an isolate which knows no release yet can still serve from the store.

import { and, eq, gt } from "drizzle-orm";
import type { Database } from "../../storage/database.ts";
import { phonebooks } from "../../storage/schema/phonebooks.ts";
import type { Scratch } from "../../storage/scratch.ts";
import { type BookRecord, readBook } from "./book-record.ts";

const PREFIX = "book/";
/** Each takes a query. The next trigger goes on. */
const MAX_COPIED = 5;

export function recallBook(scratch: Scratch, key: string): BookRecord | undefined {
  return scratch.get(PREFIX + key);
}

/** Brings the copies in line with the database, for one book or all. */
export async function copyBooks(db: Database, scratch: Scratch, only?: string): Promise<void> {
  const { key, id, version, compression, paused } = phonebooks;
  const books = await db
    .select({ key, id, version, compression, paused })
    .from(phonebooks)
    .where(and(gt(version, 0), only === undefined ? undefined : eq(key, only)));
  const copies = new Map<string, BookRecord | undefined>(
    only === undefined ? scratch.list<BookRecord>({ prefix: PREFIX }) : [[PREFIX + only, recallBook(scratch, only)]],
  );
  const outdated = books.filter((book) => {
    const copy = copies.get(PREFIX + book.key);
    copies.delete(PREFIX + book.key);
    const isSame = copy?.bookId === book.id && copy.version === book.version && copy.compression === book.compression;
    return !isSame || Boolean(copy.paused) !== book.paused;
  });
  for (const [gone, copy] of copies) if (copy) scratch.delete(gone);
  for (const book of outdated.slice(0, MAX_COPIED)) {
    const { record } = await readBook(db.$client, book.key);
    if (record) scratch.put(PREFIX + book.key, record);
  }
}
