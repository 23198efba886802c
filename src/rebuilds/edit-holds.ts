// A rebuild publishes the draft, hand edits included. It waits where it would instead undo what a person did.

import { dialKey } from "../formats/numbers/index.ts";
import { differingFields, isLiveOn, type Pop } from "../formats/phonebook/pop.ts";
import { popFormatter } from "../formats/phonebook/write.ts";
import { type Book, dayIn } from "../phonebooks/book.ts";
import { keepsOverrides } from "../phonebooks/draft/overrides.ts";
import { type DraftChange, draftPages } from "../phonebooks/draft/pages.ts";
import type { DraftPop } from "../phonebooks/draft/pop-rows.ts";
import { popOfLine, type Snapshot } from "../releases/snapshot.ts";
import type { Context } from "../storage/context.ts";
import { Setback } from "./setback.ts";

const UNPUBLISHED_FIELDS: string[] = ["inService", "validFrom", "validUntil"];

export function holdAfterRollback({ isRolledBack, name }: Book): void {
  if (!isRolledBack) return;
  const remedy = `\`dialbook diff ${name}\` shows what \`dialbook publish ${name}\` would send.`;
  throw new Setback("held", "rolled-back", `After a rollback, rebuilds wait for the next manual publish. ${remedy}`);
}

export function unpublishedEdits({ name, version }: Book): Setback {
  const discard = version > 0 ? `, and \`dialbook reset ${name}\` discards them` : "";
  const message = `The draft has unpublished edits, which the feed would erase. \`dialbook publish ${name}\` publishes them${discard}.`;
  return new Setback("held", "unpublished-edits", message);
}

/** Valid dates and POPs that are not live show in no release, so any of them may be an edit. `after` is absent for a removal. */
function erasesHiddenEdit(pop: Pop, after: Pop | undefined, today: string): boolean {
  if (!isLiveOn(pop, today)) return true;
  if (!pop.validFrom && !pop.validUntil) return false;
  return !after || differingFields(pop, after).some((field) => UNPUBLISHED_FIELDS.includes(field));
}

/** Tells whether a feed would remove a POP that was added since the release, or change a field that was edited since. */
function visibleEditsSince(release: Snapshot, book: Book): (pop: DraftPop, after: Pop | undefined) => boolean {
  const format = popFormatter(book.regions, book.encoding);
  const spelling = { ...release, regions: [], encoding: book.encoding };
  return (pop, after) => {
    const line = release.lines.get(pop.index);
    if (line === undefined) return !after || differingFields(pop, after).length > 0;
    // Through a line, since a release holds names as clients spell them.
    const asPublished = { ...popOfLine(spelling, format(pop)), region: pop.region };
    const edited = differingFields(popOfLine(release, line), asPublished).filter(
      (field) => field !== "region" || format(pop).split(",")[2] !== line.split(",")[2],
    );
    const changed = after ? differingFields(pop, after) : edited.filter((field) => !(field in (pop.overrides ?? {})));
    return edited.some((field) => changed.includes(field));
  };
}

/** Holds a rebuild whose feeds would erase unpublished edits. `release` is given if the draft visibly differs from it. */
export async function holdForErasedEdits(
  { db, now }: Context,
  book: Book,
  change: DraftChange,
  release: Snapshot | undefined,
): Promise<void> {
  if (!book.hasUnpublishedChanges) return;
  const today = dayIn(book, now);
  const removed = new Set(change.removed);
  const added = new Map(change.saved.map((pop) => [pop.index, pop]));
  const deleted = new Set(release?.lines.keys());
  const erasesVisibleEdit = release && visibleEditsSince(release, book);
  for await (const page of draftPages(db, book)) {
    for (const pop of page) {
      const after = added.get(pop.index);
      added.delete(pop.index);
      deleted.delete(pop.index);
      if (!after && !removed.has(pop.index)) continue;
      if (!keepsOverrides(book, pop.source) && erasesHiddenEdit(pop, after, today)) throw unpublishedEdits(book);
      // Taken out of service before it had a source, or before overrides were on, so no override protects it.
      if (!pop.inService && after?.inService && release?.lines.has(pop.index)) throw unpublishedEdits(book);
      if (isLiveOn(pop, today) && erasesVisibleEdit?.(pop, after)) throw unpublishedEdits(book);
    }
  }
  if (!release || deleted.size === 0) return;
  const keyOf = (source: string | null | undefined, pop: Pop): string => `${source ?? ""} ${dialKey(pop)}`;
  const comingBack = new Set(added.values().map((pop) => keyOf(pop.source, pop)));
  for (const index of deleted) {
    const pop = popOfLine(release, release.lines.get(index) ?? "");
    if (comingBack.has(keyOf(release.sources?.get(index), pop))) throw unpublishedEdits(book);
  }
}
