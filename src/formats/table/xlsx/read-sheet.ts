import { type Cell, isBlank, type MergedRows, type Row } from "../table.ts";
import { type Attributes, isTrue, parseInSteps, TextRuns } from "../xml.ts";
import { damaged } from "../zip.ts";
import type { Parts, SheetPart } from "./parts.ts";

const MAX_COLUMNS = 16_384;
/** A cell further right than this is noted at this column, so that a stray one does not widen every row. */
const LAST_KEPT_COLUMN = 511;
/** What Excel makes of a telephone number typed as +1-425-555-0134: a sum. */
const ACCIDENTAL_SUM = /^[+-]?\d+(?:[ /+-]+\d+)+$/;

function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; at < 4 && reference.charCodeAt(at) > 64; at++)
    column = column * 26 + (reference.charCodeAt(at) & 31);
  return column - 1;
}

function toCell(
  { t: type = "n", s: style }: Attributes,
  text: string,
  formula: string | undefined,
  workbook: Parts,
): Cell {
  if (formula !== undefined) {
    // Programs that write formulas often store no result, or a zero.
    if (/^"[^"]*"$/.test(formula)) return formula.slice(1, -1);
    if (ACCIDENTAL_SUM.test(formula) || (text === "" && type !== "str"))
      return { kind: "formula", text: `=${formula}` };
  }
  if (text === "") return "";
  if (type === "s") {
    const shared = workbook.strings[Number(text)];
    if (shared === undefined) throw damaged("a cell's text is missing");
    return shared;
  }
  if (type === "b") return text === "0" || text === "false" ? "FALSE" : "TRUE";
  if (type === "e") return { kind: "formula", text };
  if (type === "d") return { kind: "date", text: text.slice(0, 10) };
  return type === "n" && Number.isFinite(Number(text)) ? workbook.readNumber(Number(text), Number(style ?? 0)) : text;
}

/** Yields the rows that have any content. Merged cells are listed after the rows, so they are reported last. */
export function* readSheet(workbook: Parts, sheet: SheetPart, onMerged?: (cells: MergedRows) => void): Generator<Row> {
  const ready: Row[] = [];
  const runs = new TextRuns();
  let row: Row = { line: 0, cells: [] };
  let column = -1;
  let cell: Attributes | undefined;
  let formula: string | undefined;
  let isInFormula = false;

  const steps = parseInSteps(sheet.part, {
    open(name, attributes): void {
      if (name === "c") {
        cell = attributes();
        formula = undefined;
        column = cell.r ? columnOf(cell.r) : column + 1;
        if (column < 0 || column >= MAX_COLUMNS) throw damaged("a cell lies outside its sheet");
      } else if (name === "row") {
        const { r: number = "", hidden } = attributes();
        row = { line: Number.parseInt(number, 10) || row.line + 1, cells: [] };
        if (isTrue(hidden)) row.look = "hidden";
        column = -1;
      } else if (name === "mergeCell") {
        const [, start, first, last] = /^([A-Z]+)(\d+):[A-Z]+(\d+)$/.exec(attributes().ref ?? "") ?? [];
        if (start && first !== last) onMerged?.({ column: columnOf(start), first: Number(first), last: Number(last) });
      } else if (cell) {
        isInFormula = name === "f";
        if (isInFormula) formula = "";
        runs.mark(name, true);
      }
    },
    text(text): void {
      if (isInFormula) formula = text;
      else runs.add(text);
    },
    close(name): void {
      isInFormula = false;
      if (name === "c" && cell) {
        const value = toCell(cell, runs.take(), formula, workbook);
        if (!isBlank(value)) {
          row.cells[Math.min(column, LAST_KEPT_COLUMN)] = value;
          if (workbook.styles[Number(cell.s ?? 0)]?.isStruck) row.look ??= "struck";
        }
        cell = undefined;
      } else if (name === "row" && row.cells.length > 0) ready.push(row);
      else runs.mark(name, false);
    },
  });
  for (const _ of steps) yield* ready.splice(0);
  yield* ready;
}
