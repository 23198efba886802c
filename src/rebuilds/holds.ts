// The reasons for which a rebuild leaves the decision to a person. Each message names the way out.

import type { ChangeCounts } from "../api/drafts.ts";
import { differingFields, isLiveOn, type Pop } from "../formats/phonebook/pop.ts";
import { type Book, dayIn } from "../phonebooks/book.ts";
import { type DraftChange, draftPages } from "../phonebooks/draft.ts";
import { loadRelease, requireRelease } from "../releases/history.ts";
import type { ReleasePlan } from "../releases/release-plan.ts";
import { earlierLines, emptySnapshot, hasSameRegions, renderDraft, signsOn } from "../releases/snapshot.ts";
import type { Context } from "../storage/context.ts";
import { Setback } from "./setback.ts";

const UNPUBLISHED_FIELDS: string[] = ["inService", "validFrom", "validUntil"];

export function holdAfterRollback({ isRolledBack, name }: Book): void {
  if (!isRolledBack) return;
  const remedy = `\`dialbook diff ${name}\` shows what \`dialbook publish ${name}\` would send.`;
  throw new Setback("held", "rolled-back", `After a rollback, rebuilds wait for the next manual publish. ${remedy}`);
}

function unpublishedEdits({ name, version }: Book): Setback {
  const discard = version > 0 ? `, and \`dialbook reset ${name}\` discards them` : "";
  const message = `The draft has unpublished edits, which the feed would erase. \`dialbook publish ${name}\` publishes them${discard}.`;
  return new Setback("held", "unpublished-edits", message);
}

/** The book's flag also stands after an edit that was undone, so the draft itself is compared with the release. */
export async function holdForVisibleEdits(context: Context, book: Book): Promise<void> {
  if (!book.hasUnpublishedChanges) return;
  const release = book.version > 0 ? await requireRelease(context.db, book, book.version) : undefined;
  const current = release ? await loadRelease(context, release) : emptySnapshot();
  // As of the release's day too: a valid date that has come since is no edit.
  for (const now of release ? [new Date(release.publishedAt), context.now] : [context.now]) {
    const draft = await renderDraft({ ...context, now }, book);
    if (earlierLines(current, draft).size === 0 && hasSameRegions(current, draft)) return;
  }
  throw unpublishedEdits(book);
}

/** Valid dates and POPs that are not live show in no release. They hold only a feed that would change them. */
export async function holdForHiddenEdits({ db, now }: Context, book: Book, change: DraftChange): Promise<void> {
  if (!book.hasUnpublishedChanges) return;
  const today = dayIn(book, now);
  const removed = new Set(change.removed);
  const saved = new Map(change.saved.map((pop) => [pop.index, pop]));
  const isErased = (pop: Pop): boolean => {
    if (!isLiveOn(pop, today)) return removed.has(pop.index) || saved.has(pop.index);
    if (!pop.validFrom && !pop.validUntil) return false;
    if (removed.has(pop.index)) return true;
    return differingFields(pop, saved.get(pop.index) ?? pop).some((field) => UNPUBLISHED_FIELDS.includes(field));
  };
  for await (const page of draftPages(db, book)) if (page.some(isErased)) throw unpublishedEdits(book);
}

export function holdForRemovals(book: Book, lost: number, before: number, counts: ChangeCounts): void {
  const { name, maxRemovedPercent } = book;
  if (lost * 100 <= before * maxRemovedPercent) return;
  const byHand = book.sourceUrl
    ? `import the list with \`dialbook import ${name} FILE --replace\` and publish`
    : `run \`dialbook publish ${name}\``;
  const raise = `\`dialbook books set ${name} --max-removed-percent ${Math.ceil((lost * 100) / before)}\``;
  const message = `This would remove ${lost} of ${before} POPs, more than ${maxRemovedPercent}%. If that is meant, ${byHand}, or allow it with ${raise}.`;
  throw new Setback("held", "too-many-removed", message, counts);
}

export function holdForLosses({ book, snapshot, counts, facts, isUnchanged }: ReleasePlan): void {
  if (isUnchanged) return;
  if (!snapshot.lines.values().some(signsOn)) {
    const remedy = `Check the source and the POPs' valid dates. Only \`dialbook publish ${book.name} --force\` publishes an empty book.`;
    throw new Setback("held", "empty", `This would leave clients without any POP. ${remedy}`, counts);
  }
  holdForRemovals(book, facts.losses.flatMap((loss) => loss.lost).length, facts.popsBefore, counts);
}
