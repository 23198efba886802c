import { type Font, readRuns } from "./cell-runs.ts";
import { ownCopy } from "./own-copy.ts";
import { notePaint, paintOf } from "./paint.ts";
import { type Cell, isBlank, MAX_CELL_LENGTH, type Row } from "./table.ts";

/** A cell further right than this is noted at this column, so that a stray one does not widen every row. */
export const LAST_KEPT_COLUMN = 511;
const MAX_COMMENTS = 10;
/** What Excel makes of a telephone number typed as +1-425-555-0134: a sum. */
const ACCIDENTAL_SUM = /^[+-]?\d+(?:[ /+-]+\d+)+$/;

export function noteMark(row: Row, column: number, mark: string | undefined): void {
  if (!mark || column > LAST_KEPT_COLUMN || row.marks?.some((noted) => noted.column === column)) return;
  row.marks ??= [];
  row.marks.push({ column, mark });
}

export function noteComment(row: Row, text: string): void {
  const comment = text.replace(/\s+/g, " ").trim().slice(0, MAX_CELL_LENGTH);
  if (comment && (row.comments?.length ?? 0) < MAX_COMMENTS) row.comments = [...(row.comments ?? []), ownCopy(comment)];
}

/** Puts a cell of any workbook format in its row. Text may come from `CellRuns`. */
export function putCell(row: Row, column: number, cell: Cell, font: Font = {}): void {
  const at = Math.min(column, LAST_KEPT_COLUMN);
  const runs = typeof cell === "string" ? readRuns(cell, font) : undefined;
  const value = runs?.text ?? cell;
  noteMark(row, at, runs?.mark);
  if (isBlank(value)) return;
  row.cells[at] = value;
  notePaint(row, at, paintOf(font));
  if (font.isStruck || runs?.isStruck) row.look ??= "struck";
}

/** In any number format, such as (000) 000-0000. */
export function isZero(result: Cell): boolean {
  return typeof result === "string" && /^[\s()+.-]*0[0\s().-]*$/.test(result);
}

/**
 * A formula's stored result, unless that cannot be trusted. Programs that write formulas without calculating them store
 * no result, or a zero: `isUncalculated` tells whether the sheet is such a program's, and is asked only about a zero.
 */
export function formulaCell(formula: string, result: Cell | undefined, isUncalculated?: () => boolean): Cell {
  const source = formula.slice(0, MAX_CELL_LENGTH);
  if (/^"[^"]*"$/.test(source)) return source.slice(1, -1);
  if (result === undefined || ACCIDENTAL_SUM.test(source) || (isZero(result) && isUncalculated?.())) {
    return { kind: "formula", text: `=${source || "…"}` };
  }
  return isZero(result) ? { kind: "zero", text: "0" } : result;
}
