import { POP_DEFAULTS } from "../../phonebook/pop.ts";
import { quote } from "../../problem.ts";
import { type Cell, MAX_CELL_LENGTH } from "../../table/table.ts";
import type { Column } from "../roles/choose-columns.ts";
import type { ColumnField } from "../roles/columns.ts";
import { readAction } from "../words/actions.ts";
import { ENGLISH_FORMULA_ERROR, exactText, FORMULA_ERROR, tidyText } from "./cell-text.ts";
import { cleanCell, NOT_APPLICABLE } from "./clean-cell.ts";
import { countryByIsoNumber } from "./country-lookup.ts";
import { isCharge, readBoolean, readCountry, readSpeed, readWhole, Unreadable } from "./plain-values.ts";
import { readDate } from "./read-date.ts";
import type { RowFindings } from "./row-findings.ts";
import { readAccessNumber, readAreaCode, spreadsheetDamage } from "./telephone.ts";

export type Value = string | number | boolean | null | undefined;
type Reader = (text: string, column: Column) => Value | Unreadable;

const NO_RESULT = "a formula without a usable result";
/** These could be a place's name, but not a speed, a code or a date. */
const NOT_KNOWN = /^(?:na|none|nil|unknown|tb[acd]|\?+)$/i;

const asText: Reader = (text) => text;
const asSpeed: Reader = (text, { title, field }) =>
  readSpeed(text, /\bk(?:b|\))/i.test(title), field === "minSpeed" ? Math.min : Math.max);

const asCountry: Reader = (text, { hasIsoNumbers }) => {
  if (!hasIsoNumbers || !/^\d{1,3}$/.test(text)) return readCountry(text);
  return countryByIsoNumber(text)?.id ?? new Unreadable("is not a country's number in ISO 3166. Give its name.");
};

const asDate: Reader = (text, { dateOrder }) => readDate(text, dateOrder);
const asAction: Reader = (text) =>
  readAction(text) ?? new Unreadable("is not a kind of change. Use add, remove or change.");

/** A notice may say what happens to a POP where a whole list says how it is. */
const asStatus: Reader = (text) => {
  const value = readBoolean(text);
  const action = value instanceof Unreadable && readAction(text);
  return action ? action !== "remove" : value;
};

const asSurcharge: Reader = (text) => isCharge(text) ?? readBoolean(text);

/** The word also says something of the other kind of line, which the row's reader sees to. */
export const ONLY =
  /^(?:(?:yes\W+)?(?:isdn |modem |analog(?:ue)? )?only|nur(?: isdn| analog)?|seulement|uniquement|s[oó]lo)\W?$/i;
const asKindOfLine: Reader = (text) => ONLY.test(text) || readBoolean(text);

const SWITCHES: Reader[] = [readBoolean, asStatus, asSurcharge, asKindOfLine];

const READERS: Record<ColumnField, Reader> = {
  index: readWhole,
  country: asCountry,
  region: asText,
  regionNumber: readWhole,
  name: asText,
  areaCode: readAreaCode,
  exchange: readAreaCode,
  accessNumber: readAccessNumber,
  minSpeed: asSpeed,
  maxSpeed: asSpeed,
  flags: readWhole,
  accessType: asText,
  modemStandard: readBoolean,
  modem: asKindOfLine,
  isdn: asKindOfLine,
  multicast: readBoolean,
  surcharge: asSurcharge,
  signOn: readBoolean,
  signUp: readBoolean,
  inService: asStatus,
  action: asAction,
  dialupEntry: asText,
  validFrom: asDate,
  validUntil: asDate,
  contactId: asText,
  reserved: readWhole,
  customFlags: readWhole,
  stamp: asText,
};

const WHEN_EMPTY: Partial<Record<ColumnField, Value>> = { ...POP_DEFAULTS, country: undefined };
const MAY_BE_ZERO: ColumnField[] = ["flags", "regionNumber", "reserved", "customFlags"];

function isUnset(text: string, field: ColumnField, read: Reader): boolean {
  if (field === "country") return false;
  if (field === "action") return false;
  if (SWITCHES.includes(read)) return /^n[/.]?a\.?$/i.test(text);
  return NOT_APPLICABLE.test(text) || (read !== asText && NOT_KNOWN.test(text));
}

/** An export's cells are only tidied: a POP there may well be called NULL. */
export function readCell(cell: Cell, column: Column, isExport: boolean, findings: RowFindings): Value | Unreadable {
  const { field } = column;
  const read = READERS[field];
  if (typeof cell === "object") {
    if (cell.kind === "date") return read === asDate ? readDate(cell.text) : spreadsheetDamage("a date");
    const isValue =
      cell.kind === "zero" && (read === asSpeed || SWITCHES.includes(read) || MAY_BE_ZERO.includes(field));
    return isValue ? read(cell.text, column) : spreadsheetDamage(NO_RESULT);
  }
  if (cell.trim().length > MAX_CELL_LENGTH) return new Unreadable("is far too long. Shorten it.");
  const exact = exactText(cell);
  if (exact !== undefined && (read === asText || read === readAccessNumber)) return exact;
  const isKept = isExport && read === asText && !findings.fixes;
  const text = exact ?? (isKept ? tidyText(cell) : cleanCell(cell, field, read === asText, findings));
  if (ENGLISH_FORMULA_ERROR.test(text) || FORMULA_ERROR.test(text)) return spreadsheetDamage(NO_RESULT);
  if (text === "") return WHEN_EMPTY[field];
  if (isKept || !isUnset(text, field, read)) return read(text, column);
  if (field === "validFrom" && /^(?:tb[acd]|\?+)$/i.test(text))
    findings.warning("value-guessed", field, `The date is ${quote(text)}, and the row is read as in force now.`, text);
  // A kind of line that is "not available" is not offered. For the rest, n/a says nothing.
  return field === "modem" || field === "modemStandard" ? false : WHEN_EMPTY[field];
}
