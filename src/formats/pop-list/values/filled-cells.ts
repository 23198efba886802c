import { quote } from "../../problem.ts";
import { type Cell, cellText } from "../../table/table.ts";
import { DATABASE_NULL } from "./clean-cell.ts";

/** Left empty, these default to offering a POP that its carrier may have withdrawn. */
const WATCHED = ["inService", "signOn"] as const;
const EMPTY_OR_NA = /^(?:n[/.]?a\.?)?$/i;

/** Counts the rows that say whether their POP is offered, in the whole list and in each of several sheets. */
export class FilledCells {
  readonly #counts = new Map<string, { rows: number; filled: number }>();

  see(sheet: string | undefined, cellOf: (field: (typeof WATCHED)[number]) => Cell | undefined): void {
    for (const field of WATCHED) {
      const text = cellText(cellOf(field)).trim();
      const filled = Number(!DATABASE_NULL.test(text) && !EMPTY_OR_NA.test(text));
      this.#add(field, filled);
      if (sheet !== undefined) this.#add(`${field} in the sheet ${quote(sheet)}`, filled);
    }
  }

  /** From 0 to 1, by a phrase that names the field and the place. */
  shares(): Record<string, number> {
    return Object.fromEntries(Array.from(this.#counts, ([place, { rows, filled }]) => [place, filled / rows]));
  }

  #add(place: string, filled: number): void {
    const count = this.#counts.get(place) ?? { rows: 0, filled: 0 };
    this.#counts.set(place, count);
    count.rows++;
    count.filled += filled;
  }
}
