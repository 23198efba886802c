import type { Book } from "../phonebooks/book.ts";
import { dayIn } from "../phonebooks/book.ts";
import type { Context } from "../storage/context.ts";
import { loadVersion } from "./history.ts";
import { hasSameRegions, previewDraft, type Snapshot } from "./snapshot.ts";

function hasSameContent(a: Snapshot, b: Snapshot): boolean {
  const isInBoth = ([index, line]: [number, string]): boolean => b.lines.get(index) === line;
  return a.lines.size === b.lines.size && a.lines.entries().every(isInBoth) && hasSameRegions(a, b);
}

/** Whether the draft has edits that would publish differently. The book's flag also stands after an edit that was undone. */
export async function hasVisibleEdits(context: Context, book: Book): Promise<boolean> {
  if (!book.hasUnpublishedChanges) return false;
  const current = await loadVersion(context, book, book.version);
  // As of the day of the last publish too: a valid date that has come since is no edit.
  for (const day of new Set([book.rebuildMemory?.settled?.from, dayIn(book, context.now)]))
    if (day && hasSameContent(current, await previewDraft(context, book, day))) return false;
  return true;
}

/** Whether the changes that are waiting are all that can make the draft publish differently on this day. */
export function isReleasedUpToWaiting(
  { hasHistory, rebuildMemory, datesChangeOn, awaitsBlock }: Book,
  day: string,
): boolean {
  const from = rebuildMemory?.settled?.from;
  return (
    hasHistory && !awaitsBlock && from !== undefined && from <= day && (datesChangeOn === null || day < datesChangeOn)
  );
}

/** Whether it is known without reading the draft that it publishes as the current release. */
export function isSettled(book: Book, now: Date): boolean {
  return book.rebuildMemory?.settled?.revision === book.revision && isReleasedUpToWaiting(book, dayIn(book, now));
}
