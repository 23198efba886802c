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

/** Spares the work and memory of most changed POPs: one whose number is written as before cannot lose it. */
export function hasSameNumber(a: Dialled, b: Dialled): boolean {
  return a.accessNumber === b.accessNumber && a.areaCode === b.areaCode && a.country === b.country;
}

/**
 * Counts numbers by what they dial, so a new name, spelling or index costs nothing. A number counts once for each POP
 * that had it: a national number that serves a thousand towns is most of the book.
 */
export class LossCounter {
  readonly #before = new Map<string | null, number>();
  /**
   * By number: the indexes of its POPs, negative for one that is removed. A whole book can be at risk, and an object for
   * each POP would not fit in memory beside it.
   */
  readonly #atRisk = new Map<string, number | number[]>();
  readonly #sourceOf = new Map<number, string>();

  /** Counts a POP that callers could dial before. */
  had(source: string | null): void {
    this.#before.set(source, (this.#before.get(source) ?? 0) + 1);
  }

  /** One of those POPs changes or goes. Its number is lost unless `stillOffers` is told of it afterwards. */
  mayLose(source: string | null, pop: Dialled & { index: number }, isRemoved: boolean): void {
    if (source !== null) this.#sourceOf.set(pop.index, source);
    const [key, stake] = [dialKey(pop), isRemoved ? -pop.index : pop.index];
    const others = this.#atRisk.get(key);
    if (Array.isArray(others)) others.push(stake);
    else this.#atRisk.set(key, others === undefined ? stake : [others, stake]);
  }

  /** When false, the POPs that stay need not be looked at. */
  get isAnyAtRisk(): boolean {
    return this.#atRisk.size > 0;
  }

  stillOffers(pop: Dialled): void {
    if (this.isAnyAtRisk) this.#atRisk.delete(dialKey(pop));
  }

  bySource(): Loss[] {
    const all = Map.groupBy([...this.#atRisk.values()].flat(), (stake) => this.#sourceOf.get(Math.abs(stake)) ?? null);
    return Array.from(this.#before, ([source, before]) => {
      const stakes = all.get(source) ?? [];
      return { source, before, lost: stakes.map(Math.abs), removed: stakes.filter((stake) => stake < 0).length };
    });
  }
}
