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
    const copy = (at: number): void => {
      filled ??= [...cells];
      filled[at] = this.#above[at] ?? "";
    };
    for (let at = 0; at < cells.length; at++) {
      const text = cellText(cells[at]);
      if (text.length <= LONGEST_DITTO && at < this.#above.length && DITTO.test(text.trim())) copy(at);
    }
    for (const at of this.#filledDown) if (isBlank(cells[at])) copy(at);
    this.#above = filled ?? cells;
    return this.#above;
  }
}
