import { and, asc, eq, gt, inArray, type SQL } from "drizzle-orm";
import { type Database, inPages, listOf } from "../../storage/database.ts";
import { pops } from "../../storage/schema/phonebooks.ts";
import { type Book, readOnce } from "../book.ts";
import type { DraftChange } from "./draft-change.ts";
import { KeptDraft } from "./kept-draft.ts";
import { type DraftPop, PACKED_POP, unpackPop } from "./pop-rows.ts";

const PAGE_SIZE = 10_000;

/** The same book, whose draft is read from D1 only once however often it is gone through. For one operation. */
export function withKeptDraft(book: Book): Book {
  return book.kept ? book : { ...book, kept: new Map() };
}

async function* packedPages(db: Database, book: Book, where?: SQL): AsyncGenerator<string[]> {
  const pages = inPages<string[]>(PAGE_SIZE, (last, limit) =>
    db
      .select({ packed: PACKED_POP })
      .from(pops)
      .where(and(eq(pops.phonebookId, book.id), gt(pops.index, last?.[0] ? unpackPop(last[0]).index : 0), where))
      .orderBy(asc(pops.index))
      .limit(limit)
      .values(),
  );
  for await (const page of pages) yield page.flat();
}

export function readDraft(db: Database, book: Book): Promise<KeptDraft> {
  return readOnce(book, "draft", () => KeptDraft.from(packedPages(db, book)));
}

/** The POPs that match, unlisted ones too, in index order. */
export async function* pagesWhere(db: Database, book: Book, where: SQL | undefined): AsyncGenerator<DraftPop[]> {
  for await (const page of packedPages(db, book, where)) yield page.map(unpackPop);
}

/** Those of the indexes that the draft has, unlisted or not. */
export function pagesAt(db: Database, book: Book, indexes: number[]): AsyncGenerator<DraftPop[]> {
  return pagesWhere(db, book, inArray(pops.index, listOf(indexes)));
}

/** The draft's listed POPs in index order. Edits can land between pages, so a writer guards its batch with `claimBook`. */
export async function* draftPages(db: Database, book: Book): AsyncGenerator<DraftPop[]> {
  if (!book.kept) return yield* pagesWhere(db, book, eq(pops.unlisted, false));
  const draft = await readDraft(db, book);
  yield* draft.pages(draft.listed);
}

/** The listed POPs that the draft would have after the change, in no order. */
export async function* changedDraftPages(db: Database, book: Book, change?: DraftChange): AsyncGenerator<DraftPop[]> {
  if (!change) return yield* draftPages(db, book);
  const superseded = new Set(change.removed);
  for (const pop of change.saved) superseded.add(pop.index);
  for await (const page of draftPages(db, book)) yield page.filter((pop) => !superseded.has(pop.index));
  yield change.saved.filter((pop) => !pop.unlisted);
}
