// A number is withdrawn once a person has taken it out of service or corrected it away, until a person puts it back.
// That is kept for the number and not the POP, since another carrier or an older release can bring it just as well.

import { and, eq, inArray } from "drizzle-orm";
import { type Dialled, dialKey, NumberSet, spellNumber } from "../../formats/numbers/index.ts";
import { listFirst } from "../../formats/problem.ts";
import { type Warning, warning } from "../../formats/warnings.ts";
import type { Database } from "../../storage/database.ts";
import { changeParts } from "../../storage/schema/changes.ts";
import { type Book, readOnce } from "../book.ts";
import { asListed, isHeldOut, NUMBER_FIELDS } from "../draft/overrides.ts";
import type { DraftPop } from "../draft/pop-rows.ts";
import { isWaiting, revisionsWhere } from "./entries.ts";

type Decided = Pick<typeof changeParts.$inferSelect, "kind" | "revision" | "entries">;

async function readDecided(db: Database, book: Book): Promise<Decided[]> {
  if (book.revision === 0) return [];
  const { kind, revision, entries, phonebookId } = changeParts;
  const rows = await db
    .select({ kind, revision, entries })
    .from(changeParts)
    .where(and(eq(phonebookId, book.id), inArray(kind, ["withdrawn", "restored"])));
  return rows.sort((a, b) => a.revision - b.revision);
}

/** The book's withdrawn numbers, as they are or as they would be without some of its changes. */
export async function withdrawnNumbers(db: Database, book: Book, without: number[] = []): Promise<NumberSet> {
  const undone = new Set(without);
  const keys = new Set<string>();
  for (const { kind, revision, entries } of await readOnce(book, "decided", () => readDecided(db, book))) {
    if (undone.has(revision)) continue;
    for (const key of entries as string[]) keys[kind === "withdrawn" ? "add" : "delete"](key);
  }
  return new NumberSet(keys);
}

export function dialsAnother(before: DraftPop, after: DraftPop): boolean {
  return NUMBER_FIELDS.some((field) => before[field] !== after[field]) && dialKey(before) !== dialKey(after);
}

/** The numbers that the POP's overrides keep from callers. */
export function numbersWithdrawnBy(pop: DraftPop): string[] {
  const listed = asListed(pop);
  return [...(isHeldOut(pop) ? [pop] : []), ...(dialsAnother(listed, pop) ? [listed] : [])].map(dialKey);
}

/** Collects what a person's changes to POPs say about numbers. */
export class Decisions {
  /** By number: a POP that is taken out of service. */
  readonly takenOut = new Map<string, DraftPop>();
  readonly #correctedAway = new Set<string>();
  readonly #offered: DraftPop[] = [];
  readonly #deleted: DraftPop[] = [];

  /** `before` is absent for a new POP. */
  see(before: DraftPop | undefined, after: DraftPop): void {
    const isRenumbered = before !== undefined && dialsAnother(before, after);
    if (isRenumbered) this.#correctedAway.add(dialKey(before));
    if (isHeldOut(after) && (!before || !isHeldOut(before) || isRenumbered)) this.takenOut.set(dialKey(after), after);
    this.seeOffered(before, after);
  }

  seeDeleted(pop: DraftPop): void {
    if (pop.inService) this.#deleted.push(pop);
  }

  /** Deleting the POP that put a number back takes that back too, as long as it is unpublished. */
  async #takenBack(db: Database, book: Book): Promise<string[]> {
    if (this.#deleted.length === 0 || !book.hasUnpublishedChanges) return [];
    const published = await withdrawnNumbers(db, book, await revisionsWhere(db, book, isWaiting));
    return this.#deleted.flatMap((pop) => published.find(pop) ?? []);
  }

  /** For a change that can put a number back, but withdraws none. */
  seeOffered(before: DraftPop | undefined, after: DraftPop): void {
    if (!after.inService || after.unlisted) return;
    if (!before?.inService || before.unlisted || dialsAnother(before, after)) this.#offered.push(after);
  }

  /** A number that the same change also gives to a POP has only moved. `putBack` has one POP for each that is restored. */
  async conclude(db: Database, book: Book): Promise<{ withdrawn: string[]; putBack: Map<string, DraftPop> }> {
    const withdrawn = new Set([...this.takenOut.keys(), ...this.#correctedAway, ...(await this.#takenBack(db, book))]);
    const putBack = new Map<string, DraftPop>();
    if (this.#offered.length > 0) {
      const earlier = await withdrawnNumbers(db, book);
      const known = new NumberSet([...earlier.keys, ...withdrawn]);
      for (const pop of this.#offered) {
        const key = known.find(pop);
        if (key === undefined) continue;
        withdrawn.delete(key);
        if (earlier.keys.has(key)) putBack.set(key, pop);
      }
    }
    return { withdrawn: [...withdrawn], putBack };
  }
}

/** For a change that ends a person's decision without being about that POP. `cause` is the sentence's subject. */
export function warnOfPutBack(cause: string, pops: Iterable<Dialled & { index: number }>, advice = ""): Warning[] {
  const numbers = Array.from(pops, (pop) => `${spellNumber(pop)} (POP ${pop.index})`);
  const message = `${cause} brings back what a person took out of service or corrected away: ${listFirst(numbers)}. ${advice}`;
  return numbers.length > 0 ? [warning("revives-number", message.trim())] : [];
}
