import { and, eq } from "drizzle-orm";
import type { DraftReport } from "../api/drafts.ts";
import { firstChangeOf } from "../formats/phonebook/pop.ts";
import type { Book } from "../phonebooks/book.ts";
import { dayIn } from "../phonebooks/book.ts";
import { checkLimits, type DraftChange } from "../phonebooks/draft/draft-change.ts";
import { applyPlan, type DraftPlan } from "../phonebooks/draft/draft-plan.ts";
import { changedDraftPages, withKeptDraft } from "../phonebooks/draft/pages.ts";
import type { Context } from "../storage/context.ts";
import { phonebooks } from "../storage/schema/phonebooks.ts";
import { requireRelease, type StoredRelease } from "./history.ts";
import { checkContent, ownContentOf } from "./mirror/content.ts";
import { planMirror } from "./mirror/mirror.ts";
import { planUndo } from "./undo-changes.ts";

/** For a release that is older than the draft's history. Only what callers got is known of it. */
async function planMirrorOf(context: Context, book: Book, release: StoredRelease): Promise<DraftPlan> {
  const content = await ownContentOf(context, book, release);
  checkContent(content, book);
  return planMirror(context, book, content);
}

/** The first day after the last publish on which a valid date of the changed draft takes effect. */
async function firstDateAfter({ db, now }: Context, book: Book, change: DraftChange): Promise<string | null> {
  const from = book.rebuildMemory?.settled?.from ?? dayIn(book, now);
  let first: string | undefined;
  for await (const page of changedDraftPages(db, book, change)) first = firstChangeOf(page, from, first);
  return first ?? null;
}

/** Undoes the changes that were made to the draft since a release, the current one unless given. */
export async function resetDraft(
  context: Context,
  stored: Book,
  options: { version?: number; dryRun: boolean },
): Promise<DraftReport> {
  const { db } = context;
  const book = withKeptDraft(stored);
  const release = await requireRelease(db, book, options.version ?? book.version);
  const { version, draftVersion } = release;
  const plan = await (draftVersion === null
    ? planMirrorOf(context, book, release)
    : planUndo(context, book, release, draftVersion));
  checkLimits(book, plan.change);

  // A block that was lifted, or the part of an accepted list that an edit hid, is unpublished whatever a reset undoes.
  const isUnsettled = !book.isRolledBack && !book.rebuildMemory?.settled;
  const isAsPublished =
    version === book.version &&
    !isUnsettled &&
    release.encoding === book.encoding &&
    plan.change.regions.length === release.regions.length;
  const published = isAsPublished && {
    hasUnpublishedChanges: false,
    datesChangeOn: await firstDateAfter(context, book, plan.change),
  };
  const isStillCurrent = and(eq(phonebooks.id, book.id), eq(phonebooks.version, version));
  return applyPlan(context, stored, plan, {
    dryRun: options.dryRun,
    event: { action: "draft.reset", details: { version, ...plan.change.counts } },
    alsoAdd: published
      ? (batch): void => batch.add(db.update(phonebooks).set(published).where(isStillCurrent))
      : undefined,
  });
}
