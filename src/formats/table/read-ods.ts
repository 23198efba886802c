// OpenDocument spreadsheets, zipped (.ods) or flat (.fods). A cell stores its value and, as paragraphs, the text shown.

import { CellRuns, type Font, shownRuns } from "./cell-runs.ts";
import { damaged, MAX_STYLES, tooMuch } from "./limits.ts";
import { formattedNumbers, readShownNumber } from "./number-cell.ts";
import { colourOf } from "./paint.ts";
import { LAST_KEPT_COLUMN, noteComment, putCell } from "./sheet-row.ts";
import { SheetStore, type StoredSheet } from "./sheet-store.ts";
import type { Cell, Row, Sheet } from "./table.ts";
import { MAX_CELL_LENGTH } from "./table.ts";
import { type Attributes, countOf, decodeEntities, nameOf, parseXml, unprefixed, type XmlListener } from "./xml.ts";

type Style = Font & { isHidden?: boolean; isDate?: boolean };

const SPACING: Record<string, string> = { s: " ", tab: "\t", "line-break": "\n" };
/** In a paragraph, but not part of the cell's text. */
const ASIDES = new Set(["annotation", "note", "ruby-text", "frame"]);
/** The programs that calculate what they save. */
const CALCULATORS = /Office|Gnumeric|Calligra|Collabora/i;

const readNumber = formattedNumbers(false);

function storedValue(cell: Attributes, text: string, shown: string, style: Style | undefined): Cell | undefined {
  if (cell.formula !== undefined && /^(?:#\p{Lu}|Err:\d)/u.test(shown)) return { kind: "formula", text: shown };
  switch (cell["value-type"]) {
    case "error":
      return { kind: "formula", text: shown || "#N/A" };
    case "date":
      return { kind: "date", text: (cell["date-value"] ?? shown).slice(0, 10) };
    case "time":
      return { kind: "date", text: shown };
    case "boolean":
      return /^(?:true|1)$/i.test(cell["boolean-value"] ?? shown) ? "TRUE" : "FALSE";
    case "float":
    case "percentage":
    case "currency":
      if (!cell.value) return text || undefined;
      return style?.isDate ? readNumber(Number(cell.value), "yyyy-mm-dd") : readShownNumber(Number(cell.value), shown);
    case "string":
      return text || nameOf(cell["string-value"]);
    default:
      return text || undefined;
  }
}

class OdsReader implements XmlListener {
  readonly store = new SheetStore();
  readonly #styles = new Map<string | undefined, Style>();
  readonly #dateFormats = new Set<string | undefined>();
  readonly #runs = new CellRuns();
  /** One for each element that is open inside the cell. */
  readonly #fonts: (Font | undefined)[] = [];
  #style: Style | undefined;
  #sheet: StoredSheet | undefined;
  /** A cell without a style has its row's, or else its column's. */
  #columnStyles: (Style | undefined)[] = [];
  #isInGenerator = false;
  #row: Row = { line: 1, cells: [] };
  #rowAttributes: Attributes = {};
  #column = 0;
  #cell: Attributes | undefined;
  #paragraphs = 0;
  /** How deep we are in something that is passed over, such as a comment or a chart with its own table. */
  #asideDepth = 0;
  #comment: string | undefined;

  open(name: string, attributes: () => Attributes): void {
    if (this.#asideDepth > 0 || name === "shapes" || name === "dde-links") this.#asideDepth++;
    else if (this.#cell) this.#openInCell(name, attributes);
    else if (name === "table-cell" || name === "covered-table-cell") {
      this.#cell = unprefixed(attributes());
      // A covered cell may keep what it held before the merge, which nobody sees.
      if (name !== "table-cell")
        this.#cell = { "number-columns-repeated": this.#cell["number-columns-repeated"], covered: "1" };
      this.#paragraphs = 0;
    } else if (name === "table-row") {
      this.#rowAttributes = unprefixed(attributes());
      if ((this.#rowAttributes.visibility ?? "visible") !== "visible") this.#row.look = "hidden";
      this.#column = 0;
    } else if (name === "table") {
      const table = unprefixed(attributes());
      this.#sheet = this.store.start(nameOf(table.name));
      this.#sheet.isHidden = this.#styles.get(table["style-name"])?.isHidden ?? false;
      this.#row = { line: 1, cells: [] };
      this.#columnStyles = [];
    } else if (name === "table-column") this.#addColumns(unprefixed(attributes()));
    else if (name === "generator") this.#isInGenerator = true;
    else this.#openStyle(name, attributes);
  }

  #addColumns(column: Attributes): void {
    const style = this.#styles.get(column["default-cell-style-name"]);
    const end = Math.min(this.#columnStyles.length + countOf(column["number-columns-repeated"]), LAST_KEPT_COLUMN);
    while (this.#columnStyles.length < end) this.#columnStyles.push(style);
  }

  #openStyle(name: string, attributes: () => Attributes): void {
    if (name === "style") {
      const style = unprefixed(attributes());
      this.#style = { ...this.#styles.get(style["parent-style-name"]) };
      if (style["data-style-name"]) this.#style.isDate = this.#dateFormats.has(style["data-style-name"]);
      if (this.#styles.set(nameOf(style.name), this.#style).size > MAX_STYLES) throw tooMuch("styles");
    } else if (name === "date-style" || name === "time-style") {
      if (this.#dateFormats.add(nameOf(unprefixed(attributes()).name)).size > MAX_STYLES) throw tooMuch("styles");
    } else if (this.#style && name.endsWith("-properties")) {
      const properties = unprefixed(attributes());
      const { display, "text-position": position } = properties;
      const line = properties["text-line-through-style"] ?? properties["text-line-through-type"];
      if (name === "table-properties") this.#style.isHidden = display === "false";
      if (position) this.#style.isRaised = position.startsWith("super") || Number.parseFloat(position) > 0;
      if (line) this.#style.isStruck = line !== "none";
      if (properties.color) this.#style.colour = colourOf(properties.color);
      if (name === "table-cell-properties" && properties["background-color"])
        this.#style.fill = colourOf(properties["background-color"]);
    }
  }

  #openInCell(name: string, attributes: () => Attributes): void {
    const isParagraph = name === "p" || name === "h";
    if (ASIDES.has(name) || (this.#fonts.length === 0 && !isParagraph)) {
      if (name === "annotation") this.#comment = "";
      this.#asideDepth++;
      return;
    }
    const outer = this.#fonts.at(-1);
    const own = name === "span" ? this.#styles.get(unprefixed(attributes())["style-name"]) : undefined;
    this.#fonts.push(own ? { ...outer, ...own } : outer);
    if (isParagraph && this.#paragraphs++ > 0) this.#runs.add("\n");
    else if (Object.hasOwn(SPACING, name)) this.#runs.add(SPACING[name] ?? "", outer);
  }

  text(text: string): void {
    if (this.#comment !== undefined && this.#comment.length < MAX_CELL_LENGTH) this.#comment += text;
    if (this.#isInGenerator && CALCULATORS.test(text)) this.store.trustZeros();
    if (this.#asideDepth === 0 && this.#fonts.length > 0) this.#runs.add(text, this.#fonts.at(-1));
  }

  close(name: string): void {
    if (this.#comment !== undefined) this.#closeInComment(name, this.#comment);
    if (this.#asideDepth > 0) this.#asideDepth--;
    else if (this.#fonts.length > 0) this.#fonts.pop();
    else if (this.#cell) this.#closeCell(this.#cell);
    else if (name === "table-row") {
      const times = countOf(this.#rowAttributes["number-rows-repeated"]);
      this.#sheet?.add(this.#row, times);
      this.#row = { line: this.#row.line + times, cells: [] };
    } else if (name === "table" && this.#sheet) {
      this.store.keep(this.#sheet);
      this.#sheet = undefined;
    } else if (name === "style") this.#style = undefined;
    else this.#isInGenerator = false;
  }

  /** A comment starts with its author and its date. */
  #closeInComment(name: string, comment: string): void {
    if (name === "annotation") noteComment(this.#row, comment);
    this.#comment = name === "annotation" ? undefined : /^(?:creator|date)/.test(name) ? "" : `${comment} `;
  }

  #closeCell(cell: Attributes): void {
    const text = this.#runs.take();
    const column = this.#column;
    this.#column += countOf(cell["number-columns-repeated"]);
    this.#cell = undefined;
    const { line } = this.#row;
    this.#sheet?.merge({ column, first: line, last: line + countOf(cell["number-rows-spanned"]) - 1 });
    if (cell.covered) return;
    const styleName = cell["style-name"] ?? this.#rowAttributes["default-cell-style-name"];
    const styleAt = (at: number): Style | undefined =>
      styleName === undefined ? this.#columnStyles[at] : this.#styles.get(styleName);
    const { shown, isStruck } = shownRuns(text);
    let value = storedValue(cell, text, shown, styleAt(column));
    if (cell.formula !== undefined) {
      // A result of "" is stored as an empty paragraph, without a type.
      const result = value ?? (this.#paragraphs > 0 ? "" : undefined);
      value = this.#sheet?.formula(decodeEntities(cell.formula).replace(/^(?:\w+:)?=?/, ""), result);
    }
    if (!value) return;
    const end = Math.min(this.#column, Math.max(column, LAST_KEPT_COLUMN) + 1);
    for (let at = column; at < end; at++)
      putCell(this.#row, at, value, isStruck ? { ...styleAt(at), isStruck } : styleAt(at));
  }
}

/** Takes the XML of the parts, with the content last. */
export function readOds(parts: Iterable<string>[]): Sheet[] {
  const reader = new OdsReader();
  for (const part of parts) parseXml(part, reader);
  if (reader.store.sheets.length === 0) throw damaged("it has no sheet");
  return reader.store.sheets;
}
