import { type Cell, cellText, isBlank } from "../../table/table.ts";

const DITTO =
  /^(?:["“”„″〃]|''|""|,,|-+ ?["“”] ?-+|ditto|dito|idem|do\.|dto\.?|dgl\.?|(?:same )?as above|s\. ?o\.|wie oben|同上)$/i;
const LONGEST_DITTO = 14;

/** Gives a cell the value of the POP above it, where it has a ditto mark, or is empty in a column that is filled down. */
export class CellsAbove {
  readonly #filledDown: readonly number[];
  #above: readonly Cell[] = [];

  constructor(filledDown: readonly number[]) {
    this.#filledDown = filledDown;
  }

  fill(cells: readonly Cell[]): readonly Cell[] {
    let filled: Cell[] | undefined;
    for (let at = 0; at < cells.length; at++) {
      const text = cellText(cells[at]);
      if (text.length <= LONGEST_DITTO && at < this.#above.length && DITTO.test(text.trim()))
        filled = this.#copy(at, filled ?? [...cells]);
    }
    for (const at of this.#filledDown) if (isBlank(cells[at])) filled = this.#copy(at, filled ?? [...cells]);
    this.#above = filled ?? cells;
    return this.#above;
  }

  #copy(at: number, cells: Cell[]): Cell[] {
    cells[at] = this.#above[at] ?? "";
    return cells;
  }
}
