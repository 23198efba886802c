import { and, asc, gt, gte, or } from "drizzle-orm";
import { NumberSet, spellNumber } from "../formats/numbers/index.ts";
import { isLiveOn } from "../formats/phonebook/pop.ts";
import { listFirst } from "../formats/problem.ts";
import { type Warning, warning } from "../formats/warnings.ts";
import { blockedNumbers } from "../phonebooks/blocked.ts";
import { type Book, dayIn } from "../phonebooks/book.ts";
import { existingContacts } from "../phonebooks/draft/contact-links.ts";
import type { DraftChange } from "../phonebooks/draft/draft-change.ts";
import { type DraftPlan, toPlan } from "../phonebooks/draft/draft-plan.ts";
import { asListed, dropped, keepsOverrides, withOnlyHeldOut } from "../phonebooks/draft/overrides.ts";
import { readDraft } from "../phonebooks/draft/pages.ts";
import type { DraftPop } from "../phonebooks/draft/pop-rows.ts";
import { RegionList } from "../phonebooks/draft/region-list.ts";
import { addTo, Tally } from "../phonebooks/draft/tally.ts";
import { isPartOf, isWaiting, revisionsWhere } from "../phonebooks/history/entries.ts";
import { statesWithout } from "../phonebooks/history/undo.ts";
import { numbersWithdrawnBy, warnOfPutBack, withdrawnNumbers } from "../phonebooks/history/withdrawn.ts";
import { isAnotherPop } from "../phonebooks/lists/checks/row-doubts.ts";
import { listSources } from "../phonebooks/sources/sources.ts";
import type { Context } from "../storage/context.ts";
import type { Database } from "../storage/database.ts";
import { changeParts, changes } from "../storage/schema/changes.ts";
import type { StoredRelease } from "./history.ts";
import { checkContent } from "./mirror/content.ts";
import { regionNames } from "./snapshot.ts";

/** The release's regions as the draft spelt them: callers may have got `Zurich` for `Zürich`. */
async function regionsOf(db: Database, book: Book, release: StoredRelease, [first]: number[]): Promise<RegionList> {
  const [earlier] =
    first === undefined
      ? []
      : await db
          .select({ names: changeParts.entries })
          .from(changeParts)
          .where(and(isPartOf(book, "regions"), gte(changeParts.revision, first)))
          .orderBy(asc(changeParts.revision))
          .limit(1);
  const spellings = new RegionList([], release.encoding);
  for (const name of [...((earlier?.names ?? []) as string[]), ...book.regions]) spellings.findOrAdd(name);
  const regions = new RegionList([], book.encoding);
  for (const name of regionNames(release)) regions.findOrAdd(spellings.findOrAdd(name));
  return regions;
}

/** `pop`, with the links of `linked` to contacts that still exist. */
function withContactOf(pop: DraftPop, linked: DraftPop, exists: (id: string) => boolean): DraftPop {
  const [contactId = null, listed = null] = [linked, asListed(linked)].map(({ contactId: id }) =>
    id && exists(id) ? id : null,
  );
  const { contactId: _, ...others } = pop.overrides ?? {};
  const overrides = linked.overrides?.contactId === undefined ? others : { ...others, contactId: listed };
  return { ...pop, contactId, overrides: Object.keys(overrides).length > 0 ? overrides : null };
}

/** An earlier state of a POP, as far as the book's sources and settings still allow it. */
function asStillPossible(book: Book, pop: DraftPop, sources: Set<string | null>): DraftPop | undefined {
  const source = sources.has(pop.source) ? pop.source : null;
  const possible = source === pop.source && keepsOverrides(book, source) ? pop : withOnlyHeldOut({ ...pop, source });
  return possible.unlisted ? dropped(possible) : possible;
}

/** What becomes of the withdrawn numbers. The POPs that stay keep theirs withdrawn. */
async function undoDecisions(
  db: Database,
  book: Book,
  revisions: number[],
  kept: DraftPop[],
): Promise<Pick<DraftChange, "withdrawn" | "restored">> {
  const { keys: now } = await withdrawnNumbers(db, book);
  const { keys: then } = await withdrawnNumbers(db, book, revisions);
  const staying = new Set(kept.flatMap(numbersWithdrawnBy));
  return { withdrawn: [...then.difference(now)], restored: [...now.difference(then).difference(staying)] };
}

function warningsOf({ saved, restored }: DraftChange, kept: DraftPop[]): Warning[] {
  const name = (pop: DraftPop): string => `${spellNumber(pop)} (POP ${pop.index})`;
  const numbers = new NumberSet(restored);
  const revived = saved.filter((pop) => pop.inService && !pop.unlisted && numbers.find(pop));
  const keeping = `POPs that were added since and are not live stay in the draft: ${listFirst(kept.map(name))}.`;
  return [...warnOfPutBack("This", revived), ...(kept.length > 0 ? [warning("pops-kept", keeping)] : [])];
}

/** Works out the draft without the changes that the release does not stand for. The book is one from `withKeptDraft`. */
export async function planUndo(
  { db, now, turn }: Context,
  book: Book,
  release: StoredRelease,
  draftVersion: number,
): Promise<DraftPlan> {
  await turn.takeForPops(Math.max(book.popCount + book.unlistedCount, release.popCount));
  const revisions = await revisionsWhere(db, book, or(isWaiting, gt(changes.carriedBy, draftVersion)));
  const [states, draft] = [await statesWithout(db, book, revisions), await readDraft(db, book)];
  const [regions, blocked] = [await regionsOf(db, book, release, revisions), await blockedNumbers(db, book)];
  const sources = new Set([null, ...(await listSources(db, book)).map(({ name }) => name)]);
  const linkedIds = states.values().flatMap((pop) => (pop ? [pop.contactId, asListed(pop).contactId] : []));
  const contacts = await existingContacts(db, [...new Set(linkedIds.filter((id) => id !== null))]);
  const today = dayIn(book, now);

  const tally = new Tally();
  const kept: DraftPop[] = [];
  const untouched = new Map(draft.regionSizes);
  for (const index of Float64Array.from(states.keys()).sort()) {
    const [earlier, present] = [states.get(index), draft.get(index)];
    states.delete(index);
    let after: DraftPop | undefined;
    if (earlier) {
      const isSamePop = present && !isAnotherPop(asListed(earlier), asListed(present));
      const linked = isSamePop
        ? withContactOf(earlier, present, () => true)
        : withContactOf(earlier, earlier, (id) => contacts.has(id));
      after = asStillPossible(book, linked, sources);
    } else if (present && !present.unlisted && (!isLiveOn(present, today) || blocked.find(present))) {
      after = present;
      kept.push(present);
    }
    if (present && !present.unlisted) addTo(untouched, present.region, -1);
    tally.set(present, after && !after.unlisted ? { ...after, region: regions.findOrAdd(after.region) } : after);
  }
  const stillUsed = book.regions.filter((name) => (untouched.get(name) ?? 0) > 0);

  const change = tally.toChange(book, {
    regions: [...new Set([...regions.names, ...stillUsed])],
    ...(await undoDecisions(db, book, revisions, kept)),
  });
  checkContent({ pops: change.saved, regions: change.regions }, book);
  return toPlan(book, tally, change, warningsOf(change, kept));
}
