import { differingFields } from "../../formats/phonebook/pop.ts";
import type { Database } from "../../storage/database.ts";
import type { Book } from "../book.ts";
import { asListed, dropped, underOverrides } from "../draft/overrides.ts";
import type { DraftPop } from "../draft/pop-rows.ts";
import { type Entry, readEntries } from "./entries.ts";

/** By index. A POP that would not exist is undefined. */
export type PopStates = Map<number, DraftPop | undefined>;

/** What a list's change would have made of the POP, had that been `base` and not what the list met. */
export function rebase(base: DraftPop | undefined, { before, after }: Omit<Entry, "index">): DraftPop | undefined {
  if (!before) return after;
  if (!base) return undefined;
  if (!after || after.unlisted) return dropped(base);
  const [had, has] = [asListed(before), asListed(after)];
  // A POP that is listed again takes all that the list says of it.
  const fields = differingFields(before.unlisted ? asListed(base) : had, has);
  const listed = { ...asListed(base), ...Object.fromEntries(fields.map((field) => [field, has[field]])) };
  const source = before.source === after.source ? base.source : after.source;
  return { ...underOverrides(base, listed), source, unlisted: base.unlisted && !before.unlisted };
}

/**
 * Each POP that these changes touched, as it would be without them. A change in between that is not among them stays:
 * that is an accepted list, which was published past edits that were waiting.
 */
export async function statesWithout(
  db: Database,
  book: Book,
  revisions: number[],
  isWanted: (entry: Entry) => boolean = () => true,
): Promise<PopStates> {
  const states: PopStates = new Map();
  const [first] = revisions;
  if (first === undefined) return states;
  const undone = new Set(revisions);
  await readEntries(db, book, first, (entry, revision) => {
    const { index, before } = entry;
    if (states.has(index)) {
      if (!undone.has(revision)) states.set(index, rebase(states.get(index), entry));
    } else if (undone.has(revision) && isWanted(entry)) states.set(index, before);
  });
  return states;
}

/** The indexes of the POPs that these changes touched. */
export async function touchedBy(db: Database, book: Book, revisions: number[]): Promise<Set<number>> {
  const touched = new Set<number>();
  const wanted = new Set(revisions);
  const [first] = revisions;
  if (first !== undefined)
    await readEntries(db, book, first, ({ index }, revision) => void (wanted.has(revision) && touched.add(index)));
  return touched;
}
