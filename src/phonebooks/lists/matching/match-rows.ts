import { dialKey } from "../../../formats/numbers/index.ts";
import { ownerOf } from "../../../formats/numbers/national.ts";
import { callingCodeOf } from "../../../formats/numbers/plan.ts";
import { spellForClients } from "../../../formats/phonebook/encoding.ts";
import type { Pop } from "../../../formats/phonebook/pop.ts";
import type { PopRow } from "../../../formats/pop-list/index.ts";
import { withoutLeadingZeros } from "../../../formats/pop-list/values/telephone.ts";
import type { KeptDraft } from "../../draft/kept-draft.ts";
import { asListed } from "../../draft/overrides.ts";
import type { DraftPop } from "../../draft/pop-rows.ts";
import { type KeyOf, RowGroups } from "./row-groups.ts";

export function plainNumber(accessNumber = ""): string {
  return accessNumber.replace(/[^\d#*]/g, "");
}

/** A free number serves the USA and Canada as two POPs, but `+1 416` is Toronto under either country. */
const byNumber: KeyOf = (pop) => {
  const key = dialKey(pop);
  const callingCode = callingCodeOf(pop.country ?? 0);
  if (callingCode === pop.country) return key;
  const isSettled = ownerOf({ callingCode, national: key.slice(1 + String(callingCode).length) }) !== undefined;
  return isSettled ? key : [key, pop.country].join();
};
// Joined, because V8 keeps a concatenated string as a tree of its parts, which is larger.
const byNumberAndName: KeyOf = (pop) => [byNumber(pop), pop.name].join();
const byNumberAndRegion: KeyOf = (pop) => [byNumber(pop), pop.region].join();
const byNumberAndPlace: KeyOf = (pop) => [byNumberAndName(pop), pop.region, pop.country].join();
const byNumberAndSpelling: KeyOf = (pop) => [byNumber(pop), spellForClients(pop.name ?? "", "ascii")].join();
const byIndex: KeyOf = (pop) => String(pop.index);
// Pairs a row whose zeros a spreadsheet took with its POP, so that the damage is seen instead of imported as a new POP.
const byDamagedNumber: KeyOf = ({ country, areaCode, accessNumber }) =>
  byNumber({
    country,
    areaCode: withoutLeadingZeros(areaCode),
    accessNumber: withoutLeadingZeros(plainNumber(accessNumber)),
  });

function hasLeadingZero({ areaCode, accessNumber }: Partial<Pop>): boolean {
  return areaCode?.[0] === "0" || accessNumber?.[0] === "0";
}

/** What a list may do with a POP: match it by its number, take it over if it is plainly one of its rows, or neither. */
export type Claim = "own" | "free" | "foreign";

/** One number may serve several POPs, so the rows that agree in most pair first, and the rest in order. */
const ROUNDS: [Claim, KeyOf, view?: (pop: DraftPop) => DraftPop][] = [
  ["own", byNumberAndPlace],
  ["own", byNumberAndName],
  ["own", byNumberAndRegion],
  ["own", byNumber],
  // The source may have caught up with a number that an administrator corrected first.
  ["own", byNumber, (inForce) => inForce],
  ["own", byDamagedNumber],
  ["free", byNumberAndPlace],
  ["free", byNumberAndSpelling],
  ["own", byIndex],
];

export interface MatchListener {
  claimOn(pop: DraftPop): Claim;
  /** Whether the row's index is one of this book's. Any other counts only once no number matches. */
  namesPop(row: PopRow): boolean;
  /** Whether the row says what the POP's source said last. */
  isSame(pop: DraftPop, row: PopRow): boolean;
  /** Whether the POP must stay as it is, although the row has its index. */
  isReserved(pop: DraftPop, row: PopRow): boolean;
  /** Each POP goes to one of these two, once. */
  matched(pop: DraftPop, row: PopRow): void;
  unmatched(pop: DraftPop): void;
}

/** Pairs POPs with rows that are the same, and tells which other POPs a row may yet be found for. */
class FirstRound {
  readonly #twins: RowGroups;
  readonly #damagedKeys = new Set<string>();
  readonly #indexes = new Set<number>();

  constructor(rows: PopRow[]) {
    this.#twins = new RowGroups(rows, byNumber);
    for (const row of rows) {
      if (hasLeadingZero(row)) this.#damagedKeys.add(byDamagedNumber(row));
      if (row.index !== undefined) this.#indexes.add(row.index);
    }
  }

  find(pop: DraftPop, isSame: (row: PopRow) => boolean): PopRow | "later" | undefined {
    if (this.#twins.isEmpty) return undefined;
    const listed = asListed(pop);
    const key = byNumber(listed);
    const twin = this.#twins.take(key, isSame);
    if (twin) return twin;
    const damagedKey = hasLeadingZero(listed) ? byDamagedNumber(listed) : key;
    const isNear = this.#twins.has(key) || this.#twins.has(damagedKey) || this.#damagedKeys.has(damagedKey);
    const isCorrected = listed !== pop && this.#twins.has(byNumber(pop));
    return isNear || isCorrected || this.#indexes.has(listed.index) ? "later" : undefined;
  }
}

/** Pairs the POPs at these indexes with rows: by index, else by the number that they dial. Gives the rows left. */
export async function matchRows(
  draft: KeptDraft,
  indexes: number[],
  rows: PopRow[],
  listener: MatchListener,
): Promise<PopRow[]> {
  const left = new Set(rows);
  const leftToFind = (): Iterable<PopRow> => left.values().filter((row) => !listener.namesPop(row));
  const named = new Map<number | undefined, PopRow>();
  for (const row of rows) if (listener.namesPop(row)) named.set(row.index, row);
  const pair = (pop: DraftPop, row: PopRow): void => {
    listener.matched(pop, row);
    left.delete(row);
  };

  const waiting = new Map<number, Claim>();
  let first: FirstRound | undefined;
  for await (const page of draft.pages(indexes)) {
    first ??= new FirstRound([...leftToFind()]);
    for (const pop of page) {
      const claim = listener.claimOn(pop);
      const isSame = (row: PopRow): boolean => claim === "own" && listener.isSame(pop, row);
      const row = named.get(pop.index) ?? (claim === "foreign" ? undefined : first.find(pop, isSame));
      if (row === undefined || (row !== "later" && listener.isReserved(pop, row))) listener.unmatched(pop);
      else if (row !== "later") pair(pop, row);
      else waiting.set(pop.index, claim);
    }
  }
  first = undefined;

  const forEachWaiting = async (visit: (pop: DraftPop) => void): Promise<void> => {
    for await (const page of draft.pages([...waiting.keys()])) page.forEach(visit);
  };
  for (const [claim, keyOf, view = asListed] of ROUNDS) {
    if (!waiting.values().some((waiter) => waiter === claim)) continue;
    const groups = new RowGroups(leftToFind(), keyOf);
    if (groups.isEmpty) break;
    await forEachWaiting((pop) => {
      const fits = (row: PopRow): boolean => !listener.isReserved(pop, row);
      const row = waiting.get(pop.index) === claim && groups.take(keyOf(view(pop)), fits);
      if (row && waiting.delete(pop.index)) pair(pop, row);
    });
  }
  await forEachWaiting((pop) => listener.unmatched(pop));
  return [...left];
}
