import { isLiveOn } from "../../formats/phonebook/pop.ts";
import { blockedNumbers } from "../../phonebooks/blocked.ts";
import { type Book, dayIn } from "../../phonebooks/book.ts";
import { type DraftPlan, toPlan } from "../../phonebooks/draft/draft-plan.ts";
import { IndexCounter } from "../../phonebooks/draft/indexes.ts";
import { dropped, withLastingOverrides } from "../../phonebooks/draft/overrides.ts";
import { readDraft } from "../../phonebooks/draft/pages.ts";
import { type DraftPop, newPop } from "../../phonebooks/draft/pop-rows.ts";
import { RegionList } from "../../phonebooks/draft/region-list.ts";
import { Tally } from "../../phonebooks/draft/tally.ts";
import { Decisions, warnOfPutBack } from "../../phonebooks/history/withdrawn.ts";
import { applyRow, keepSpelling } from "../../phonebooks/lists/apply-row.ts";
import { isAnotherPop } from "../../phonebooks/lists/checks/row-doubts.ts";
import type { Context } from "../../storage/context.ts";
import type { Content } from "./content.ts";
import { type Incoming, pairPops } from "./pairing.ts";

export interface Mirror extends DraftPlan {
  /** The POPs that were out of service or outside their dates, and are live now. No diff of releases shows them. */
  woken: number[];
  /** By number: the POPs that put a withdrawn number back. */
  putBack: Map<string, DraftPop>;
}

/** The incoming POP, with what the draft knows of it: its source, contact, dates and overrides. */
function joined(book: Book, known: DraftPop | undefined, pop: Incoming, today: string, source?: string): DraftPop {
  if (!known) return applyRow(newPop(pop.index, source), pop);
  const after = { ...applyRow(known, pop), index: pop.index };
  keepSpelling(known, after, book.encoding);
  if (!isLiveOn(after, today)) Object.assign(after, { inService: true, validFrom: null, validUntil: null });
  if (source && source !== known.source && isAnotherPop(known, after)) return { ...after, source, overrides: null };
  return withLastingOverrides(known, after);
}

/**
 * Works out how the draft comes to publish just this content, under its indexes and with its regions in order. POPs that
 * callers do not get are in no release, so they stay. The book is one from `withKeptDraft`.
 */
export async function planMirror({ db, now, turn }: Context, book: Book, content: Content): Promise<Mirror> {
  const { pops, ownSources } = content;
  await turn.takeForPops(Math.max(book.popCount + book.unlistedCount, pops.length));
  const [draft, blocked, today] = [await readDraft(db, book), await blockedNumbers(db, book), dayIn(book, now)];
  const pairs = ownSources
    ? new Map(pops.filter(({ index }) => draft.has(index)).map((pop) => [pop, pop.index]))
    : await pairPops(draft, pops);
  const taken = new Set(pops.map((pop) => pop.index));
  const indexes = new IndexCounter(book.lastIndex, (index) => taken.has(index) || draft.has(index));
  for (const index of taken) indexes.pass(index);
  const regions = new RegionList(book.regions, book.encoding);
  const wanted = new Set(content.regions.map((name) => regions.findOrAdd(name)));

  const [tally, decisions] = [new Tally(), new Decisions()];
  const woken: number[] = [];
  for (const pop of pops) {
    const known = draft.get(pairs.get(pop) ?? 0);
    const index = pop.index || (known && !taken.has(known.index) ? known.index : indexes.next());
    taken.add(index);
    const placed = { ...pop, index, region: regions.findOrAdd(pop.region) };
    const after = joined(book, known, placed, today, ownSources?.get(index));
    if (known && !known.unlisted && !isLiveOn(known, today)) woken.push(known.index);
    decisions.seeOffered(known, after);
    tally.set(known?.index === index ? known : draft.get(index), after);
  }

  const paired = new Set(pairs.values());
  const others = [...draft.listed, ...draft.unlisted].filter((index) => !paired.has(index) || !taken.has(index));
  const stillUsed = new Set<string>();
  for await (const page of draft.pages(others)) {
    for (const pop of page) {
      const isPublished = !pop.unlisted && isLiveOn(pop, today) && !blocked.find(pop);
      const left = paired.has(pop.index) ? undefined : isPublished ? dropped(pop) : pop;
      if (left && !left.unlisted) stillUsed.add(left.region);
      if (!taken.has(pop.index)) tally.set(pop, left);
      else if (left) tally.set(undefined, { ...left, index: indexes.next() });
    }
  }

  const { putBack } = await decisions.conclude(db, book);
  const change = tally.toChange(book, {
    regions: [...wanted.union(new Set(book.regions.filter((name) => stillUsed.has(name))))],
    lastIndex: indexes.last,
    restored: [...putBack.keys()],
  });
  return {
    ...toPlan(book, tally, change, warnOfPutBack("This", putBack.values())),
    putBack,
    woken: woken.sort((a, b) => a - b),
  };
}
