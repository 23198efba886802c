import { POP_FIELDS } from "../../phonebook/pop.ts";
import { quote } from "../../problem.ts";
import { cellText, isBlank, type MergedRows, type Row } from "../../table/table.ts";
import { refusal } from "../../table/text-file.ts";
import { fillDownRemedy } from "../judge/place-signs.ts";
import type { Saying } from "../leftovers/leftovers.ts";
import type { ListBuilder } from "../list-builder.ts";
import { namedColumns } from "../options.ts";
import { type Header, headerIn, type Table, widthOf } from "../tables/header.ts";
import { splitSideBySide } from "../tables/side-by-side.ts";
import type { PopList } from "../types.ts";
import { MAY_HOLD_NUMBER } from "../words/numbers-in-text.ts";
import { namesSupport, saysDead } from "../words/vocabulary.ts";
import { type Column, chooseColumns, requireNumberColumn } from "./choose-columns.ts";
import { findField, titleKey } from "./column-titles.ts";
import { countryInHeading, Headings, statusInHeading } from "./headings.ts";
import { judgeIsoColumn } from "./iso-column.ts";
import { COMMENTED_OUT, findOtherRow, isNote } from "./other-rows.ts";
import { PopRows } from "./pop-rows.ts";

/** A row above the header with this many cells is more than a title. */
const CELLS_OF_A_POP = 3;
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

function settleColumns(table: Table, header: Header, list: ListBuilder): Column[] {
  const findings = list.at(header.line || undefined);
  const columns = chooseColumns(header, list.reading, findings);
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

/** The one cell of a row that has no other. */
function loneText({ cells }: Row): string | undefined {
  const [first, second] = cells.filter((cell) => !isBlank(cell));
  return second === undefined ? cellText(first).trim() : undefined;
}

/** Gives each row of one table its role: a POP, a heading, a note, another header, or one that cannot be split into fields. */
class TableReader {
  readonly #table: Table;
  readonly #list: ListBuilder;
  readonly #headings: Headings;
  /** Whether the list starts with a lone cell and has more, so that they are headings and not POPs without a number. */
  readonly #hasHeadings: boolean;
  readonly #shortLines: number[] = [];
  #header: Header;
  #pops: PopRows;
  #width = 0;
  #fullRows = 0;
  #fewestCells = 0;
  #lastPop: Row | undefined;
  #rowsSincePop = 0;

  constructor(table: Table, list: ListBuilder) {
    const { header, name, country } = table;
    this.#table = table;
    this.#list = list;
    this.#header = header;
    this.#headings = new Headings(list.options, list.leftovers, country ? { country } : undefined);
    if (name) {
      const saying: Saying = { text: name, where: "sheet", file: list.place };
      list.leftovers.say(saying);
      this.#headings.see(saying);
    }
    const lone = header.samples.map(loneText);
    const startsWithHeading =
      lone[0] !== undefined &&
      lone.includes(undefined) &&
      (lone.filter(Boolean).length > 1 || !/\p{Ll}/u.test(lone[0]));
    this.#hasHeadings = startsWithHeading || (list.options.headings?.length ?? 0) > 0;
    this.#pops = this.#startUnder(header);
  }

  read(): void {
    for (const row of this.#table.rows((cells) => this.#refuseMerged(cells))) {
      if (!this.#passesOver(row) && !this.#rejects(row)) this.#readPop(row);
    }
    this.#pops.settle();
    // Where most rows leave off their empty cells, a short one says nothing.
    for (const line of this.#shortLines.length <= this.#fullRows ? this.#shortLines : []) {
      const message = `The row is short of the ${this.#width} cells that others have, so its values may have moved left. Check it.`;
      this.#list.warning("short-row", { line, message });
    }
  }

  /** A cell that is missing before the number moves that too, which does not go unnoticed. */
  get #readsPastNumber(): boolean {
    const { columns } = this.#pops;
    const last = Math.max(...columns.map(({ position }) => position));
    return columns.some(({ field, position }) => position === last && field !== "accessNumber");
  }

  #startUnder(header: Header): PopRows {
    this.#header = header;
    this.#width = header.titles.findLastIndex(Boolean) + 1 || (header.samples[0]?.cells.length ?? widthOf(header));
    this.#fewestCells = this.#width;
    return new PopRows(header, settleColumns(this.#table, header, this.#list), this.#list, this.#headings);
  }

  #refuseMerged({ column, first, last }: MergedRows): void {
    const { field, title = "" } = this.#pops.columnAt(column) ?? {};
    if (!field || first <= this.#table.header.line || this.#list.reading.filledDown.has(field)) return;
    const message = `The cell is merged down to row ${last}, which leaves those rows empty. Unmerge it, and fill each row.`;
    this.#list.error({ line: first, field, message, remedies: [fillDownRemedy(field, title)] });
  }

  #leave(row: Row, where: Saying["where"], mayHead: boolean): void {
    const saying = { text: this.#list.leaveRow(row), where, file: this.#list.place, line: row.line };
    this.#list.leftovers.say(saying);
    if (mayHead) this.#headings.see(saying);
  }

  #passesOverTitle(row: Row): void {
    const { header } = this.#table;
    const { line, cells } = row;
    if (header.rows.some((titles) => titles.line === line)) return;
    if (cells.filter((cell) => !isBlank(cell)).length >= CELLS_OF_A_POP) {
      const message = `The row is above the ${header.rows.length > 0 ? "header" : "first number"}, so it is not read.`;
      this.#list.warning("not-read", { line, message });
    }
    // Where the header repeats, what stands just above it heads the first table as later lines head theirs.
    const isJustAbove = loneText(row) !== undefined && line >= (header.rows[0]?.line ?? header.line) - 1;
    const repeats = header.samples.some((sample) => header.rows.some((titles) => isSameRow(titles, sample)));
    this.#leave(row, isJustAbove && repeats ? "note" : "title", isJustAbove);
  }

  /** Whether a blank line lies between the last POP and this row, as it does before a letter's closing words. */
  #standsApart({ line }: Row): boolean {
    if (!this.#lastPop) return false;
    const breaks = this.#table.delimiter ? this.#lastPop.cells.map(cellText).join().split("\n").length - 1 : 0;
    return line > this.#lastPop.line + breaks + this.#rowsSincePop + 1;
  }

  /** A town without its number looks the same, and is refused, unless the words or the list's layout say otherwise. */
  #isHeading(row: Row): boolean {
    const text = loneText(row);
    if (!text || !/\p{L}/u.test(text) || this.#pops.isExport) return false;
    // Its number is judged with the rest of what is not read.
    if (MAY_HOLD_NUMBER.test(text))
      return this.#pops.columns.length > 1 && (this.#standsApart(row) || namesSupport(text));
    if (row.mayBeCut) return this.#standsApart(row) && row.cells.length === 1;
    const { defaultCountry, today } = this.#list.options;
    return (
      this.#hasHeadings ||
      this.#standsApart(row) ||
      Boolean(
        countryInHeading(text, defaultCountry) || statusInHeading(text, today) || saysDead(text) || namesSupport(text),
      )
    );
  }

  #passesOver(row: Row): boolean {
    const { line, cells } = row;
    if (cells.every(isBlank)) return true;
    if (line <= this.#table.header.line) {
      this.#passesOverTitle(row);
      return true;
    }
    if (this.#header.rows.some((titles) => isSameRow(titles, row)) || this.#startsTable(row)) return true;
    const kind = findOtherRow(row, this.#pops.columns, this.#pops.isExport) ?? (this.#isHeading(row) && "heading");
    if (!kind) return false;
    const isRead = kind === "heading" && (this.#list.options.headings?.length ?? 0) > 0;
    if (kind !== "note" && !isRead) this.#list.warning("row-left-out", { line, message: LEFT_OUT[kind] });
    this.#list.facts.hasOtherRows = true;
    this.#rowsSincePop++;
    // Whoever comments a row out means its number to be left out.
    if (kind === "comment" && !loneText(row)) this.#list.leaveRow(row);
    else
      this.#leave(
        row,
        "note",
        loneText(row) !== undefined &&
          !isNote(
            cellText(cells.find((cell) => !isBlank(cell)))
              .replace(/^[-=_*]{3,}/, "")
              .trim(),
          ),
      );
    return true;
  }

  /** A second table may have its columns in another order. With other columns, it may as well be of something else. */
  #startsTable(row: Row): boolean {
    const number = this.#pops.columns.find(({ field }) => field === "accessNumber");
    if (!number || this.#header.score === 0 || /\d{3}/.test(cellText(row.cells[number.position]))) return false;
    const header = headerIn(row, namedColumns(this.#list.reading));
    if (!header) return false;
    const before = this.#pops.columns;
    this.#pops.settle();
    this.#pops = this.#startUnder(header);
    const title = this.#pops.columns.find(({ field }) => field === "accessNumber")?.title ?? "";
    if (titleKey(title) === titleKey(number.title) && before.length <= this.#pops.columns.length + 1) return true;
    const message = `Another table starts here, with other columns, and its ${quote(title)} is read as access numbers too.`;
    this.#list.warning("value-guessed", { line: row.line, message, text: header.titles.join() });
    return true;
  }

  #rejects({ line, cells, mayBeCut }: Row): boolean {
    const [{ delimiter }, header] = [this.#table, this.#header];
    if (!delimiter) return false;
    const filled = cells.findLastIndex((cell) => !isBlank(cell)) + 1;
    const numberPosition = this.#pops.columns.find(({ field }) => field === "accessNumber")?.position ?? 0;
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

  #readPop(row: Row): void {
    const { line, cells, mayBeCut, width } = row;
    const [{ delimiter }, { titles }, pops] = [this.#table, this.#header, this.#pops];
    const findings = this.#list.startRow(line);
    const stray = cells.findLastIndex((cell, at) => !titles[at] && !isBlank(cell) && !pops.columnAt(at));
    if (stray >= 0 && (titles.length > 0 || stray >= this.#width)) {
      findings.warning("not-read", undefined, `Column ${stray + 1} has no header, so it is not read.`);
    }
    // Text files often lack their last line end, but a page hardly ever stops inside a cell.
    if (mayBeCut && !delimiter) findings.warning("short-row", undefined, CUT_PAGE);
    const isTaken = pops.read(row, findings);
    this.#lastPop = row;
    this.#rowsSincePop = 0;
    // A row that is added to an export by hand has no stamp.
    const isShort = (width ?? cells.length) < this.#width - Number(pops.columnAt(this.#width - 1)?.field === "stamp");
    if (!isShort) this.#fullRows++;
    else if ((delimiter || (width && !mayBeCut)) && isTaken && this.#readsPastNumber) this.#shortLines.push(line);
    this.#fewestCells = Math.min(this.#fewestCells, cells.length);
    const last = isTaken && mayBeCut && pops.columnAt(cells.length - 1)?.field;
    if (last && ["index", ...POP_FIELDS].includes(last)) this.#list.facts.openEnd = last as PopList["openEnd"];
  }
}

export function readTable(table: Table, list: ListBuilder): void {
  const before = list.rowCount;
  list.facts.titles ??= table.header.titles;
  for (const part of list.options.sideBySide ? splitSideBySide(table) : [table]) new TableReader(part, list).read();
  if (list.rowCount > before) return;
  const { line, rows } = table.header;
  if (rows.at(-1)?.mayBeCut) {
    throw refusal("The file stops in its header. If it was cut short, copy it again; if not, end the line.", line);
  }
  list.warning("no-rows", { line, message: "There are no rows below the header." });
}
