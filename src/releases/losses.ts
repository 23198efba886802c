import { dialKey } from "../formats/numbers/index.ts";
import type { Pop } from "../formats/phonebook/pop.ts";

type Dialled = Pick<Pop, "country" | "areaCode" | "accessNumber">;

/** What callers would lose of one source's POPs. */
export interface Loss {
  /** Null for the POPs that have no source. */
  source: string | null;
  /** The POPs that callers could dial before. */
  before: number;
  /** The indexes of those whose number no POP would offer any more. */
  lost: number[];
  /** How many of the lost ones leave the book, as against changing their number or having Sign On turned off. */
  removed: number;
}

/**
 * Counts numbers by what they dial, so a new name, spelling or index costs nothing. A number counts once for each POP
 * that had it: a national number that serves a thousand towns is most of the book.
 */
export class LossCounter {
  readonly #before = new Map<string | null, number>();
  readonly #atRisk = new Map<string, { source: string | null; index: number; isRemoved: boolean }[]>();

  /** Counts a POP that callers could dial before. */
  had(source: string | null): void {
    this.#before.set(source, (this.#before.get(source) ?? 0) + 1);
  }

  /** One of those POPs changes or goes. Its number is lost unless `stillOffers` is told of it afterwards. */
  mayLose(source: string | null, pop: Dialled & { index: number }, isRemoved: boolean): void {
    const key = dialKey(pop);
    const stake = { source, index: pop.index, isRemoved };
    const others = this.#atRisk.get(key);
    if (others) others.push(stake);
    else this.#atRisk.set(key, [stake]);
  }

  /** When false, the POPs that stay need not be looked at. */
  get isAnyAtRisk(): boolean {
    return this.#atRisk.size > 0;
  }

  stillOffers(pop: Dialled): void {
    if (this.isAnyAtRisk) this.#atRisk.delete(dialKey(pop));
  }

  bySource(): Loss[] {
    const stakes = Map.groupBy([...this.#atRisk.values()].flat(), ({ source }) => source);
    return Array.from(this.#before, ([source, before]) => {
      const lost = stakes.get(source) ?? [];
      const removed = lost.filter(({ isRemoved }) => isRemoved).length;
      return { source, before, lost: lost.map(({ index }) => index), removed };
    });
  }
}
