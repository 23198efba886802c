import { MAX_REMARK_LENGTH, MAX_REMARKS, tooMuch } from "../limits.ts";
import { ownCopy } from "../own-copy.ts";
import { SheetStore } from "../sheet-store.ts";
import type { Sheet } from "../table.ts";
import { refusal } from "../text-file.ts";
import type { Attributes } from "../xml.ts";
import { Grid } from "./grid.ts";
import { type Look, Looks } from "./looks.ts";
import { readTags, type TagListener } from "./tags.ts";

const MAX_DEPTH = 64;
const MAX_NAME_LENGTH = 100;
const TITLE = /^(?:h[1-6]|caption)$/;
const SECTION = /^t(?:head|body|foot)$/;
const CONTAINER = /^(?:div|section|article)$/;
const LINE_BREAK = /^(?:br|p|div|li|hr|h[1-6]|d[dt]|option)$/;
const WITHOUT_END = /^(?:br|hr|img|input|wbr|col|meta|link|area|embed)$/;
/** LibreOffice writes a cell's note as a `comment`. */
const NOT_SHOWN = /^(?:script|style|title|template|comment|rt|iframe|noembed|noframes)$/;

class PageReader implements TagListener {
  readonly store = new SheetStore();
  readonly #looks = new Looks();
  /** The open tables, the innermost last. */
  readonly #grids: Grid[] = [];
  /** The elements that are open in the current cell, each with the look that it has there. */
  #inline: { name: string; look: Look | undefined }[] = [];
  #notShown: string | undefined;
  /** How many containers are open, counted from one that is hidden, as a page's unselected tab is. */
  #hiddenDepth = 0;
  /** The page's text outside its tables, a block at a time. */
  readonly remarks: string[] = [];
  #remark = "";
  #title = "";
  #isInTitle = false;
  /** Excel hides the end of a text that is wider than its column. Other pages hide what is no part of the value. */
  #isFromExcel = false;

  open(name: string, attributes: Attributes): void {
    const grid = this.#grids.at(-1);
    const look = this.#looks.of(name, attributes);
    if (name === "td" || name === "th" || name === "tr" || name === "table") {
      if (this.#notShown === "template") return;
      this.#leaveCell();
      if (name === "table") this.#startTable(look);
      else if (name === "tr") grid?.startRow(look);
      else grid?.startCell(attributes, look);
    } else if (SECTION.test(name)) grid?.endSection(look);
    else if (NOT_SHOWN.test(name)) this.#notShown ??= name;
    else {
      if (name === "html" || name === "meta")
        this.#isFromExcel ||= /excel/i.test(attributes["xmlns:x"] ?? attributes.content ?? "");
      if (this.#isFromExcel) this.store.trustZeros();
      if (CONTAINER.test(name) && (this.#hiddenDepth > 0 || look?.isHidden)) this.#hiddenDepth++;
      if (TITLE.test(name)) [this.#title, this.#isInTitle] = ["", true];
      if (LINE_BREAK.test(name)) this.#breakLine();
      if (name === "a") grid?.addLink(attributes.href ?? "");
      if (name === "img") grid?.addPicture(attributes.alt || attributes.title || "", attributes.src ?? "");
      if (!grid?.isInCell || WITHOUT_END.test(name) || this.#inline.length >= MAX_DEPTH) return;
      const outer = this.#inline.at(-1)?.look;
      this.#inline.push({ name, look: look ? { ...outer, ...look } : outer });
    }
  }

  text(text: string): void {
    if (this.#notShown === "style") this.#looks.addCss(text);
    if (this.#notShown) return;
    const look = this.#inline.at(-1)?.look;
    if (look?.isHidden && !this.#isFromExcel) return;
    if (this.#isInTitle && this.#title.length < MAX_NAME_LENGTH) this.#title += text;
    const grid = this.#grids.at(-1);
    if (grid?.isInCell) grid.addText(text, look);
    else if (this.#hiddenDepth === 0 && this.#remark.length < MAX_REMARK_LENGTH) this.#remark += text;
  }

  close(name: string): void {
    if (name === "style") this.#looks.endCss();
    if (name === this.#notShown) this.#notShown = undefined;
    if (this.#notShown === "template") return;
    const grid = this.#grids.at(-1);
    if (name === "td" || name === "th") grid?.endCell();
    else if (name === "tr") grid?.endRow();
    else if (SECTION.test(name)) grid?.endSection();
    else if (name === "table") this.#endTable();
    else if (name === "body" || name === "html") grid?.endRow();
    else {
      if (CONTAINER.test(name) && this.#hiddenDepth > 0) this.#hiddenDepth--;
      if (TITLE.test(name)) this.#isInTitle = false;
      if (LINE_BREAK.test(name)) this.#breakLine();
      const at = this.#inline.findLastIndex((element) => element.name === name);
      if (at >= 0) this.#inline.length = at;
    }
  }

  #breakLine(): void {
    this.#grids.at(-1)?.breakLine();
    this.#endRemark();
  }

  #endRemark(): void {
    const remark = this.#remark.replace(/\s+/g, " ").trim().slice(0, MAX_REMARK_LENGTH);
    this.#remark = "";
    if (remark && this.remarks.length < MAX_REMARKS) this.remarks.push(ownCopy(remark));
  }

  end(): void {
    this.#endRemark();
    this.remarks.push(...this.#looks.writings);
    this.#grids.at(-1)?.endRow(true);
    while (this.#grids.length > 0) this.#endTable();
  }

  /** What was left open ends with its cell. A caption, which stands before the first row, names its table. */
  #leaveCell(): void {
    const grid = this.#grids.at(-1);
    if (grid && !grid.isInCell && grid.sheet.rowCount === 0 && this.#title) grid.sheet.name = this.#takeTitle();
    this.#inline = [];
    this.#notShown = undefined;
    this.#isInTitle = false;
  }

  #takeTitle(): string {
    const title = ownCopy(this.#title.replace(/\s+/g, " ").trim().slice(0, MAX_NAME_LENGTH));
    this.#title = "";
    return title;
  }

  #startTable(look: Look | undefined): void {
    this.#endRemark();
    // Outside a cell, a table's start ends the one before.
    if (this.#grids.at(-1)?.isInCell === false) this.#endTable();
    const sheet = this.store.start(this.#takeTitle());
    sheet.isHidden = look?.isHidden ?? this.#hiddenDepth > 0;
    if (this.#grids.push(new Grid(sheet)) > MAX_DEPTH) throw tooMuch("tables inside each other");
  }

  /** A table inside a cell is that cell's text. With a header and a row it may also be the list, in a page's frame. */
  #endTable(): void {
    const grid = this.#grids.pop();
    if (!grid) return;
    grid.endRow();
    this.#inline = [];
    const outer = this.#grids.at(-1);
    for (const line of grid.summary.split("\n")) {
      outer?.breakLine();
      outer?.addText(line);
    }
    if (grid.sheet.rowCount > (outer ? 1 : 0)) this.store.keep(grid.sheet);
  }
}

/** Gives each table as a sheet, named by its caption, the heading before it, or its place. */
export function readPage(html: Iterable<string>): Sheet[] {
  const reader = new PageReader();
  readTags(html, reader);
  reader.end();
  const { sheets } = reader.store;
  if (sheets.length === 0) {
    throw refusal("This is a web page or XML without a table, not a list. If it was downloaded, check the address.");
  }
  const names = new Set<string>();
  for (const [at, sheet] of sheets.entries()) {
    sheet.name ||= `Table ${at + 1}`;
    if (names.has(sheet.name.toLowerCase())) sheet.name += ` (table ${at + 1})`;
    names.add(sheet.name.toLowerCase());
  }
  // A heading that names a table is judged as that name.
  const [first] = sheets;
  if (first) first.remarks = reader.remarks.filter((remark) => !names.has(remark.toLowerCase()));
  return sheets;
}
