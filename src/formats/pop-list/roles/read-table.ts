import { POP_FIELDS } from "../../phonebook/pop.ts";
import { quote } from "../../problem.ts";
import { cellText, isBlank, type MergedRows, type Row } from "../../table/table.ts";
import { refusal } from "../../table/text-file.ts";
import type { ListBuilder } from "../list-builder.ts";
import { type Header, widthOf } from "../tables/header.ts";
import type { PopList } from "../types.ts";
import { noteMark } from "../values/clean-cell.ts";
import { EmptyFlags } from "../values/empty-flags.ts";
import { RowReader } from "../values/row-reader.ts";
import { type Column, chooseColumns, describeColumns, requireNumberColumn } from "./choose-columns.ts";
import { parseChoices } from "./column-choices.ts";
import { findField } from "./column-titles.ts";
import { judgeIsoColumn } from "./iso-column.ts";
import { COMMENTED_OUT, findOtherRow } from "./other-rows.ts";

export interface Table {
  header: Header;
  /** Each call starts anew. */
  rows(onMerged?: (cells: MergedRows) => void): Iterable<Row>;
  /** Of delimited text, which alone can have cells shifted by a delimiter, or be cut mid-row. */
  delimiter?: string;
  /** Of a sheet that is named for a country. */
  country?: number | undefined;
}

/** A row above the header with this many cells is more than a title. */
const CELLS_OF_A_POP = 3;
const LOOKS = { hidden: "is hidden", struck: "has text that is struck out" };
const TO_LEAVE_OUT = "To keep it from clients, delete it, or write no in a column called In service.";
const CUT_PAGE = "The page stops inside this row, so it may have been cut short. Check its last value.";
const LEFT_OUT = {
  comment: COMMENTED_OUT,
  heading: "The row has only one cell, so it is taken for a heading or a note, and left out.",
};

function isSameRow(a: Row, b: Row): boolean {
  return a.cells.every((cell, at) => cellText(cell) === cellText(b.cells[at]));
}

/** Two stray quotes make one cell of all that lies between them, which nothing would notice in an unread column. */
function holdsRows(cell: string, delimiter: string, numberPosition: number): boolean {
  if (!cell.includes("\n")) return false;
  const [, ...later] = cell.split("\n").map((line) => line.split(delimiter));
  return later.some((cells) => cells.length > 1 && /^[\d\s()+./-]{7,}$/.test(cells[numberPosition] ?? ""));
}

function settleColumns(table: Table, list: ListBuilder): Column[] {
  const { header } = table;
  const findings = list.at(header.line || undefined);
  const columns = chooseColumns(header, parseChoices(list.options.column), findings);
  requireNumberColumn(header, columns);
  if (header.score === 0 && header.rows.length > 0 && !header.titles.some(findField)) {
    findings.warning("header-guessed", "header", "The row has no number, so it is taken for the header.");
  }
  const country = columns.find(({ field }) => field === "country");
  if (country && /\biso|iso(?:\b|_)|3166/i.test(country.title)) {
    const { isIso, isInDoubt } = judgeIsoColumn(table.rows(), country);
    country.hasIsoNumbers = isIso;
    const [read, other] = isIso ? ["ISO 3166", "call the column Country"] : ["TAPI IDs", "write three digits, as 036"];
    const cause = `The numbers under ${quote(country.title)} can be read both ways, as ISO 3166 or as TAPI IDs and calling codes.`;
    if (isInDoubt)
      findings.warning("doubtful-country", "country", `${cause} They are read as ${read}. If that is wrong, ${other}.`);
  }
  return columns;
}

/** Sorts the rows of one table into POPs, rows to pass over, and rows that cannot be split into fields. */
class TableReader {
  readonly #table: Table;
  readonly #list: ListBuilder;
  readonly #columns: Column[];
  readonly #reader: RowReader;
  readonly #emptyFlags: EmptyFlags;
  readonly #width: number;
  readonly #shortLines: number[] = [];
  #fullRows = 0;
  #fewestCells: number;

  constructor(table: Table, list: ListBuilder) {
    const { header } = table;
    this.#table = table;
    this.#list = list;
    this.#columns = settleColumns(table, list);
    this.#reader = new RowReader(this.#columns, list, {
      sheetCountry: table.country,
      describeColumns: () => ` Its columns are ${describeColumns(header)}.`,
    });
    this.#emptyFlags = new EmptyFlags(this.#columns);
    this.#width = header.titles.findLastIndex(Boolean) + 1 || (header.samples[0]?.cells.length ?? widthOf(header));
    this.#fewestCells = this.#width;
  }

  read(): void {
    for (const row of this.#table.rows((cells) => this.#refuseMerged(cells))) {
      if (!this.#passesOver(row) && !this.#rejects(row)) this.#readPop(row);
    }
    this.#emptyFlags.settle(this.#list);
    // Where most rows leave off their empty cells, a short one says nothing.
    for (const line of this.#shortLines.length <= this.#fullRows ? this.#shortLines : []) {
      const message = `The row is short of the ${this.#width} cells that others have, so its values may have moved left. Check it.`;
      this.#list.warning("short-row", { line, message });
    }
  }

  #refuseMerged({ column, first, last }: MergedRows): void {
    const field = this.#columns.find(({ position }) => position === column)?.field;
    if (!field || first <= this.#table.header.line) return;
    const message = `The cell is merged down to row ${last}, which leaves those rows empty. Unmerge it, and fill each row.`;
    this.#list.error({ line: first, field, message });
  }

  #passesOver(row: Row): boolean {
    const { line, cells } = row;
    const { header } = this.#table;
    if (line <= header.line) {
      const isAbove = line < (header.rows[0]?.line ?? header.line + 1);
      if (isAbove && cells.filter((cell) => !isBlank(cell)).length >= CELLS_OF_A_POP) {
        const message = `The row is above the ${header.rows.length > 0 ? "header" : "first number"}, so it is not read.`;
        this.#list.warning("not-read", { line, message });
      }
      return true;
    }
    if (cells.every(isBlank) || header.rows.some((titles) => isSameRow(titles, row))) return true;
    const kind = findOtherRow(row, this.#columns, this.#reader.isExport);
    if (kind && kind !== "note") this.#list.warning("row-left-out", { line, message: LEFT_OUT[kind] });
    if (kind) this.#list.facts.hasOtherRows = true;
    return kind !== undefined;
  }

  #rejects({ line, cells, mayBeCut }: Row): boolean {
    const { delimiter, header } = this.#table;
    if (!delimiter) return false;
    const filled = cells.findLastIndex((cell) => !isBlank(cell)) + 1;
    const numberPosition = this.#columns.find(({ field }) => field === "accessNumber")?.position ?? 0;
    if (header.titles.length > 0 && filled > header.titles.length) {
      const message = `The row has ${filled} cells, and the header ${header.titles.length}. If a value holds the delimiter, remove it or quote the value.`;
      this.#list.reject(line, message, cells.map(cellText));
    } else if (cells.some((cell) => holdsRows(cellText(cell), delimiter, numberPosition))) {
      this.#list.reject(line, "A quote opens here and takes in the rows below it. Close it or remove it.");
    } else if (mayBeCut && cells.length < this.#fewestCells) {
      const message = `The last row has only ${cells.length} of ${this.#width} cells. If the file was cut short, copy it again; if not, end the line.`;
      this.#list.reject(line, message);
    } else return false;
    return true;
  }

  #readPop({ line, cells, look, marks, mayBeCut, width }: Row): void {
    const { delimiter, header } = this.#table;
    const findings = this.#list.startRow(line);
    const columnAt = (at: number): Column | undefined =>
      this.#columns.find(({ position, before }) => position === at || before?.includes(at));
    const stray = cells.findLastIndex((cell, at) => !header.titles[at] && !isBlank(cell) && !columnAt(at));
    if (stray >= 0 && (header.titles.length > 0 || stray >= this.#width)) {
      findings.warning("not-read", undefined, `Column ${stray + 1} has no header, so it is not read.`);
    }
    if (look) findings.warning("marked-row", undefined, `The row ${LOOKS[look]}, but it is read. ${TO_LEAVE_OUT}`);
    // Text files often lack their last line end, but a page hardly ever stops inside a cell.
    if (mayBeCut && !delimiter) findings.warning("short-row", undefined, CUT_PAGE);
    for (const { column, mark } of marks ?? []) {
      const field = columnAt(column)?.field;
      if (field) noteMark(field, mark, findings);
    }
    const pops = this.#reader.read(cells, findings);
    // A row that is added to an export by hand has no stamp.
    const isShort = (width ?? cells.length) < this.#width - Number(columnAt(this.#width - 1)?.field === "stamp");
    if (!isShort) this.#fullRows++;
    else if ((delimiter || (width && !mayBeCut)) && findings.errors.length === 0) this.#shortLines.push(line);
    this.#fewestCells = Math.min(this.#fewestCells, cells.length);
    if (findings.errors.length > 0) return;
    this.#emptyFlags.see(pops, cells);
    const last = mayBeCut && columnAt(cells.length - 1)?.field;
    if (last && ["index", ...POP_FIELDS].includes(last)) this.#list.facts.openEnd = last as PopList["openEnd"];
  }
}

export function readTable(table: Table, list: ListBuilder): void {
  const before = list.rowCount;
  new TableReader(table, list).read();
  if (list.rowCount > before) return;
  const { line, rows } = table.header;
  if (rows.at(-1)?.mayBeCut) {
    throw refusal("The file stops in its header. If it was cut short, copy it again; if not, end the line.", line);
  }
  list.warning("no-rows", { line, message: "There are no rows below the header." });
}
