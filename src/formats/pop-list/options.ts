// The options that say how a list is to be read, as they are written and as the stages use them.

import { FormatError, quote } from "../problem.ts";
import { type ColumnChoice, fieldNamed, parseChoices } from "./roles/column-choices.ts";
import type { ColumnField } from "./roles/column-field.ts";
import { NUMBER_KINDS, type NumberKind } from "./roles/kinds.ts";
import type { ReadOptions } from "./types.ts";
import { type Given, readGiven } from "./values/given.ts";
import type { DateOrder } from "./values/read-date.ts";

/** Gives some rows a value. Without a `text`, all of them. */
export interface Rule {
  given: Given;
  text: string | undefined;
}

/** Texts are as `sayingKey` gives them. */
export interface Reading {
  columns: ColumnChoice[];
  numbers: { kind: NumberKind; header: string }[];
  /** By field, and then by what a cell says: what to read in its place. */
  values: Map<ColumnField, Map<string, string>>;
  rules: Rule[];
  skippedRows: Set<string>;
  skippedSheets: Set<string>;
  ignoredColumns: string[];
  filledDown: Set<ColumnField>;
  dateOrder: DateOrder | undefined;
}

/** Options name rows by what they say, in any case and spacing. */
export function sayingKey(text: string): string {
  return text.trim().toLowerCase().replace(/\s+/g, " ");
}

function refuse(field: string, option: string, form: string): never {
  const message = `${quote(option)} is not understood. Write ${form}.`;
  throw new FormatError(message, [{ field, message }]);
}

function parseValues(options: readonly string[]): Reading["values"] {
  const values: Reading["values"] = new Map();
  for (const option of options) {
    const [, name = "", text = "", value = ""] = /^([^:]*):(.*)=([^=]*)$/s.exec(option) ?? [];
    const field = fieldNamed(name) ?? refuse("value", option, "FIELD:TEXT=VALUE, such as inService:D=no");
    values.set(field, (values.get(field) ?? new Map<string, string>()).set(sayingKey(text), value.trim()));
  }
  return values;
}

function parseRule(option: string): Rule {
  const [, name = "", value = "", text] = /^([^=]*)=(.*?)(?: if (.+))?$/s.exec(option) ?? [];
  const field = fieldNamed(name);
  const given = field && readGiven(field, value.trim());
  if (!given) refuse("set", option, 'FIELD=VALUE or "FIELD=VALUE if TEXT", such as "inService=no if Closed"');
  return { given, text: text && sayingKey(text) };
}

function parseNumbers(option: string): Reading["numbers"][number] {
  const [, name, header] = /^([^=]*)=(.+)$/s.exec(option) ?? [];
  const kind = NUMBER_KINDS.find((known) => known === name?.trim().toLowerCase());
  if (!kind || !header) refuse("numbers", option, `KIND=HEADER, with one of the kinds ${NUMBER_KINDS.join(", ")}`);
  return { kind, header: header.trim() };
}

/** Refuses an option that cannot be understood, whatever the list. */
export function parseReading(options: Omit<ReadOptions, "bookEncoding" | "knownRegions">): Reading {
  const { column, numbers = [], value = [], set = [], skipRows = [], skipSheet = [], fillDown = [] } = options;
  return {
    columns: parseChoices(column),
    numbers: numbers.map(parseNumbers),
    values: parseValues(value),
    rules: set.map(parseRule),
    skippedRows: new Set(skipRows.map(sayingKey)),
    skippedSheets: new Set(skipSheet.map(sayingKey)),
    ignoredColumns: options.ignoreColumn ?? [],
    dateOrder: options.dates,
    filledDown: new Set(
      fillDown.map((name) => fieldNamed(name) ?? refuse("fillDown", name, "a field, such as region")),
    ),
  };
}

/** The columns that options name, by which a header is known even if it has no title that Dialbook knows. */
export function namedColumns({ columns, numbers }: Reading): ColumnChoice[] {
  return [...numbers.map(({ header }): ColumnChoice => ({ field: "accessNumber", header })), ...columns];
}
