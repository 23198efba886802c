import { POP_DEFAULTS } from "../../phonebook/pop.ts";
import type { ProblemCode } from "../../problem-codes.ts";
import { type Cell, cellText } from "../../table/table.ts";
import type { ListBuilder } from "../list-builder.ts";
import { sayingKey } from "../options.ts";
import type { Column } from "../roles/choose-columns.ts";
import type { PopRow } from "../types.ts";
import { TICK } from "./plain-values.ts";

type Field = "modem" | "signOn" | "inService";

/**
 * An empty cell gives the field's default, except in a column of ticks, where it is how people say no. That matters for
 * the fields that default to yes, and is known only once the whole column has been read.
 */
export class EmptyFlags {
  readonly #columns: (Column & { empty: PopRow[]; hasTicks: boolean; hasNo: boolean; isFilled: boolean })[];

  constructor(columns: readonly Column[]) {
    this.#columns = columns
      .filter(({ field }) => field === "isdn" || POP_DEFAULTS[field as Field] === true)
      .map((column) => ({ ...column, empty: [], hasTicks: false, hasNo: false, isFilled: false }));
  }

  see(rows: readonly PopRow[], cells: readonly Cell[]): void {
    for (const column of this.#columns) {
      const text = cellText(cells[column.position]).trim();
      column.isFilled ||= text !== "";
      if (column.values?.has(sayingKey(text))) column.hasNo ||= rows[0]?.[column.field as Field] === false;
      else if (text === "") column.empty.push(...rows);
      else if (TICK.test(text)) column.hasTicks = true;
      else if (rows[0]?.[column.field as Field] === false) column.hasNo = true;
    }
  }

  settle(list: ListBuilder): void {
    const isIsdnTicked = this.#columns.some(({ field, hasTicks }) => field === "isdn" && hasTicks);
    for (const { field, title, empty, hasTicks, hasNo, isFilled } of this.#columns) {
      if (field === "isdn") continue;
      for (const row of empty) {
        // In a list of ISDN POPs alone, the Modem column has no tick of its own.
        const isNo = hasTicks || (field === "modem" && isIsdnTicked && row.isdn);
        if (isNo) row[field as Field] = false;
        const warn = (code: ProblemCode, message: string): void =>
          list.warning(code, { line: row.line, field, message, text: title });
        if (isNo && field === "signOn") warn("sign-on-off", "Sign On is off, so clients ignore this POP.");
        // A column that is empty throughout sets no row apart.
        if (!isNo && !hasNo)
          warn(
            isFilled ? "empty-flag" : "not-read",
            `An empty ${title} cell is read as yes. Write no where you mean it.`,
          );
      }
    }
  }
}
