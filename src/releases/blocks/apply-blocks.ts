import type { PublishResult } from "../../api/releases.ts";
import { type Book, requireBook } from "../../phonebooks/book.ts";
import { retryOnConflict } from "../../storage/batch.ts";
import type { Context } from "../../storage/context.ts";
import { loadRelease, requireRelease } from "../history.ts";
import { release } from "../release.ts";

/**
 * Publishes the book's current release without its blocked numbers, if it has any. No edit goes with it, so after a conflict it
 * is simply made again. With `toTry`, it is the dry run of a block of that number.
 */
export function applyBlocks(context: Context, found: Book, toTry?: string): Promise<PublishResult> {
  let asRead: Book | undefined = found;
  return retryOnConflict(async () => {
    const book = asRead ?? (await requireBook(context.db, found.key));
    asRead = undefined;
    const basis = await requireRelease(context.db, book, book.version);
    return release(context, book, await loadRelease(context, basis), {
      reason: "block",
      basis,
      dryRun: toTry !== undefined,
      alsoBlocked: toTry,
      note: `Version ${book.version}, without blocked numbers`,
    });
  });
}
