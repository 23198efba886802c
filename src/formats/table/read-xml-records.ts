// XML in which one element repeats, each holding a row's values as attributes or inner elements. The first pass finds
// which element that is, and the second makes a sheet of each place where it stands.

import { MAX_REMARK_LENGTH, MAX_REMARKS, tooMuch } from "./limits.ts";
import { ownCopy } from "./own-copy.ts";
import { LAST_KEPT_COLUMN } from "./sheet-row.ts";
import { SheetStore, type StoredSheet } from "./sheet-store.ts";
import type { Row, Sheet } from "./table.ts";
import { refusal } from "./text-file.ts";
import { type Attributes, nameOf, parseXml, unprefixed, type XmlListener } from "./xml.ts";

const MAX_PATHS = 2000;

type Value = [title: string, text: string];

interface Shape {
  name: string;
  repeats: boolean;
  /** The names of its attributes and inner elements. */
  fields: Set<string>;
  holdsNumber: boolean;
}

function valuesOf(attributes: Attributes): Value[] {
  const own = Object.entries(attributes).filter(([name]) => !/^(?:xmlns|xsi|xml)\b/.test(name));
  return Object.entries(unprefixed(Object.fromEntries(own))).map(([name, text]) => [name, nameOf(text)]);
}

/** By path. */
function survey(xml: Iterable<string>): Map<string, Shape> {
  const shapes = new Map<string, Shape>();
  const open: { path: string; shape: Shape; children: Set<string> }[] = [];
  const see = (text: string): void => {
    if (/(?:\d\W{0,2}){7}/.test(text.slice(0, 100))) for (const { shape } of open) shape.holdsNumber = true;
  };
  parseXml(xml, {
    open(name, attributes): void {
      const parent = open.at(-1);
      const path = `${parent?.path ?? ""}/${name}`;
      const shape = shapes.get(path) ?? { name, repeats: false, fields: new Set(), holdsNumber: false };
      if (shapes.set(path, shape).size > MAX_PATHS) throw tooMuch("kinds of element");
      shape.repeats ||= parent?.children.has(name) ?? false;
      parent?.children.add(name);
      parent?.shape.fields.add(name);
      open.push({ path, shape, children: new Set() });
      for (const [field, text] of valuesOf(attributes())) {
        if (shape.fields.size <= LAST_KEPT_COLUMN) shape.fields.add(field);
        see(text);
      }
    },
    text: see,
    close: () => void open.pop(),
  });
  return shapes;
}

/** Of the elements with a number and another value, one that repeats, and then the one with most values, the deepest of equals. */
function recordName(shapes: Map<string, Shape>): string | undefined {
  const merit = ({ repeats, fields }: Shape): number => Number(repeats) * 1000 + fields.size;
  const candidates = [...shapes.values()].filter(({ holdsNumber, fields }) => holdsNumber && fields.size > 1);
  return candidates.reverse().sort((a, b) => merit(b) - merit(a))[0]?.name;
}

interface Element {
  name: string;
  text: string;
  /** For an element around records: what it says, which holds for each of them. */
  values: Value[];
}

class RecordReader implements XmlListener {
  readonly store = new SheetStore();
  readonly tables = new Map<string, { sheet: StoredSheet; titles: Map<string, number> }>();
  readonly remarks: string[] = [];
  readonly #recordName: string;
  readonly #open: Element[] = [];
  /** The values of enclosing elements that a record has taken. */
  readonly #used = new WeakSet<Value>();
  #record: Element | undefined;

  constructor(recordName: string) {
    this.#recordName = recordName;
  }

  open(name: string, attributes: () => Attributes): void {
    const element: Element = { name, text: "", values: [] };
    if (name === this.#recordName) this.#record ??= element;
    this.#open.push(element);
    // In <state name="WA"> the value is the state.
    const isNamed = (title: string): boolean => element !== this.#record && /^(?:name|code|value)$/i.test(title);
    for (const [title, text] of valuesOf(attributes())) this.#note(element, isNamed(title) ? name : title, text);
  }

  text(text: string): void {
    const element = this.#open.at(-1);
    if (element && element.text.length < MAX_REMARK_LENGTH) element.text += element.text ? text : text.trimStart();
  }

  close(): void {
    const element = this.#open.pop();
    if (!element) return;
    const text = ownCopy(element.text.trim().slice(0, MAX_REMARK_LENGTH));
    const parent = this.#open.at(-1);
    const isGroup = this.#open.length > 1 && !this.#record;
    if (element === this.#record) this.#addRecord(text ? [...element.values, [element.name, text]] : element.values);
    else if (this.#record || (isGroup && text)) this.#note(parent ?? element, element.name, text);
    else {
      this.#remark(text);
      for (const value of element.values) if (!this.#used.has(value)) this.#remark(value.join(": "));
    }
  }

  #note(element: Element, title: string, text: string): void {
    const { values } = this.#record ?? element;
    if (text && values.length <= LAST_KEPT_COLUMN) values.push([title, text]);
  }

  #remark(text: string): void {
    if (text && this.remarks.length < MAX_REMARKS) this.remarks.push(text);
  }

  #addRecord(own: Value[]): void {
    this.#record = undefined;
    const place = this.#open.at(-1)?.name ?? this.#recordName;
    const table = this.tables.get(place) ?? { sheet: this.store.start(place), titles: new Map<string, number>() };
    this.tables.set(place, table);
    // The outermost element describes the file, with a name and a date that are no POP's.
    const inherited = this.#open.flatMap(({ values }, depth) =>
      values.filter(([title]) => depth > 0 || /^country/i.test(title)),
    );
    for (const value of inherited) this.#used.add(value);
    const row: Row = { line: table.sheet.rowCount + 2, cells: [] };
    const seen = new Map<string, number>();
    for (const [name, text] of [...own, ...inherited]) {
      const count = (seen.get(name) ?? 0) + 1;
      seen.set(name, count);
      const title = count > 1 ? `${name} ${count}` : name;
      if (!table.titles.has(title) && table.titles.set(ownCopy(title), table.titles.size).size > LAST_KEPT_COLUMN)
        throw tooMuch("columns");
      row.cells[table.titles.get(title) ?? 0] = text;
    }
    table.sheet.add(row);
  }
}

/** A sheet's first row has the values' names, so its records count from 2. */
export function readXmlRecords(xml: () => Iterable<string>): Sheet[] {
  const name = recordName(survey(xml()));
  if (!name)
    throw refusal(
      "This is XML without records that have a number, not a list. If it was downloaded, check the address.",
    );
  const reader = new RecordReader(name);
  parseXml(xml(), reader);
  return Array.from(reader.tables.values(), ({ sheet, titles }, at) => {
    reader.store.keep(sheet);
    function* rows(): Generator<Row> {
      yield { line: 1, cells: [...titles.keys()] };
      yield* sheet.rows();
    }
    return { name: sheet.name, isHidden: false, remarks: at === 0 ? reader.remarks : [], rows };
  });
}
