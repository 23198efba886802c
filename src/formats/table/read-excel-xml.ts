// Excel 2003's "XML Spreadsheet". Rows and cells follow each other unless they give an Index, which counts from 1.

import { CellRuns, type Font, plainText } from "./cell-runs.ts";
import { damaged, MAX_STYLES, tooMuch } from "./limits.ts";
import { formattedNumbers } from "./number-cell.ts";
import { colourOf } from "./paint.ts";
import { LAST_KEPT_COLUMN, noteComment, putCell } from "./sheet-row.ts";
import { SheetStore, type StoredSheet } from "./sheet-store.ts";
import type { Cell, Row, Sheet } from "./table.ts";
import {
  type Attributes,
  countOf,
  decodeEntities,
  isTrue,
  nameOf,
  parseXml,
  unprefixed,
  type XmlListener,
} from "./xml.ts";

type Style = Font & { format?: string };

/** Excel's own formats go by name here. */
function patternOf(format: string): string {
  if (/^(?:General|Long|Medium|Short) (?:Date|Time)$/.test(format)) return "yyyy-mm-dd";
  if (format === "Scientific") return "0.00E+00";
  return /^(?:General|Fixed|Standard|Percent|(?:Euro )?Currency|Yes\/No|True\/False|On\/Off)/.test(format)
    ? ""
    : format;
}

class ExcelXmlReader implements XmlListener {
  readonly store = new SheetStore();
  readonly #styles = new Map<string | undefined, Style>();
  readonly #runs = new CellRuns();
  readonly #readNumber = formattedNumbers(false);
  /** One for the cell's Data, and one for each element that is open inside it. */
  readonly #fonts: (Font | undefined)[] = [];
  #style: Style | undefined;
  #sheet: StoredSheet | undefined;
  /** A cell without a style has its row's, or else its column's, or else the table's. */
  #columnStyles: (string | undefined)[] = [];
  #tableStyle: string | undefined;
  #rowAttributes: Attributes = {};
  #row: Row = { line: 0, cells: [] };
  #column = 0;
  #cell: Attributes | undefined;
  #type: string | undefined;
  #within: "Comment" | "Visible" | undefined;

  open(name: string, attributes: () => Attributes): void {
    if (this.#within) return;
    if (this.#fonts.length > 0) {
      const { isRaised, isStruck } = this.#fonts.at(-1) ?? {};
      this.#fonts.push({ isRaised: isRaised || name === "Sup", isStruck: isStruck || name === "S" });
    } else if (name === "Comment" || name === "Visible") this.#within = name;
    else if (name === "Data" && this.#cell) {
      this.#type = unprefixed(attributes()).Type ?? "String";
      this.#fonts.push(undefined);
    } else if (name === "Cell") {
      this.#cell = unprefixed(attributes());
      this.#column = countOf(this.#cell.Index, this.#column + 1) - 1;
      this.#type = undefined;
    } else if (name === "Row") {
      this.#rowAttributes = unprefixed(attributes());
      this.#row = { line: countOf(this.#rowAttributes.Index, this.#row.line + 1), cells: [] };
      if (isTrue(this.#rowAttributes.Hidden)) this.#row.look = "hidden";
      this.#column = 0;
    } else this.#openAboveRows(name, unprefixed(attributes()));
  }

  #openAboveRows(name: string, attributes: Attributes): void {
    if (name === "Worksheet") {
      this.#sheet = this.store.start(nameOf(attributes.Name));
      this.#row = { line: 0, cells: [] };
      this.#columnStyles = [];
    } else if (name === "WindowHeight") {
      // Excel notes the size of its window, which a program without one has no cause to write.
      this.store.trustZeros();
    } else if (name === "Table") this.#tableStyle = attributes.StyleID;
    else if (name === "Column") {
      const first = countOf(attributes.Index, this.#columnStyles.length + 1) - 1;
      const last = Math.min(first + countOf(attributes.Span, 0), LAST_KEPT_COLUMN);
      for (let at = first; at <= last; at++) this.#columnStyles[at] = attributes.StyleID && nameOf(attributes.StyleID);
    } else if (name === "Style") {
      this.#style = { ...this.#styles.get(attributes.Parent) };
      if (this.#styles.set(nameOf(attributes.ID), this.#style).size > MAX_STYLES) throw tooMuch("styles");
    } else if (name === "Font" && this.#style) {
      this.#style.isStruck = isTrue(attributes.StrikeThrough);
      this.#style.isRaised = attributes.VerticalAlign === "Superscript";
      this.#style.colour = colourOf(attributes.Color);
    } else if (name === "Interior" && this.#style) this.#style.fill = colourOf(attributes.Color);
    else if (name === "NumberFormat" && this.#style) this.#style.format = patternOf(nameOf(attributes.Format));
  }

  text(text: string): void {
    if (this.#within === "Visible" && this.#sheet) this.#sheet.isHidden ||= text.includes("Hidden");
    else if (this.#within === "Comment") noteComment(this.#row, text);
    else if (this.#fonts.length > 0) this.#runs.add(text, this.#fonts.at(-1));
  }

  close(name: string): void {
    if (this.#within) this.#within = name === this.#within ? undefined : this.#within;
    else if (this.#fonts.length > 0) this.#fonts.pop();
    else if (name === "Cell" && this.#cell) this.#closeCell(this.#cell);
    else if (name === "Row") {
      this.#sheet?.add(this.#row);
      this.#row = { line: this.#row.line + countOf(this.#rowAttributes.Span, 0), cells: [] };
    } else if (name === "Worksheet" && this.#sheet) {
      this.store.keep(this.#sheet);
      this.#sheet = undefined;
    } else if (name === "Style") this.#style = undefined;
  }

  #storedValue(text: string, style: Style | undefined): Cell | undefined {
    if (this.#type === "String") return text;
    const value = plainText(text).trim();
    if (value === "") return undefined;
    if (this.#type === "Boolean") return /^(?:0|false)$/i.test(value) ? "FALSE" : "TRUE";
    if (this.#type === "Error") return { kind: "formula", text: value };
    if (this.#type === "DateTime") return { kind: "date", text: value.slice(0, 10) };
    // Programs call any digits a Number, and the zero that they wrote before an area code is meant.
    const isNumber = this.#type === "Number" && Number.isFinite(Number(value)) && !/^(?:\+|0[\dxbo])/i.test(value);
    return isNumber ? this.#readNumber(Number(value), style?.format ?? "") : text;
  }

  #closeCell(cell: Attributes): void {
    const [column, line] = [this.#column, this.#row.line];
    const styleId = cell.StyleID ?? this.#rowAttributes.StyleID ?? this.#columnStyles[column] ?? this.#tableStyle;
    const style = this.#styles.get(styleId ?? "Default");
    const value = this.#storedValue(this.#runs.take(), style);
    const formula = cell.Formula && decodeEntities(cell.Formula).replace(/^(?:of:)?=/, "");
    putCell(this.#row, column, (formula ? this.#sheet?.formula(formula, value) : value) ?? "", style);
    this.#sheet?.merge({ column, first: line, last: line + countOf(cell.MergeDown, 0) });
    this.#column += 1 + countOf(cell.MergeAcross, 0);
    this.#cell = undefined;
  }
}

export function readExcelXml(xml: Iterable<string>): Sheet[] {
  const reader = new ExcelXmlReader();
  parseXml(xml, reader);
  if (reader.store.sheets.length === 0) throw damaged("it has no sheet");
  return reader.store.sheets;
}
