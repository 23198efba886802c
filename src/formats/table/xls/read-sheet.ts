import type { CellObject } from "@e965/xlsx";
import { damaged } from "../limits.ts";
import { formattedNumbers } from "../number-cell.ts";
import { formulaCell, putCell } from "../sheet-row.ts";
import type { Cell, MergedRows, Row } from "../table.ts";
import type { Book } from "./book.ts";
import { BiffRecord, CELL, FORMULA, FORMULA_TEXT, RECORD, recordsOf } from "./records.ts";
import { type Run, withRuns } from "./shared-strings.ts";
import { readCells } from "./sheetjs.ts";

const [ROWS, COLUMNS] = [65_536, 256];
const BATCH_BYTES = 2 ** 15;
const HIDDEN_ROW = 0x20;
const NOT_A_NUMBER = 0xffff;
const [TEXT_RESULT, EMPTY_RESULT] = [0, 3];
const ERRORS: Record<number, string> = {
  0: "#NULL!",
  7: "#DIV/0!",
  15: "#VALUE!",
  23: "#REF!",
  29: "#NAME?",
  36: "#NUM!",
};

interface Survey {
  /** Where the cells' records lie, in the order of their rows. Some programs write a column at a time. */
  offsets: Uint32Array;
  hiddenRows: Set<number>;
  /** Whether any formula's result is other than zero or empty. */
  hasResults: boolean;
}

function columnCount(record: BiffRecord): number {
  return record.type === RECORD.severalNumbers ? Math.floor((record.end - record.start - 10) / 6) : 1;
}

function hasResult(formula: BiffRecord): boolean {
  if (formula.u16(12) === NOT_A_NUMBER) return (formula.u16(6) & 0xff) !== EMPTY_RESULT;
  return formula.u16(12) !== 0;
}

function survey(bof: BiffRecord, onMerged?: (cells: MergedRows) => void): Survey {
  const places = new Uint32Array(ROWS);
  const advance = (row: number): number => {
    const place = places[row] ?? 0;
    places[row] = place + 1;
    return place;
  };
  const hiddenRows = new Set<number>();
  let hasResults = false;
  for (const record of recordsOf(bof)) {
    if (CELL.has(record.type)) {
      if (record.u16(2) + columnCount(record) > COLUMNS) throw damaged("a cell lies outside its sheet");
      if (advance(record.u16(0)) > 4 * COLUMNS) throw damaged("a row has more cells than columns");
      hasResults ||= FORMULA.has(record.type) && hasResult(record);
    } else if (record.type === RECORD.row && record.u16(12) & HIDDEN_ROW) hiddenRows.add(record.u16(0));
    else if (record.type === RECORD.merged) {
      for (let at = 2; at < 2 + 8 * record.u16(0); at += 8) {
        const [first, last] = [record.u16(at) + 1, record.u16(at + 2) + 1];
        if (last > first) onMerged?.({ column: record.u16(at + 4), first, last });
      }
    }
  }
  // Each row's count of records becomes the place of its first one.
  let total = 0;
  places.forEach((count, row) => {
    places[row] = total;
    total += count;
  });
  const offsets = new Uint32Array(total);
  for (const record of recordsOf(bof)) if (CELL.has(record.type)) offsets[advance(record.u16(0))] = record.start;
  return { offsets, hiddenRows, hasResults };
}

/** Each batch repeats the book's formatting, so it is never smaller than that. */
function* inBatches(book: Book, offsets: Uint32Array): Generator<BiffRecord[]> {
  let [batch, bytes]: [BiffRecord[], number] = [[], 0];
  for (const offset of offsets) {
    const record = new BiffRecord(book.bof.stream, offset);
    batch.push(record);
    bytes += record.end - record.start;
    if (bytes < Math.max(BATCH_BYTES, book.formatting.length / 2)) continue;
    yield batch;
    [batch, bytes] = [[], 0];
  }
  yield batch;
}

/** A formula's text follows it, perhaps after the definition that it shares with other cells. */
function bytesToDecode(record: BiffRecord, version: number): Uint8Array[] {
  if (record.type === RECORD.sharedString) return [];
  const result = version === 2 ? 7 : 6;
  const hasText =
    FORMULA.has(record.type) && record.u16(result + 6) === NOT_A_NUMBER && (record.u16(result) & 0xff) === TEXT_RESULT;
  if (!hasText) return [record.bytes];
  const next = record.next();
  const text = FORMULA_TEXT.has(next.type) || next.type === RECORD.eof ? next : next.next();
  return FORMULA_TEXT.has(text.type) ? [record.bytes, text.bytes] : [];
}

/** Before version 8, a text with several fonts lists them after its bytes. */
function withOwnRuns(book: Book, record: BiffRecord, text: string): string {
  if (record.type !== RECORD.richText) return withRuns(text, []);
  const { body } = record;
  const width = book.version === 8 ? 2 : 1;
  const start = 8 + (book.version === 8 ? 1 + record.u16(6) * (1 + ((body[8] ?? 0) & 1)) : record.u16(6)) + width;
  const runs: Run[] = [];
  for (let at = start; at + 2 * width <= body.length; at += 2 * width) {
    runs.push([body.readUIntLE(at, width), book.fontAt(body.readUIntLE(at + width, width))]);
  }
  return withRuns(text, runs);
}

export function* readSheet(book: Book, bof: BiffRecord, onMerged?: (cells: MergedRows) => void): Generator<Row> {
  const { offsets, hiddenRows, hasResults } = survey(bof, onMerged);
  const isUncalculated = !book.isCalculated && !hasResults;
  const readNumber = formattedNumbers(book.countsFrom1904);
  const storedValue = (record: BiffRecord, { t: type, v: value, z: format }: CellObject): Cell => {
    if (type === "n") return readNumber(Number(value), String(format ?? ""));
    if (type === "b") return value ? "TRUE" : "FALSE";
    if (type === "e") return { kind: "formula", text: ERRORS[Number(value)] ?? "#N/A" };
    return withOwnRuns(book, record, String(value ?? ""));
  };
  const toCell = (record: BiffRecord, decoded: CellObject | undefined): Cell => {
    if (record.type === RECORD.sharedString) return book.strings.at(record.u16(6) + record.u16(8) * 0x10000);
    const value = decoded && storedValue(record, decoded);
    if (!FORMULA.has(record.type)) return value ?? "";
    // SheetJS makes up a name, starting like this, for each sheet or range that it was not given.
    const formula = decoded?.f?.includes("SH33TJS") ? "" : (decoded?.f ?? "");
    return formulaCell(formula, isUncalculated && value === "" ? undefined : value, () => isUncalculated);
  };

  let row: Row = { line: 0, cells: [] };
  for (const batch of inBatches(book, offsets)) {
    const decoded = readCells(
      book,
      batch.flatMap((record) => bytesToDecode(record, book.version)),
    );
    for (const record of batch) {
      const [at, first] = [record.u16(0), record.u16(2)];
      if (at + 1 !== row.line) {
        if (row.cells.length > 0) yield row;
        row = { line: at + 1, cells: [] };
        if (hiddenRows.has(at)) row.look = "hidden";
      }
      for (let step = 0; step < columnCount(record); step++) {
        putCell(
          row,
          first + step,
          toCell(record, decoded[at]?.[first + step]),
          book.styleFonts[record.u16(4 + 6 * step)],
        );
      }
    }
  }
  if (row.cells.length > 0) yield row;
}
