import { dialKey } from "../../formats/numbers/index.ts";
import { spellForClients } from "../../formats/phonebook/encoding.ts";
import type { Pop } from "../../formats/phonebook/pop.ts";
import type { KeptDraft } from "../../phonebooks/draft/kept-draft.ts";
import { asListed } from "../../phonebooks/draft/overrides.ts";
import type { DraftPop } from "../../phonebooks/draft/pop-rows.ts";
import { hasSameNumber } from "../losses.ts";

/** A POP of another book. One whose index is 0 has none. */
export type Incoming = Omit<Pop, "inService" | "validFrom" | "validUntil" | "contactId">;

const nameOf = ({ name }: Incoming): string => spellForClients(name, "ascii");

/** What makes two POPs of different books the same one, the surest first. Each gives a key, for either side. */
const LIKENESSES: ((pop: Incoming) => string | false)[] = [
  (pop) => `${pop.index} ${dialKey(pop)}`,
  (pop) => `${dialKey(pop)} ${nameOf(pop)}`,
  dialKey,
  // A POP whose number has changed.
  (pop) => pop.name !== "" && [pop.index, pop.country, spellForClients(pop.region, "ascii"), nameOf(pop)].join(),
];

/** For each POP that the draft has in some form, its index there. An equal index alone makes no pair. */
export async function pairPops(draft: KeptDraft, incoming: Incoming[]): Promise<Map<Incoming, number>> {
  const pairs = new Map<Incoming, number>();
  const unpaired = new Set([...draft.listed, ...draft.unlisted]);
  const pair = (pop: Incoming, index: number | undefined): boolean => {
    if (index === undefined || !unpaired.delete(index)) return false;
    pairs.set(pop, index);
    return true;
  };
  // Most POPs are where they were, which spares reading their numbers.
  let left = incoming.filter((pop) => {
    const there = draft.get(pop.index);
    return !(there && hasSameNumber(there, pop) && pair(pop, pop.index));
  });

  for (const keyOf of LIKENESSES) {
    if (left.length === 0 || unpaired.size === 0) break;
    const candidates = new Map<string | false, number[]>();
    const offer = (pop: DraftPop): void => {
      const key = keyOf(pop);
      const others = candidates.get(key);
      if (others) others.push(pop.index);
      else if (key) candidates.set(key, [pop.index]);
    };
    for await (const page of draft.pages([...unpaired].reverse())) {
      for (const pop of page) {
        offer(pop);
        if (!hasSameNumber(pop, asListed(pop))) offer(asListed(pop));
      }
    }
    left = left.filter((pop) => {
      const found = candidates.get(keyOf(pop)) ?? [];
      while (found.length > 0) if (pair(pop, found.pop())) return false;
      return true;
    });
  }
  return pairs;
}
