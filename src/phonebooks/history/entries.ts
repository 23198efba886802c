import { and, asc, eq, gte, isNull, type SQL, sql } from "drizzle-orm";
import { totalOf } from "../../formats/total.ts";
import { type Database, inPages } from "../../storage/database.ts";
import { changeParts, changes } from "../../storage/schema/changes.ts";
import type { Book } from "../book.ts";
import { type DraftPop, popFromValues } from "../draft/pop-rows.ts";

const PARTS_PER_PAGE = 100;

/** What one change did to one POP. `before` is absent for a new POP, and `after` for one that is gone for good. */
export interface Entry {
  index: number;
  before: DraftPop | undefined;
  after: DraftPop | undefined;
}

export type StoredEntry = [before: unknown[] | null, after: unknown[] | null];

export function readEntry(stored: StoredEntry): Entry {
  const [before, after] = stored.map((values) => (values ? popFromValues(values) : undefined));
  return { index: (after ?? before)?.index ?? 0, before, after };
}

export const isWaiting: SQL = isNull(changes.carriedBy);

/** The revisions of the book's changes that match, in order. */
export async function revisionsWhere(db: Database, book: Book, where: SQL | undefined): Promise<number[]> {
  const rows = await db
    .select({ revision: changes.revision })
    .from(changes)
    .where(and(eq(changes.phonebookId, book.id), where))
    .orderBy(asc(changes.revision));
  return rows.map((row) => row.revision);
}

/** The revisions of the changes that no release has carried, and how many POPs they count together. */
export async function summarizeWaiting(db: Database, book: Book): Promise<{ revisions: number[]; size: number }> {
  const { revision, summary, phonebookId } = changes;
  const rows = await db
    .select({
      revision,
      size: sql<number>`(${summary} ->> 'added') + (${summary} ->> 'changed') + (${summary} ->> 'removed')`,
    })
    .from(changes)
    .where(and(eq(phonebookId, book.id), isWaiting))
    .orderBy(asc(revision));
  return { revisions: rows.map((row) => row.revision), size: totalOf(rows, (row) => row.size) };
}

export function isPartOf(book: Book, kind: typeof changeParts.$inferSelect.kind): SQL | undefined {
  return and(eq(changeParts.phonebookId, book.id), eq(changeParts.kind, kind));
}

/** Shows `visit` what the changes from this revision on did to POPs, oldest first. */
export async function readEntries(
  db: Database,
  book: Book,
  first: number,
  visit: (entry: Entry, revision: number) => void,
): Promise<void> {
  const { revision, part, entries } = changeParts;
  const pages = inPages<{ revision: number; part: number; text: string }>(PARTS_PER_PAGE, (last, limit) =>
    db
      .select({ revision, part, text: sql<string>`${entries}` })
      .from(changeParts)
      .where(
        and(
          isPartOf(book, "pops"),
          last ? sql`(${revision}, ${part}) > (${last.revision}, ${last.part})` : gte(revision, first),
        ),
      )
      .orderBy(asc(revision), asc(part))
      .limit(limit),
  );
  for await (const page of pages)
    for (const row of page) for (const stored of JSON.parse(row.text)) visit(readEntry(stored), row.revision);
}
