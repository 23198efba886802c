import { dialKey } from "../../numbers/index.ts";
import { PICTURE, paintsAt, STRUCK_OUT } from "../../table/paint.ts";
import { type Cell, cellText, isBlank, MAX_CELL_LENGTH, type Row } from "../../table/table.ts";
import { isOddName } from "../judge/place-signs.ts";
import { isTitle } from "../leftovers/leftovers.ts";
import { TableWatch } from "../leftovers/table-watch.ts";
import type { UnreadColumn } from "../leftovers/unread-column.ts";
import type { ListBuilder } from "../list-builder.ts";
import { sayingKey } from "../options.ts";
import type { Header } from "../tables/header.ts";
import type { PopRow } from "../types.ts";
import { CellsAbove } from "../values/cells-above.ts";
import { NOT_APPLICABLE, noteMark } from "../values/clean-cell.ts";
import { EmptyFlags } from "../values/empty-flags.ts";
import { type Given, ISDN_ONLY } from "../values/given.ts";
import type { RowFindings } from "../values/row-findings.ts";
import { RowReader, type RowValues } from "../values/row-reader.ts";
import { type Column, describeColumns, ignoredPositions } from "./choose-columns.ts";
import { letterOf } from "./column-choices.ts";
import { findField, namesDayOfChange } from "./column-titles.ts";
import type { Headings } from "./headings.ts";
import type { NumberKind } from "./kinds.ts";

const BY_KIND: Record<NumberKind, Given> = {
  same: {},
  modem: { modem: true },
  isdn: ISDN_ONLY,
  surcharge: { surcharge: true },
  old: { action: "remove" },
  new: { action: "add" },
};
const LOOKS = { hidden: "is hidden", struck: "has text that is struck out" };
const TO_LEAVE_OUT = "To keep it from clients, delete it, or write no in a column called In service.";
const NO_PAINTS: string[] = [];

const hasNoNumber = (cell: Cell | undefined): boolean =>
  isBlank(cell) || NOT_APPLICABLE.test(cellText(cell).trim()) || /^(?:none|no)$/i.test(cellText(cell));

/** Reads the POPs' rows under one header, of a table or of JSON's objects, and passes on what they have besides. */
export class PopRows {
  readonly columns: readonly Column[];
  readonly isExport: boolean;
  readonly #header: Header;
  readonly #list: ListBuilder;
  readonly #headings: Headings;
  /** A rule may name a title, so that a source does not apply it to a later list that has another. */
  readonly #titles: string[];
  /** One for each column of numbers. */
  readonly #readers: { reader: RowReader; number: Column | undefined }[];
  readonly #byPosition: (Column | undefined)[] = [];
  readonly #unread = new Map<number, UnreadColumn>();
  readonly #above: CellsAbove;
  readonly #emptyFlags: EmptyFlags;
  readonly #watch: TableWatch;

  constructor(header: Header, columns: readonly Column[], list: ListBuilder, headings: Headings) {
    this.#header = header;
    this.columns = columns;
    this.#list = list;
    this.#headings = headings;
    const titles = list.reading.rules.length > 0 ? list.leftovers.sayings.filter(isTitle) : [];
    this.#titles = titles
      .map(({ text }) => sayingKey(text))
      .filter((key) => list.reading.rules.some(({ text }) => text === key));
    const { numbers = [], others = [] } = Object.groupBy(columns, ({ field }) =>
      field === "accessNumber" ? "numbers" : "others",
    );
    const setting = {
      describeColumns: (): string => (header.samples.length > 0 ? ` Its columns are ${describeColumns(header)}.` : ""),
    };
    // One index cannot be that of several POPs.
    const columnsOf = (number: Column): Column[] => [...others.filter(({ field }) => field !== "index"), number];
    this.#readers =
      numbers.length > 1
        ? numbers.map((number) => ({ reader: new RowReader(columnsOf(number), list, setting), number }))
        : [{ reader: new RowReader(columns, list, setting), number: numbers[0] }];
    this.isExport = this.#readers.some(({ reader }) => reader.isExport);
    for (const column of columns)
      for (const at of [column.position, ...(column.before ?? [])]) this.#byPosition[at] = column;
    for (const [at, title] of header.titles.entries()) if (title && !this.#byPosition[at]) this.#startUnread(at);
    const filled = columns.filter(({ field }) => list.reading.filledDown.has(field));
    this.#above = new CellsAbove(filled.map(({ position }) => position));
    this.#emptyFlags = new EmptyFlags(columns);
    this.#watch = new TableWatch(list.place, header, columns);
    list.leftovers.tables.push(this.#watch);
    list.changes.hasOwnColumn ||= columns.some(({ field, kind }) => field === "action" || kind === "new");
    list.changes.isDayOfChange ||= columns.some(({ field, title }) => field === "validFrom" && namesDayOfChange(title));
  }

  columnAt(position: number): Column | undefined {
    return this.#byPosition[position];
  }

  /** Gives whether the row was taken. */
  read(row: Row, findings: RowFindings): boolean {
    const list = this.#list;
    this.#headings.enter();
    const cells = this.isExport ? row.cells : this.#above.fill(row.cells);
    const paints = row.paints || row.comments ? this.#paintsOf(row) : NO_PAINTS;
    this.#noteLooks(row, paints, findings);
    const hasRules = list.reading.rules.length > 0 || list.reading.skippedRows.size > 0;
    const texts = hasRules
      ? [
          ...this.#headings.texts,
          ...[...Array.from(cells, cellText), ...paints, ...(row.comments ?? [])].map(sayingKey),
        ]
      : [];
    if (hasRules && this.#skips(row, [...texts, ...marksOf(findings)])) return false;

    const above = hasRules
      ? { ...this.#headings.given, ...this.#givenFor([...this.#titles, ...texts]) }
      : this.#headings.given;
    const { pops, origin } = this.#readNumbers(cells, findings, above);
    if (hasRules && this.#skips(row, marksOf(findings))) return false;
    const given = hasRules ? { ...above, ...this.#givenFor(marksOf(findings), true) } : above;
    if (given) for (const pop of pops) give(pop, given);
    if (given?.validFrom && given.action) list.changes.isDayOfChange = true;

    const [pop] = pops;
    this.#headings.meet(pop);
    list.add(pops, findings, origin);
    list.filledCells.see(
      list.sheet,
      (field) => cells[this.columns.find((each) => each.field === field)?.position ?? -1],
    );
    if (!pop || findings.errors.length > 0) {
      list.leaveRow(row);
      return false;
    }
    this.#emptyFlags.see(pops, cells);
    this.#passOn(row, cells, pop, findings);
    if (!this.isExport) this.#watch.see(pop, cells, paints.includes(STRUCK_OUT) ? NO_PAINTS : paints);
    return true;
  }

  /** Call after the last row. */
  settle(): void {
    this.#emptyFlags.settle(this.#list);
  }

  #startUnread(position: number): UnreadColumn {
    const { leftovers, place, reading } = this.#list;
    const title = this.#header.titles[position] ?? "";
    const column = leftovers.column(place, letterOf(position), title);
    column.rival = findField(title)?.field;
    const isOverruled = reading.columns.some(({ field }) => field === column.rival);
    column.isSettled = isOverruled || ignoredPositions(this.#header, reading).includes(position);
    this.#unread.set(position, column);
    return column;
  }

  /** Those of its name and its number. A colour on a status or a speed only repeats that cell's value. */
  #paintsOf(row: Row): string[] {
    const telling = this.columns.filter(
      ({ field, position }) => (field === "name" || field === "accessNumber") && !isBlank(row.cells[position]),
    );
    return [
      ...new Set(
        telling.flatMap(({ field, position }) =>
          paintsAt(row, position).filter((paint) => paint !== STRUCK_OUT || field === "accessNumber"),
        ),
      ),
      ...(row.comments ?? []).filter((text) => text.startsWith(PICTURE)),
    ];
  }

  #noteLooks({ look, marks }: Row, paints: string[], findings: RowFindings): void {
    const text = look === "struck" ? (paints.includes(STRUCK_OUT) ? STRUCK_OUT : `partly ${STRUCK_OUT}`) : look;
    if (look)
      findings.warning("marked-row", undefined, `The row ${LOOKS[look]}, but it is read. ${TO_LEAVE_OUT}`, text);
    for (const { column, mark } of marks ?? []) {
      const field = this.#byPosition[column]?.field;
      if (field) noteMark(field, mark, findings);
      else this.#list.leftovers.note({ kind: "mark", file: this.#list.place, line: findings.line, text: mark });
    }
  }

  #skips(row: Row, texts: string[]): boolean {
    const { reading, leftovers } = this.#list;
    const said = texts.filter((text) => reading.skippedRows.has(text));
    for (const text of said) leftovers.settled.add(text);
    if (said.length > 0) this.#list.leaveRow(row);
    return said.length > 0;
  }

  #givenFor(texts: string[], onlyByText = false): Given {
    const { reading, leftovers } = this.#list;
    const rules = reading.rules.filter(({ text }) => (text === undefined ? !onlyByText : texts.includes(text)));
    for (const { text } of rules) if (text !== undefined) leftovers.settled.add(text);
    return Object.assign({}, ...rules.map(({ given }) => given));
  }

  #readNumbers(cells: readonly Cell[], findings: RowFindings, above: Given | undefined): RowValues {
    const all = this.#readers;
    const filled = all.length > 1 ? all.filter(({ number }) => !hasNoNumber(cells[number?.position ?? 0])) : all;
    let values: RowValues | undefined;
    for (const { reader, number } of filled.length > 0 ? filled : all.slice(0, 1)) {
      const read = reader.read(cells, findings, above);
      if (number?.kind) for (const pop of read.pops) Object.assign(pop, BY_KIND[number.kind]);
      values = values ? { ...values, pops: joinPops(values.pops, read.pops) } : read;
    }
    const [lone, second] = values?.pops ?? [];
    if (all.length > 1 && filled[0]?.number?.kind === "old" && lone?.action === "remove" && !second) {
      lone.action = undefined;
      findings.warning(
        "value-guessed",
        "accessNumber",
        "The row has an old number and no new one, so that number stays.",
      );
    }
    return values as RowValues;
  }

  #passOn(row: Row, cells: readonly Cell[], pop: PopRow, findings: RowFindings): void {
    const { leftovers, place: file } = this.#list;
    const { line } = row;
    for (let at = 0; at < cells.length; at++)
      if (!this.#byPosition[at] && !this.#unread.has(at) && !isBlank(cells[at]))
        this.#startUnread(at).rows = this.#watch.rows;
    for (const [at, column] of this.#unread) column.see(cellText(cells[at]).trim().slice(0, MAX_CELL_LENGTH), pop);
    if (this.isExport) return;
    for (const text of row.comments ?? []) {
      if (text.startsWith(PICTURE)) continue;
      leftovers.note({ kind: "remark", file, line, text });
      leftovers.say({ text, where: "comment", file, line, pop });
    }
    if (findings.remark) {
      leftovers.note({ kind: "remark", file, line, text: findings.remark });
      leftovers.say({ text: findings.remark, where: "number", file, line, pop });
    }
    for (const { code, field, text } of findings.warnings) {
      if (text === undefined) continue;
      leftovers.note({ kind: code === "marked-row" ? "mark" : "remark", file, line, text });
      if (field === "accessType") leftovers.say({ text, where: "type", file, line, pop });
    }
    if (row.paints || row.comments)
      for (const text of this.#paintsOf(row))
        if (text !== STRUCK_OUT) leftovers.note({ kind: "mark", file, line, text });
    if (pop.name && isOddName(pop.name)) leftovers.say({ text: pop.name, where: "name", file, line, pop });
    if (pop.region && isOddName(pop.region)) leftovers.say({ text: pop.region, where: "name", file, line, pop });
  }
}

/** The marks and the remark that came off the row's cells as they were read. */
function marksOf({ warnings, remark }: RowFindings): string[] {
  return [remark, ...warnings.map(({ code, text }) => code === "marked-row" && text)].flatMap((text) =>
    text ? sayingKey(text) : [],
  );
}

/** Where a row is, the row's reader has filled in already. */
function give(pop: PopRow, { country, region, name, areaCode, ...state }: Given): void {
  Object.assign(pop, state);
}

/** One number in two columns is one POP that takes both kinds of call. A new number stands for the old one beside it. */
function joinPops(earlier: PopRow[], later: PopRow[]): PopRow[] {
  const pops = [...earlier];
  for (const pop of later) {
    const twin = pops.find((other) => dialKey(other) === dialKey(pop));
    if (twin)
      Object.assign(twin, {
        modem: twin.modem !== false || pop.modem !== false,
        isdn: twin.isdn || pop.isdn,
        action: twin.action && "change",
      });
    else
      pops.push(
        pop.action === "add" ? Object.assign(pop, { replaces: pops.find(({ action }) => action === "remove") }) : pop,
      );
  }
  return pops;
}
