import type { Book } from "../phonebooks/book.ts";
import type { Context } from "../storage/context.ts";
import { loadRelease, requireRelease } from "./history.ts";
import { emptySnapshot, hasSameRegions, renderDraft, type Snapshot } from "./snapshot.ts";

export function hasSameContent(a: Snapshot, b: Snapshot): boolean {
  const isInBoth = ([index, line]: [number, string]): boolean => b.lines.get(index) === line;
  return a.lines.size === b.lines.size && a.lines.entries().every(isInBoth) && hasSameRegions(a, b);
}

/**
 * The current release, if the draft has edits that would publish differently. The book's flag also stands after an
 * edit that was undone, so the two are compared.
 */
export async function releaseBehindDraft(context: Context, book: Book): Promise<Snapshot | undefined> {
  if (!book.hasUnpublishedChanges) return undefined;
  const release = book.version > 0 ? await requireRelease(context.db, book, book.version) : undefined;
  const current = release ? await loadRelease(context, release) : emptySnapshot();
  // As of the release's day too: a valid date that has come since is no edit.
  for (const now of release ? [new Date(release.publishedAt), context.now] : [context.now])
    if (hasSameContent(current, await renderDraft({ ...context, now }, book))) return undefined;
  return current;
}
