import type { PublishResult } from "../api/releases.ts";
import type { Book } from "../phonebooks/book.ts";
import type { Context } from "../storage/context.ts";
import { loadRelease, requireRelease } from "./history.ts";
import type { PublishOptions } from "./occasion.ts";
import { release } from "./release.ts";
import { renderDraft } from "./snapshot.ts";

export async function publish(context: Context, book: Book, options: PublishOptions): Promise<PublishResult> {
  return release(context, book, await renderDraft(context, book), { ...options, reason: "publish" });
}

export async function rollBack(
  context: Context,
  book: Book,
  version: number,
  options: PublishOptions,
): Promise<PublishResult> {
  const basis = await requireRelease(context.db, book, version);
  return release(context, book, await loadRelease(context, basis), { ...options, reason: "rollback", basis });
}
