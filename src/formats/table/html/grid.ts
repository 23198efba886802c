import { CellRuns, type Font, shownRuns } from "../cell-runs.ts";
import { formattedNumbers, readShownNumber } from "../number-cell.ts";
import { pictureMark } from "../paint.ts";
import { LAST_KEPT_COLUMN, noteComment, noteMark, putCell } from "../sheet-row.ts";
import type { StoredSheet } from "../sheet-store.ts";
import { type Cell, cellText, MAX_CELL_LENGTH, type Row } from "../table.ts";
import { type Attributes, countOf } from "../xml.ts";
import type { Look } from "./looks.ts";

interface OpenCell {
  attributes: Attributes;
  look: Look | undefined;
  pictures?: string;
  /** The number that a link in it dials. */
  dials?: string;
}

/** Lays out one table as a browser does: a new cell or row ends the one before, and spans move later cells right. */
export class Grid {
  readonly sheet: StoredSheet;
  /** The start of the table's text, for the cell that it lies in. */
  summary = "";
  readonly #runs = new CellRuns();
  readonly #readNumber = formattedNumbers(false);
  /** By column: the cells that reach down from rows above. */
  #spans: { cell: Cell; look: Look | undefined; lastLine: number }[] = [];
  #line = 0;
  #row: Row | undefined;
  #sectionLook: Look | undefined;
  #rowLook: Look | undefined;
  #column = 0;
  #cell: OpenCell | undefined;
  /** The white space that is due before the next word, or undefined before the first. */
  #gap: string | undefined;

  constructor(sheet: StoredSheet) {
    this.sheet = sheet;
  }

  get isInCell(): boolean {
    return this.#cell !== undefined;
  }

  startRow(own?: Look): Row {
    this.endRow();
    const look = this.#sectionLook ? { ...this.#sectionLook, ...own } : own;
    this.#row = { line: ++this.#line, cells: [] };
    if (look?.isHidden) this.#row.look = "hidden";
    this.#rowLook = look;
    this.#column = 0;
    return this.#row;
  }

  startCell(attributes: Attributes, look: Look | undefined): void {
    this.endCell();
    if (!this.#row) this.startRow();
    while ((this.#spans[this.#column]?.lastLine ?? 0) >= this.#line) this.#column++;
    const { isStruck, colour, fill } = { ...this.#rowLook, ...look };
    this.#cell = { attributes, look: { isStruck, colour, fill } };
    this.#gap = undefined;
  }

  addText(text: string, font?: Font): void {
    if (!this.#cell) return;
    const spaced = text.replace(/[ \t\r\n\f]+/g, " ");
    const words = spaced.replace(/^ | $/g, "");
    if (spaced.startsWith(" ") && this.#gap === "") this.#gap = " ";
    if (words === "") return;
    // The cell has the paint of its first word.
    if (this.#gap === undefined && font && !font.isRaised)
      this.#cell.look = { ...this.#cell.look, ...font, isRaised: false };
    this.#runs.add(this.#gap ?? "");
    this.#runs.add(words, font);
    this.#gap = spaced.endsWith(" ") ? " " : "";
  }

  /** A picture's text is its cell's only if the cell has no other, as with a tick. Beside words it is a flag or a badge. */
  addPicture(text: string, address: string): void {
    if (this.#cell && this.#row && !text) noteComment(this.#row, pictureMark(address));
    if (this.#cell) this.#cell.pictures = `${this.#cell.pictures ?? ""} ${text}`.trim().slice(0, MAX_CELL_LENGTH);
  }

  addLink(address: string): void {
    if (this.#cell) this.#cell.dials ??= /^tel:([-+\d(). ]{7,30})/i.exec(address)?.[1];
  }

  breakLine(): void {
    if (this.#gap !== undefined) this.#gap = "\n";
  }

  /** Excel, LibreOffice and SheetJS keep a number's value beside the text that shows it. */
  #toCell(attributes: Attributes, text: string, shown: string): Cell {
    const stored = attributes["x:num"] || attributes.sdval || (attributes["data-t"] === "n" && attributes["data-v"]);
    let cell: Cell = text;
    if (attributes["x:err"]) cell = { kind: "formula", text: attributes["x:err"] };
    else if (stored && Number.isFinite(Number(stored))) {
      const pattern = attributes.sdnum?.replace(/^\d*;(?:\d*;)?/, "") ?? attributes["data-z"] ?? "";
      const formatted = this.#readNumber(Number(stored), pattern);
      cell = typeof formatted === "object" ? formatted : readShownNumber(Number(stored), shown);
    }
    return attributes["x:fmla"] ? this.sheet.formula(attributes["x:fmla"].slice(1), cell) : cell;
  }

  endCell(): void {
    if (!this.#cell || !this.#row) return;
    const { attributes, pictures = "", dials } = this.#cell;
    const words = this.#runs.take();
    const text = words || pictures;
    if (words) noteComment(this.#row, pictures);
    noteComment(this.#row, attributes.title ?? "");
    const { shown, mark, isStruck } = shownRuns(text);
    const digits = (number: string): string => number.replace(/\D/g, "");
    if (dials && /\d{3}/.test(shown) && !digits(shown).includes(digits(dials).slice(-7)))
      noteComment(this.#row, `Its link dials ${dials}`);
    const cell = this.#toCell(attributes, text, shown);
    const look = this.#cell.look;
    const first = this.#column;
    putCell(this.#row, first, cell, look);
    noteMark(this.#row, first, mark);
    if (isStruck) this.#row.look ??= "struck";
    this.#column += countOf(attributes.colspan);
    this.#cell = undefined;
    const rows = attributes.rowspan === "0" ? Number.POSITIVE_INFINITY : countOf(attributes.rowspan);
    for (let at = first; rows > 1 && at < Math.min(this.#column, LAST_KEPT_COLUMN); at++) {
      this.#spans[at] = { cell: at === first ? cell : "", look, lastLine: this.#line + rows - 1 };
    }
  }

  /** `mayBeCut` says that the page ended here, in the middle of the table. */
  endRow(mayBeCut = false): void {
    // White space after the last word shows that it is whole, on a page that leaves out every end tag.
    const isCutInCell = mayBeCut && this.isInCell && !this.#gap;
    this.endCell();
    const row = this.#row;
    this.#row = undefined;
    if (!row || row.cells.length === 0) return;
    // A page cannot be unmerged as a sheet can, so a cell that spans rows gives its value to each.
    this.#spans.forEach(({ cell, look, lastLine }, at) => {
      if (lastLine >= row.line && row.cells[at] === undefined) putCell(row, at, cell, look);
    });
    row.width = Math.max(row.cells.length, this.#column);
    if (isCutInCell) {
      row.mayBeCut = true;
      row.cells.length = Math.max(row.cells.length, Math.min(this.#column, LAST_KEPT_COLUMN));
    }
    if (this.summary.length <= MAX_CELL_LENGTH) this.summary += `${row.cells.map(cellText).join(" ")}\n`;
    this.sheet.add(row);
  }

  /** No cell spans from a table's head into its body. `next` is the look of the section that starts here. */
  endSection(next?: Look): void {
    this.endRow();
    this.#sectionLook = next;
    this.#spans = [];
  }
}
