import { damaged } from "../limits.ts";
import { formulaCell, noteComment, putCell } from "../sheet-row.ts";
import { type Cell, cellText, isBlank, type MergedRows, type Row } from "../table.ts";
import { type Attributes, isTrue, parseInSteps } from "../xml.ts";
import { memberText, type ZipMember } from "../zip.ts";
import type { Parts } from "./parts.ts";
import { TextRuns } from "./text-runs.ts";

const MAX_COLUMNS = 16_384;

function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; at < 4 && reference.charCodeAt(at) > 64; at++)
    column = column * 26 + (reference.charCodeAt(at) & 31);
  return column - 1;
}

function storedValue({ t: type = "n", s: style }: Attributes, text: string, parts: Parts): Cell | undefined {
  if (text === "") return type === "str" ? "" : undefined;
  if (type === "s") return parts.strings.at(Number(text));
  if (type === "b") return text === "0" || text === "false" ? "FALSE" : "TRUE";
  if (type === "e") return { kind: "formula", text };
  if (type === "d") return { kind: "date", text: text.slice(0, 10) };
  if (type !== "n" || !Number.isFinite(Number(text))) return text;
  return parts.readNumber(Number(text), parts.styles[Number(style ?? 0)]?.format ?? "");
}

/** Whether any formula of the sheet has a stored result other than zero. */
export function hasResults(sheet: ZipMember): boolean {
  let [isFormula, isInValue, isFound] = [false, false, false];
  const steps = parseInSteps(memberText(sheet), {
    open(name): void {
      if (name === "c" || name === "f") isFormula = name === "f";
      isInValue = name === "v";
    },
    text(text): void {
      isFound ||= isFormula && isInValue && Number(text) !== 0;
    },
  });
  return steps.some(() => isFound);
}

/** Yields the rows that have any content. Merged cells are listed after the rows, so they are reported last. */
export function* readSheet(
  parts: Parts,
  sheet: ZipMember,
  isUncalculated: () => boolean,
  onMerged?: (cells: MergedRows) => void,
): Generator<Row> {
  const ready: Row[] = [];
  // Some programs write a value beside an inline text, which is what the cell shows.
  const [inline, value] = [new TextRuns(), new TextRuns()];
  let row: Row = { line: 0, cells: [] };
  let column = -1;
  let cell: Attributes | undefined;
  let formula: string | undefined;
  let element = "";

  const steps = parseInSteps(memberText(sheet), {
    open(name, attributes): void {
      element = name;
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
      } else if (name === "f") formula = "";
      else if (cell) inline.open(name, attributes);
    },
    text(text): void {
      if (!cell) return;
      if (element === "f") formula = text;
      else if (element === "v") value.add(text);
      else inline.text(text);
    },
    close(name): void {
      element = "";
      if (name === "c" && cell) {
        const [shown, stored] = [inline.take(), value.take()];
        const result = shown || storedValue(cell, stored, parts);
        const content = formula === undefined ? (result ?? "") : formulaCell(formula, result, isUncalculated);
        const style = parts.styles[Number(cell.s ?? 0)];
        putCell(row, column, content, style);
        if (style?.words && !isBlank(content) && !cellText(content).includes(style.words))
          noteComment(row, style.words);
        cell = undefined;
      } else if (name === "row" && row.cells.length > 0) ready.push(row);
      else inline.close(name);
    },
  });
  for (const _ of steps) yield* ready.splice(0);
  yield* ready;
}
