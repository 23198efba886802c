import { and, asc, eq, gt, inArray } from "drizzle-orm";
import type { Batch } from "../../storage/batch.ts";
import { type Database, inPages } from "../../storage/database.ts";
import { phonebooks, pops } from "../../storage/schema/phonebooks.ts";
import { type Book, readOnce } from "../book.ts";
import { type DraftPop, POP_COLUMNS, popFromValues, popToValues, savePops } from "./pop-rows.ts";

const PAGE_SIZE = 10_000;
/** A larger draft does not fit in memory beside a full list and two releases, so it is read again each time. */
const MAX_POPS_KEPT = 32_000;

/** A change to a draft that has been worked out but not stored. */
export interface DraftChange {
  regions: string[];
  /** New and edited POPs. */
  saved: DraftPop[];
  removed: number[];
  popCount: number;
  lastIndex: number;
  /** Set if only POPs' sources and overrides change, which leaves nothing to publish. */
  isBookkeeping?: boolean;
}

/** The same book, whose draft is read from D1 only once however often it is gone through. For one operation. */
export function withKeptDraft(book: Book): Book {
  return { ...book, kept: new Map() };
}

function keepsDraft(book: Book): boolean {
  return book.kept !== undefined && book.popCount <= MAX_POPS_KEPT;
}

function readPages(db: Database, book: Book): AsyncGenerator<DraftPop[]> {
  return inPages<DraftPop>(PAGE_SIZE, async (last, limit) => {
    const rows = await db
      .select(POP_COLUMNS)
      .from(pops)
      .where(and(eq(pops.phonebookId, book.id), gt(pops.index, last?.index ?? 0)))
      .orderBy(asc(pops.index))
      .limit(limit)
      .values();
    return rows.map(popFromValues);
  });
}

/** The draft's POPs in index order. Edits can land between pages, so a writer guards its batch with `claimBook`. */
export async function* draftPages(db: Database, book: Book): AsyncGenerator<DraftPop[]> {
  yield* keepsDraft(book)
    ? await readOnce(book, "draft", () => Array.fromAsync(readPages(db, book)))
    : readPages(db, book);
}

/** The POPs that the draft would have after the change, in no order. */
export async function* changedDraftPages(db: Database, book: Book, change: DraftChange): AsyncGenerator<DraftPop[]> {
  const superseded = new Set(change.removed);
  for (const pop of change.saved) superseded.add(pop.index);
  for await (const page of draftPages(db, book)) yield page.filter((pop) => !superseded.has(pop.index));
  yield change.saved;
}

export function changesNothing(book: Book, { saved, removed, regions }: DraftChange): boolean {
  return saved.length === 0 && removed.length === 0 && regions.join("\n") === book.regions.join("\n");
}

/** Adds the change to a batch that has claimed the book, and empties `saved`, which can hold a third of the memory. */
export async function addDraftChange(db: Database, batch: Batch, book: Book, change: DraftChange): Promise<void> {
  const { regions, saved, removed, popCount, lastIndex, isBookkeeping } = change;
  const hasUnpublishedChanges = changesNothing(book, isBookkeeping ? { ...change, saved: [] } : change)
    ? undefined
    : true;
  batch.add(
    db
      .update(phonebooks)
      .set({ regions, popCount, lastIndex, hasUnpublishedChanges, revision: book.revision + 1 })
      .where(eq(phonebooks.id, book.id)),
  );
  if (removed.length > 0) {
    batch.add(
      db.delete(pops).where(and(eq(pops.phonebookId, book.id), inArray(pops.index, await batch.rows(removed)))),
    );
  }
  if (saved.length > 0) batch.add(savePops(book.id, await batch.rows(saved.splice(0).values().map(popToValues))));
}

/** The country of all the source's POPs, if they have just one. */
export async function soleCountry(db: Database, book: Book, source: string | null = null): Promise<number | undefined> {
  const countries = new Set<number>();
  const see = (pop: Pick<DraftPop, "country" | "source">): void => {
    if (pop.source === source) countries.add(pop.country);
  };
  if (keepsDraft(book)) for await (const page of draftPages(db, book)) page.forEach(see);
  else {
    const readPairs = async (): Promise<Pick<DraftPop, "country" | "source">[]> =>
      db.selectDistinct({ country: pops.country, source: pops.source }).from(pops).where(eq(pops.phonebookId, book.id));
    (await readOnce(book, "countries", readPairs)).forEach(see);
  }
  return countries.size === 1 ? [...countries][0] : undefined;
}
