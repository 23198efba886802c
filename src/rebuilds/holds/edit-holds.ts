// A rebuild publishes the draft, hand edits included. It waits where it would instead undo what a person did.

import { dialKey } from "../../formats/numbers/index.ts";
import { differingFields, POP_FIELDS } from "../../formats/phonebook/pop.ts";
import type { Book } from "../../phonebooks/book.ts";
import type { DraftChange } from "../../phonebooks/draft/draft-change.ts";
import { asListed, type Field } from "../../phonebooks/draft/overrides.ts";
import { readDraft } from "../../phonebooks/draft/pages.ts";
import type { DraftPop } from "../../phonebooks/draft/pop-rows.ts";
import { isWaiting, revisionsWhere } from "../../phonebooks/history/entries.ts";
import { type PopStates, statesWithout } from "../../phonebooks/history/undo.ts";
import type { Context } from "../../storage/context.ts";
import { held, type Setback } from "../setback.ts";

export function holdAfterRollback({ isRolledBack, name }: Book): void {
  if (!isRolledBack) return;
  const remedy = `\`dialbook diff ${name}\` shows what \`dialbook publish ${name}\` would send.`;
  throw held("rolled-back", "After a rollback, rebuilds wait for the next manual publish.", remedy);
}

export function unpublishedEdits({ name, version }: Book, cause = "which the feed would erase"): Setback {
  const discard = version > 0 ? `, and \`dialbook reset ${name}\` discards them` : "";
  return held(
    "unpublished-edits",
    `The draft has unpublished edits, ${cause}.`,
    `\`dialbook publish ${name}\` publishes them${discard}.`,
  );
}

const ifListed = (pop: DraftPop | undefined): DraftPop | undefined => (pop?.unlisted ? undefined : pop);

/**
 * Whether a feed that makes `fed` of the POP takes back any of what a person has made of `published`. No feed reaches an
 * override, so only the values behind them count.
 */
function erases(published: DraftPop | undefined, edited: DraftPop, fed: DraftPop | undefined): boolean {
  const changedTo = (pop: DraftPop | undefined): Field[] =>
    pop ? differingFields(asListed(edited), asListed(pop)) : POP_FIELDS;
  const fedFields = changedTo(fed);
  return changedTo(published).some((field) => field !== "contactId" && fedFields.includes(field));
}

/** Holds a rebuild whose feeds would erase an edit that is neither published nor an override. */
export async function holdForErasedEdits({ db }: Context, book: Book, change: DraftChange): Promise<void> {
  if (!book.hasUnpublishedChanges) return;
  const draft = await readDraft(db, book);
  const fed: PopStates = new Map(change.removed.values().map((index) => [index, undefined]));
  for (const pop of change.saved) fed.set(pop.index, ifListed(pop));
  const isDeleted = (index: number): boolean => !draft.has(index) || draft.unlisted.has(index);
  const waiting = await revisionsWhere(db, book, isWaiting);
  const states = await statesWithout(db, book, waiting, ({ index }) => fed.has(index) || isDeleted(index));

  const keyOf = (pop: DraftPop): string => `${pop.source ?? ""} ${dialKey(asListed(pop))}`;
  const deleted = new Set<string>();
  for (const [index, state] of states) {
    const [published, edited] = [ifListed(state), ifListed(draft.get(index))];
    if (edited && erases(published, edited, fed.get(index))) throw unpublishedEdits(book);
    if (!edited && published?.inService) deleted.add(keyOf(published));
  }
  const bringsBack = (pop: DraftPop): boolean => !pop.unlisted && isDeleted(pop.index) && deleted.has(keyOf(pop));
  if (deleted.size > 0 && change.saved.some(bringsBack)) throw unpublishedEdits(book);
}
