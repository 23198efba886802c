import { callingCodeOf, NORTH_AMERICA } from "../../numbers/plan.ts";
import { decodeFlags } from "../../phonebook/flags.ts";
import { FormatError, quote } from "../../problem.ts";
import { type Cell, cellText, MAX_CELL_LENGTH } from "../../table/table.ts";
import type { ListBuilder, RowOrigin } from "../list-builder.ts";
import { sayingKey } from "../options.ts";
import type { Column } from "../roles/choose-columns.ts";
import { isExportHeader } from "../roles/columns.ts";
import type { PopRow } from "../types.ts";
import { type Action, readAction } from "../words/actions.ts";
import { exactText } from "./cell-text.ts";
import { borrowedCountryWarning, countryByIsoNumber, findCountryByName } from "./country-lookup.ts";
import type { Given } from "./given.ts";
import { joinCells } from "./join-cells.ts";
import { readAccessType, Unreadable } from "./plain-values.ts";
import { ONLY, readCell, type Value } from "./read-cell.ts";
import { type CountryBasis, noteLeadingSign, padLineNumber, readNumbers } from "./read-number.ts";
import type { RowFindings } from "./row-findings.ts";
import { PLAIN_NUMBER } from "./telephone.ts";

const SLOWEST_MODEM = 300;
const MAX_STATUSES = 100;
const MAX_REPEATED = 1000;
const CALLING_CODE_TITLE = /calling|dial|prefix|country.?code|intl|international|vorwahl|indicatif|^cc$/i;

export interface RowSetting {
  /** Ends the refusal of a list without countries, to show what it has instead. */
  describeColumns?(): string;
}

/** What one row's cells hold. Several POPs, if its cell of numbers was split. */
export interface RowValues {
  pops: PopRow[];
  origin: RowOrigin;
}

function noteDoubts({ field, hasIsoNumbers }: Column, text: string, value: Value, findings: RowFindings): void {
  if (field === "region" && /^\d+$/.test(text)) {
    findings.warning(
      "doubtful-value",
      field,
      `${quote(text)} is read as a region's name. If it is a number, call the column Region ID.`,
    );
  }
  if (field === "accessNumber" && /^[1-9]\d*\.\d{0,2}[1-9]$/.test(text)) {
    findings.warning(
      "doubtful-number",
      field,
      `${quote(text)} may have lost its last zeros, if a spreadsheet took it for a decimal.`,
    );
  }
  if (typeof value !== "number") return;
  if (field === "country") {
    const named = hasIsoNumbers ? countryByIsoNumber(text) : findCountryByName(text);
    if (named?.isBorrowed) findings.warning("borrowed-country", field, borrowedCountryWarning(text, value));
    if (!hasIsoNumbers && /^0[1-9]\d$/.test(text)) {
      findings.warning(
        "doubtful-country",
        field,
        `${quote(text)} is read as the TAPI ID ${value}. If it is ISO 3166, call the column ISO code.`,
      );
    }
  }
  if ((field === "minSpeed" || field === "maxSpeed") && value > 0 && value < SLOWEST_MODEM) {
    findings.warning("doubtful-value", field, `${value} is read as bits per second. For kilobits, write ${value}k.`);
  }
}

/** Turns the cells of a table's rows, or the values of JSON's objects, into POPs. */
export class RowReader {
  readonly isExport: boolean;
  readonly #columns: readonly Column[];
  readonly #list: ListBuilder;
  readonly #setting: RowSetting;
  readonly #country: Column | undefined;
  readonly #number: Column | undefined;
  readonly #defaultCountry: number | undefined;
  readonly #actions = new Map<string, Action | undefined>();
  readonly #soundValues: Map<Column, Map<Cell, Value>>;
  #stamp = "";

  constructor(columns: readonly Column[], list: ListBuilder, setting: RowSetting = {}) {
    this.#columns = columns;
    this.#soundValues = new Map(columns.map((column) => [column, new Map()]));
    this.#list = list;
    this.#setting = setting;
    this.#country = columns.find(({ field }) => field === "country");
    this.#number = columns.find(({ field }) => field === "accessNumber");
    this.isExport = isExportHeader(columns.map(({ title }) => title));
    const isNorthAmerican = columns.some(({ title }) => /\b(?:NPA|NXX)|rate ?cent/i.test(title));
    this.#defaultCountry = list.options.defaultCountry ?? (isNorthAmerican ? NORTH_AMERICA : undefined);
    if (this.isExport) list.facts.isExport = true;
    list.facts.columns = {
      ...Object.fromEntries(columns.map(({ field, title }) => [field, title])),
      ...list.facts.columns,
    };
  }

  /** `above` is what the row's sheet and headings say, which fills what its own cells leave open. */
  read(cells: readonly Cell[], findings: RowFindings, above?: Given): RowValues {
    const row = this.#readFields(cells, findings);
    if (above?.region) row.region ||= above.region;
    if (above?.name) row.name ||= above.name;
    if (above?.areaCode) row.areaCode ||= above.areaCode;
    const written = this.#number ? cellText(cells[this.#number.position]) : "";
    // An export writes any number that is not plain between apostrophes, so one without them was typed in since.
    const isStored = this.isExport && row.index !== undefined && PLAIN_NUMBER.test(written.trim());
    const isExact = isStored || exactText(written) !== undefined;
    const basis = this.#assumeCountry(row, cells, above?.country);
    if (this.#number?.before && !isExact) padLineNumber(row);
    if (!isExact) noteLeadingSign(row, this.#number?.position === 0, findings);
    const pops = isExact || !row.accessNumber ? [row] : readNumbers(row, basis, findings);

    const hasCountry = pops.every(({ country }) => country !== undefined);
    const isPartial = row.index !== undefined && (!this.#number || !this.#country) && (hasCountry || !this.#country);
    if (!hasCountry && !this.#country && !isPartial && row.accessNumber && !findings.hasError("accessNumber")) {
      this.#lacksCountry(findings);
    }
    // With an index, the fields that the row lacks are its POP's, so only the draft has the number as it is dialled.
    const isWhole = row.index === undefined || (hasCountry && row.areaCode !== undefined);
    return { pops, origin: { cells: () => Array.from(cells, cellText), isPartial, checksNumber: !isExact && isWhole } };
  }

  /** Ends the list, since every row would say the same. Among numbers with calling codes, one row is at fault. */
  #lacksCountry(findings: RowFindings): void {
    if (this.#list.options.skipInvalid && this.#list.rowCount > 0) return;
    const remedy =
      "Add one, name it (--column country=HEADER), or give the country of the whole list (--default-country).";
    const message = `The list has no Country column. ${remedy}${this.#setting.describeColumns?.() ?? ""}`;
    throw new FormatError(message, [{ line: findings.line, field: "defaultCountry", message }]);
  }

  #assumeCountry(row: PopRow, cells: readonly Cell[], above: number | undefined): CountryBasis {
    if (row.country !== undefined) {
      const text = cellText(cells[this.#country?.position ?? 0]);
      const isCode =
        /^\W*(?:\+ ?|00)\d\W*$/.test(text) ||
        (/^\d$/.test(text) && CALLING_CODE_TITLE.test(this.#country?.title ?? ""));
      return isCode ? "code" : "named";
    }
    const assumed = this.#country ? above : this.#number && (above ?? this.#defaultCountry);
    if (assumed) row.country = assumed;
    // "US" often stands for all of +1, but whoever names Canada means it, unless the number has its own calling code.
    const isMeant = assumed && assumed !== callingCodeOf(assumed) && !/^\(?(?:\+|00|011)/.test(row.accessNumber ?? "");
    return isMeant ? "named" : "default";
  }

  #readFields(cells: readonly Cell[], findings: RowFindings): PopRow {
    const entries: [string, Value][] = [["line", findings.line]];
    let hasModemStandard: boolean | undefined;
    let only: "isdn" | "modem" | undefined;
    let said = "";
    for (const column of this.#columns) {
      const { field } = column;
      const written = joinCells(cells, column, findings);
      const cell = column.values?.get(sayingKey(cellText(written))) ?? written;
      const value = this.#readValue(cell, column, findings);
      if (value instanceof Unreadable) {
        const message = `${quote(cellText(cell).trim())} ${value.cause}`;
        if (field === "modemStandard" || field === "stamp") findings.warning("doubtful-value", field, message);
        else findings.error(field, message, undefined, cellText(cell).trim().slice(0, MAX_CELL_LENGTH));
      } else if (value === undefined || (field === "index" && value === 0)) continue;
      else if (field === "flags") entries.push(...Object.entries(decodeFlags(Number(value))));
      else if (field === "regionNumber") entries.push(["region", this.#list.regionByNumber(Number(value), findings)]);
      else if (field === "accessType") entries.push(...this.#readType(String(value), findings));
      else if (field === "modemStandard") hasModemStandard ||= value === true;
      else if (field === "stamp") entries.push([field, this.#sharedStamp(String(value))]);
      else if (field === "validFrom" && column.isOfPrice) entries.push([field, null]);
      else {
        entries.push([field, value]);
        if (value === true && (field === "isdn" || field === "modem") && ONLY.test(cellText(cell).trim())) only = field;
        if (field === "inService") said = cellText(cell);
      }
    }
    // Adding this many fields one by one would make V8 keep each row as a hash table, several times the size.
    const row = Object.fromEntries(entries) as unknown as PopRow;
    // A POP without V.90 still answers slower modems, unless it is there for ISDN.
    if (hasModemStandard !== undefined) row.modem ??= hasModemStandard || row.isdn !== true;
    if (only) row[only === "isdn" ? "modem" : "isdn"] = false;
    const action = this.#actionIn(said);
    if (action) row.action ??= action;
    return row;
  }

  /** Countries, regions and speeds repeat from row to row, so a text that gave no finding is read once. */
  #readValue(cell: Cell, column: Column, findings: RowFindings): Value | Unreadable {
    const known = this.#soundValues.get(column);
    const earlier = known?.get(cell);
    if (earlier !== undefined) return earlier;
    const before = findings.count;
    const value = readCell(cell, column, this.isExport, findings);
    if (value instanceof Unreadable) return value;
    noteDoubts(column, cellText(cell), value, findings);
    if (findings.count === before && known && known.set(cell, value).size > MAX_REPEATED)
      this.#soundValues.delete(column);
    return value;
  }

  /** What a status such as New or Disconnected says happens to the POP. A list has few, so each is read once. */
  #actionIn(status: string): Action | undefined {
    if (status.length < 3) return undefined;
    if (!this.#actions.has(status) && this.#actions.size < MAX_STATUSES) this.#actions.set(status, readAction(status));
    return this.#actions.get(status);
  }

  #readType(text: string, findings: RowFindings): [string, Value][] {
    const kinds = readAccessType(text);
    if (!kinds)
      findings.warning(
        "not-read",
        "accessType",
        `${quote(text)} names neither modem nor ISDN, so it is not read.`,
        text,
      );
    return Object.entries(kinds ?? {});
  }

  /** Nearly every row has the same, and one copy serves them. */
  #sharedStamp(text: string): string {
    if (text !== this.#stamp) this.#stamp = text;
    return this.#stamp;
  }
}
