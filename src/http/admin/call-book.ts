import { requireRevision } from "../../api/refusal.ts";
import { type Book, findOrStartBook, requireBook } from "../../phonebooks/book.ts";
import { withHistory } from "../../releases/start-history.ts";
import { retryOnConflict } from "../../storage/batch.ts";
import type { Call } from "./call.ts";

type BookCall = Call<{ name: string }>;

export function bookOf({ context, params }: BookCall): Promise<Book> {
  return requireBook(context.db, params.name);
}

/** The book that a change is about, checked against If-Match. With `orNew`, the change creates a missing one. */
export async function bookToChange(call: BookCall, { orNew = false } = {}): Promise<Book> {
  const found = await (orNew ? findOrStartBook(call.context, call.params.name) : bookOf(call));
  const book = await withHistory(call.context, found);
  requireRevision(call.ifMatch, book.revision, "The phonebook");
  return book;
}

/** Makes a change, and makes it again on the book as it then is if another got there first. */
export function changeBook<T>(
  call: BookCall,
  change: (book: Book) => Promise<T>,
  options?: { orNew: boolean },
): Promise<T> {
  return retryOnConflict(async () => change(await bookToChange(call, options)));
}
