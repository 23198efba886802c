import { and, asc, eq, gt, inArray, type SQL, sql } from "drizzle-orm";
import type { PageQuery } from "../api/common.ts";
import { type Page, toPage } from "../api/page.ts";
import type { Settings } from "../api/phonebooks.ts";
import { Refusal } from "../api/refusal.ts";
import { Batch } from "../storage/batch.ts";
import { auditEntry, type Context } from "../storage/context.ts";
import { type Database, listOf } from "../storage/database.ts";
import { phonebooks, type RebuildMemory } from "../storage/schema/phonebooks.ts";

type BookRow = typeof phonebooks.$inferSelect;

/** A phonebook as it was read. One with revision 0 is not stored yet. */
export type Book = BookRow & Settings & { kept?: Map<string, Promise<unknown>> };

/** On a book from `withKeptDraft`, reads only the first time that it is called with this key. */
export function readOnce<Value>({ kept }: Book, key: string, read: () => Promise<Value>): Promise<Value> {
  const reading = kept?.get(key) ?? read();
  kept?.set(key, reading);
  return reading as Promise<Value>;
}

const DEFAULT_SETTINGS: Settings = {
  description: "",
  encoding: "ascii",
  compression: "mszip",
  paused: false,
  schedule: null,
  timeZone: "UTC",
  sourceUrl: null,
  sourceOverrides: false,
  maxRemovedPercent: 20,
};

export async function findBook(db: Database, name: string): Promise<Book | undefined> {
  const [book] = await db.select().from(phonebooks).where(eq(phonebooks.key, name.toLowerCase()));
  return book as Book | undefined;
}

export function noSuchBook(name: string): Refusal {
  const message = `There is no phonebook "${name}". \`dialbook books\` lists them, and \`dialbook import\` creates one.`;
  return new Refusal(404, "phonebook-not-found", message);
}

export async function requireBook(db: Database, name: string): Promise<Book> {
  const book = await findBook(db, name);
  if (!book) throw noSuchBook(name);
  return book;
}

/** The stored book, or a new one that `claimBook` will create. */
export async function findOrStartBook({ db, now }: Context, name: string): Promise<Book> {
  return (
    (await findBook(db, name)) ?? {
      ...DEFAULT_SETTINGS,
      id: Number.parseInt(crypto.randomUUID().slice(-11), 16),
      key: name.toLowerCase(),
      name,
      createdAt: now.toISOString(),
      revision: 0,
      regions: [],
      popCount: 0,
      lastIndex: 0,
      hasUnpublishedChanges: false,
      version: 0,
      firstDeltaBase: 0,
      isRolledBack: false,
      nextRebuildAt: null,
      rebuildMemory: null,
      unlistedCount: 0,
      hasHistory: true,
      datesChangeOn: null,
      awaitsBlock: false,
    }
  );
}

export function bookWhere(book: Book, ...conditions: (SQL | undefined)[]): SQL {
  return sql`exists (select 1 from ${phonebooks} where ${and(eq(phonebooks.id, book.id), ...conditions)})`;
}

/** A new value for the book's `rebuildMemory`, in which only this part differs. Null takes the part away. */
export function withMemory<Key extends keyof RebuildMemory>(key: Key, value: RebuildMemory[Key] | null): SQL {
  const [memory, path] = [sql`coalesce(${phonebooks.rebuildMemory}, '{}')`, `$.${key}`];
  return value
    ? sql`json_set(${memory}, ${path}, json(${JSON.stringify(value)}))`
    : sql`json_remove(${memory}, ${path})`;
}

/** Makes the batch depend on the book's draft and settings being as they were read, or creates the book if it is new. */
export function claimBook(context: Context, batch: Batch, book: Book): void {
  if (book.revision > 0) {
    batch.require(bookWhere(book, eq(phonebooks.revision, book.revision)));
    return;
  }
  batch.add(
    context.db.insert(phonebooks).values(book),
    auditEntry(context, { action: "phonebook.create", phonebook: book.name }),
  );
}

export async function deleteBook(context: Context, book: Book): Promise<void> {
  await Batch.run(context.db, (batch) => {
    claimBook(context, batch, book);
    batch.add(
      context.db.delete(phonebooks).where(eq(phonebooks.id, book.id)),
      auditEntry(context, {
        action: "phonebook.delete",
        phonebook: book.name,
        details: { version: book.version, pops: book.popCount },
      }),
    );
  });
}

export async function listBooks(
  db: Database,
  { limit, cursor }: PageQuery,
  only: string[] | null,
): Promise<Page<Book>> {
  const isAllowed = only ? inArray(phonebooks.key, listOf(only)) : undefined;
  const books = await db
    .select()
    .from(phonebooks)
    .where(and(gt(phonebooks.key, cursor ?? ""), isAllowed))
    .orderBy(asc(phonebooks.key))
    .limit(limit + 1);
  return toPage(books as Book[], limit, (book) => book.key);
}

/** The calendar day in the book's time zone, as YYYY-MM-DD. */
export function dayIn({ timeZone }: Book, now: Date): string {
  const parts = new Intl.DateTimeFormat("en", {
    timeZone,
    year: "numeric",
    month: "2-digit",
    day: "2-digit",
  }).formatToParts(now);
  return ["year", "month", "day"].map((type) => parts.find((part) => part.type === type)?.value).join("-");
}
