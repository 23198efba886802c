import { type Font, readRuns } from "./cell-runs.ts";
import { type Cell, isBlank, MAX_CELL_LENGTH, type Row } from "./table.ts";

/** A cell further right than this is noted at this column, so that a stray one does not widen every row. */
export const LAST_KEPT_COLUMN = 511;
/** What Excel makes of a telephone number typed as +1-425-555-0134: a sum. */
const ACCIDENTAL_SUM = /^[+-]?\d+(?:[ /+-]+\d+)+$/;

/** Puts a cell of any workbook format in its row. Text may come from `CellRuns`. */
export function putCell(row: Row, column: number, cell: Cell, font: Font = {}): void {
  const at = Math.min(column, LAST_KEPT_COLUMN);
  const runs = typeof cell === "string" ? readRuns(cell, font) : undefined;
  const value = runs?.text ?? cell;
  if (runs?.mark && !row.marks?.some((noted) => noted.column === at)) {
    row.marks ??= [];
    row.marks.push({ column: at, mark: runs.mark });
  }
  if (isBlank(value)) return;
  row.cells[at] = value;
  if (font.isStruck || runs?.isStruck) row.look ??= "struck";
}

/**
 * A formula's stored result, unless that cannot be trusted. Programs that write formulas without calculating them store
 * no result, or a zero: `isUncalculated` tells whether the sheet is such a program's, and is asked only about a zero.
 */
export function formulaCell(formula: string, result: Cell | undefined, isUncalculated?: () => boolean): Cell {
  const source = formula.slice(0, MAX_CELL_LENGTH);
  if (/^"[^"]*"$/.test(source)) return source.slice(1, -1);
  const isZero = typeof result === "string" && /^[\s()-]*0[0\s()-]*$/.test(result);
  if (result === undefined || ACCIDENTAL_SUM.test(source) || (isZero && isUncalculated?.())) {
    return { kind: "formula", text: `=${source || "…"}` };
  }
  return isZero ? { kind: "zero", text: "0" } : result;
}
