import { and, asc, eq, inArray, isNotNull, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import type { ListOptions } from "../../api/list-options.ts";
import { type Database, listOf } from "../../storage/database.ts";
import type { FeedMemory } from "../../storage/schema/rebuilds.ts";
import { rebuilds } from "../../storage/schema/rebuilds.ts";
import { sources } from "../../storage/schema/sources.ts";
import { type Book, readOnce } from "../book.ts";

/** The row named "" stands for the book's `sourceUrl`, and has only `feed`. */
export type SourceRow = Omit<typeof sources.$inferSelect, "reading"> & { reading: ListOptions };

export interface Feed {
  /** Null for the book's `sourceUrl`. */
  name: string | null;
  url: string;
  reading: ListOptions;
  memory: FeedMemory | null;
}

export async function listSourceRows(db: Database, books: Book[]): Promise<SourceRow[]> {
  const isTheirs = inArray(sources.phonebookId, listOf(books.map((book) => book.id)));
  return await db.select().from(sources).where(isTheirs).orderBy(asc(sources.phonebookId), asc(sources.name));
}

function rowsOf(db: Database, book: Book): Promise<SourceRow[]> {
  return readOnce(book, "sources", async () =>
    db.select().from(sources).where(eq(sources.phonebookId, book.id)).orderBy(asc(sources.name)),
  );
}

/** The book's named sources. */
export async function listSources(db: Database, book: Book): Promise<SourceRow[]> {
  return (await rowsOf(db, book)).filter((row) => row.name !== "");
}

/** The book's feeds among `rows`, which may hold other books' too. */
export function feedsIn(rows: SourceRow[], book: Book): Feed[] {
  const own = rows.filter((row) => row.phonebookId === book.id);
  const named = own.flatMap(({ name, feedUrl: url, reading, feed }) =>
    url ? { name, url, reading, memory: feed } : [],
  );
  const memory = own.find((row) => row.name === "")?.feed ?? null;
  // `sourceUrl` has no options to set, so one bad row must not stop it for good.
  const reading = { skipInvalid: true };
  return book.sourceUrl ? [{ name: null, url: book.sourceUrl, reading, memory }, ...named] : named;
}

export async function feedsOf(db: Database, book: Book): Promise<Feed[]> {
  return feedsIn(await rowsOf(db, book), book);
}

/** A named source is only updated, so that a slow rebuild cannot bring back one that was removed meanwhile. */
export function saveFeedMemory(db: Database, book: Book, name: string | null, feed: FeedMemory): SQLWrapper {
  if (name !== null) return db.update(sources).set({ feed }).where(isSource(book, name));
  return db
    .insert(sources)
    .values({ phonebookId: book.id, name: "", feed })
    .onConflictDoUpdate({ target: [sources.phonebookId, sources.name], set: { feed } });
}

export function isSource(book: Book, name: string): SQL | undefined {
  return and(eq(sources.phonebookId, book.id), eq(sources.name, name));
}

/** The statement that ends what rebuilds hold of a feed, for when its source or its address goes. */
export function endHolds(db: Database, book: Book, name: string | null): SQLWrapper {
  const others = sql`select json_group_array(json(value)) from json_each(${rebuilds.holds})
    where not (value ->> 'kind' = 'feed' and value ->> 'source' is ${name})`;
  return db
    .update(rebuilds)
    .set({ holds: sql`nullif((${others}), '[]')` })
    .where(and(eq(rebuilds.phonebookId, book.id), isNotNull(rebuilds.holds)));
}
