import { and, asc, eq, inArray, isNotNull, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import type { ListOptions } from "../../api/list-options.ts";
import { type Database, listOf } from "../../storage/database.ts";
import type { FeedMemory } from "../../storage/schema/rebuilds.ts";
import { rebuilds } from "../../storage/schema/rebuilds.ts";
import { sources } from "../../storage/schema/sources.ts";
import { type Book, readOnce } from "../book.ts";

/** The row named "" is the nameless source, whose feed is the book's `sourceUrl`. */
export type SourceRow = Omit<typeof sources.$inferSelect, "reading"> & { reading: ListOptions };

export interface Feed extends Pick<SourceRow, "reading" | "layout" | "headers" | "knownRisks"> {
  /** Null for the book's `sourceUrl`. */
  name: string | null;
  url: string;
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

export function newSource(book: Book, name: string): SourceRow {
  return {
    phonebookId: book.id,
    name,
    feedUrl: null,
    reading: {},
    layout: null,
    headers: [],
    knownRisks: null,
    feed: null,
  };
}

/** Undefined until something has been stored of it. */
export async function findNameless(db: Database, book: Book): Promise<SourceRow | undefined> {
  return (await rowsOf(db, book)).find(({ name }) => name === "");
}

/** The book's feeds among `rows`, which may hold other books' too. */
export function feedsIn(rows: SourceRow[], book: Book): Feed[] {
  const own = rows.filter((row) => row.phonebookId === book.id);
  const nameless = { ...(own.find(({ name }) => name === "") ?? newSource(book, "")), feedUrl: book.sourceUrl };
  return [nameless, ...own.filter(({ name }) => name !== "")].flatMap(
    ({ name, feedUrl: url, feed: memory, phonebookId: _, ...rest }) =>
      url ? { ...rest, name: name || null, url, memory } : [],
  );
}

export async function feedsOf(db: Database, book: Book): Promise<Feed[]> {
  return feedsIn(await rowsOf(db, book), book);
}

/** A named source is only updated, so that a slow rebuild cannot bring back one that was removed meanwhile. */
export function saveFeedState(
  db: Database,
  book: Book,
  name: string | null,
  state: Partial<Pick<SourceRow, "feed" | "knownRisks" | "headers">>,
): SQLWrapper {
  if (name !== null) return db.update(sources).set(state).where(isSource(book, name));
  return db
    .insert(sources)
    .values({ phonebookId: book.id, name: "", ...state })
    .onConflictDoUpdate({ target: [sources.phonebookId, sources.name], set: state });
}

/** What is stored of a feed that gets another address. Its secrets were for the old origin, and its risks those of the old list. */
export function stateAfterMove(
  from: string | null,
  to: string | null,
): Pick<SourceRow, "knownRisks"> & Partial<SourceRow> {
  const isSameOrigin = from === null || URL.parse(from)?.origin === URL.parse(to ?? "")?.origin;
  return { knownRisks: [], ...(!isSameOrigin && { headers: [] }) };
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
