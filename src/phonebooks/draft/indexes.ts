import { MAX_NUMBER } from "../../formats/phonebook/entry.ts";
import { FormatError } from "../../formats/problem.ts";

/** An index that a list or a person chose above this is not numbered on from, or one row could use up all the rest. */
export const HIGHEST_COUNTED_INDEX = 1_000_000_000;

/** Gives new POPs their indexes. */
export class IndexCounter {
  /** What the book's `lastIndex` becomes. */
  last: number;
  readonly isUsed: (index: number) => boolean;

  constructor(lastIndex: number, isUsed: (index: number) => boolean) {
    this.last = lastIndex;
    this.isUsed = isUsed;
  }

  /** Notes an index that was chosen for a POP. */
  pass(index: number): void {
    if (index <= HIGHEST_COUNTED_INDEX) this.last = Math.max(this.last, index);
  }

  next(isChosen: (index: number) => boolean = () => false): number {
    do this.last++;
    while (this.isUsed(this.last) || isChosen(this.last));
    if (this.last > MAX_NUMBER)
      throw new FormatError(`The highest index, ${MAX_NUMBER}, has been used. Give each new POP an index yourself.`);
    return this.last;
  }
}
