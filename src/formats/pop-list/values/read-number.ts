// Puts a row's country, area code and number as Windows wants them. Clients add calling code and area code themselves.

import { countryName } from "../../countries.ts";
import { HAS_PLUS, readRepeated, readWritten } from "../../numbers/dial-key.ts";
import { digitsOf, isAssigned, ownerOf } from "../../numbers/national.ts";
import { callingCodeOf, NORTH_AMERICA } from "../../numbers/plan.ts";
import { findSeveralNumbers, isWhole } from "../../numbers/several.ts";
import { countryFor, spellingOf, splitWholeNumber } from "../../numbers/split.ts";
import { MOVED } from "../../numbers/windows-rules.ts";
import { quote } from "../../problem.ts";
import type { PopRow } from "../types.ts";
import { noteMark } from "./clean-cell.ts";
import { borrowedCountryWarning, SHARED_CODE_WARNINGS } from "./country-lookup.ts";
import type { RowFindings } from "./row-findings.ts";
import { withoutLeadingZeros, withPlainSeparators } from "./telephone.ts";

/** How the row came by its country: by name or ID, by a calling code that others may share, or for want of its own. */
export type CountryBasis = "named" | "code" | "default";

const WRITTEN_MARK = /(?<=\d{4}|\d\d[ .-]\d{2,3}) ?(?:\*+|\[\w\]|\([\da-z*]\)|(?<= )[\da-z]\))$/;
const REMARKED =
  /^(?<before>[([]?\p{L}[\p{L} .-]{1,40}[)\]:]?\s)?(?<number>[+(\d][\d ()./-]{5,}\d)(?<after>(?:\s*[([]|\s+)[\s-]*\p{L}.+)?$/su;
const NO_REMARK =
  /(?:\d[ .-]?){5}(?<!\d\d?[ ./-]\d\d?[ ./-]\d{1,4}[ .-]?|\d{4}-\d\d?(?:-\d\d?)?-?)|^(?:x|ext|extn|extension|poste|dw|app|or|and|to|thru|oder|und|bis|ou|et|o|y)\W*\d/i;
const TIMOR_LESTE = 670;

/** Takes the country that the number names, unless the row names another. */
function takeCountry(row: PopRow, country: number, basis: CountryBasis, findings: RowFindings): boolean {
  const { country: given, accessNumber: number = "" } = row;
  if (given !== undefined && callingCodeOf(given) !== callingCodeOf(country)) {
    if (MOVED[given]?.callingCode === callingCodeOf(country)) {
      const cause = `Windows' table has the old calling code of ${countryName(given)}`;
      findings.warning(
        "borrowed-country",
        "country",
        `${cause}, so the POP is listed under ${countryName(country)}, which dials right.`,
      );
    } else if (basis !== "default") {
      const remedy = "Correct it, or give the country and the local number.";
      const message = `${quote(number)} is not a number in ${countryName(given)}. ${remedy}`;
      findings.error("accessNumber", message);
      return false;
    }
  }
  if (country === TIMOR_LESTE && given !== country)
    findings.warning("borrowed-country", "country", borrowedCountryWarning("Timor-Leste", country));
  row.country = country;
  return true;
}

/** A whole number beside an area code has to be in that area, and loses it. */
function dropAreaCode(row: PopRow, basis: CountryBasis, findings: RowFindings): void {
  const { areaCode = "", accessNumber: number = "" } = row;
  const isMarked = /^(?:\(|\+|[18][ -]?\()/.test(number) || (row.country === undefined && number.startsWith("0"));
  const whole = readRepeated(row) ?? (isMarked ? readWritten(number, row.country) : undefined);
  if (!whole || !takeCountry(row, countryFor(whole, row.country, basis === "named"), basis, findings)) return;
  const zeros = /^0*/.exec(whole.national)?.[0] ?? "";
  const area = zeros + withoutLeadingZeros(areaCode);
  if (whole.national.startsWith(area)) {
    row.accessNumber = spellingOf(whole.national.slice(area.length), number);
    if (!isMarked)
      findings.warning(
        "doubtful-number",
        "accessNumber",
        `${quote(number)} starts with its area code, so it is read as ${quote(row.accessNumber)}.`,
      );
    if (zeros && isAssigned(whole)) row.areaCode = area;
  } else {
    findings.error("accessNumber", `${quote(number)} is not in the area code ${quote(areaCode)}. Correct one of them.`);
  }
}

function readOneNumber(row: PopRow, basis: CountryBasis, findings: RowFindings): void {
  const number = withPlainSeparators(row.accessNumber ?? "");
  row.accessNumber = number;
  if (!/^[\d ()+-]+$/.test(number)) return;
  if (row.areaCode) dropAreaCode(row, basis, findings);
  else {
    const split = splitWholeNumber(number, row.country, basis === "named");
    if (split && takeCountry(row, split.country, basis, findings)) {
      row.areaCode = split.areaCode;
      row.accessNumber = split.accessNumber;
    }
  }
  if (HAS_PLUS.test(row.accessNumber) && !readWritten(number, row.country)) {
    const remedy = "Correct it, or give the country and the local number.";
    findings.error("accessNumber", `${quote(number)} has no known calling code. ${remedy}`);
  }
  if (basis === "named" || row.country === undefined || !SHARED_CODE_WARNINGS[callingCodeOf(row.country)]) return;
  const national = (row.areaCode ?? "") + digitsOf(row.accessNumber);
  const reading = { callingCode: callingCodeOf(row.country), national, prefix: "none" } as const;
  row.country = ownerOf(reading) ?? row.country;
  const unsettled = basis === "code" && ownerOf(reading) === undefined && SHARED_CODE_WARNINGS[row.country];
  if (unsettled) findings.warning("doubtful-country", "country", unsettled);
}

/** A spreadsheet makes 104 of the line number 0104. North America's have four digits, so no digit is guessed. */
export function padLineNumber(row: PopRow): void {
  if (callingCodeOf(row.country ?? 0) !== NORTH_AMERICA) return;
  row.accessNumber &&= row.accessNumber.replace(/(?<=\d{3}-)\d{1,3}(?=$| ?[*[(])/, (line) => line.padStart(4, "0"));
}

/** A number may start with a sign, as *70 and #777 do. Before a number that is whole without it, the sign is suspect. */
export function noteLeadingSign(row: PopRow, isFirstCell: boolean, findings: RowFindings): void {
  const { accessNumber: number = "" } = row;
  const [, sign, rest = ""] = /^(#|\*+(?!\d\d ))([^#*]+)$/.exec(number) ?? [];
  if (!sign || (sign === "#" && !isFirstCell) || !isWhole(rest.trim(), row)) return;
  const remedy = sign === "#" ? "If the row is commented out, delete it." : "If it is a footnote mark, remove it.";
  findings.warning(
    "doubtful-number",
    "accessNumber",
    `${quote(number)} starts with ${quote(sign)}, which clients dial. ${remedy}`,
  );
}

/** An extension is no remark, and neither are the letters of a number such as 1-800-555-DIAL. */
function withoutRemark(row: PopRow, findings: RowFindings): string {
  const cell = row.accessNumber ?? "";
  if (!/\p{L}{2}|\p{L}\.?\d/u.test(cell)) return cell;
  const { before, number, after } = REMARKED.exec(cell)?.groups ?? {};
  const remark = [before, after].flatMap((words) => words?.replace(/^[\s([-]+|[\s)\]:-]+$/g, "") || []).join(" ");
  if (!number || !remark || NO_REMARK.test(remark) || !isWhole(number.replace(/[./]/g, "-"), row)) return cell;
  findings.remark = remark;
  row.accessNumber = number;
  return number;
}

/** Gives the row, or with `fix` a row for each of the numbers in its cell. */
export function readNumbers(row: PopRow, basis: CountryBasis, findings: RowFindings): PopRow[] {
  let cell = withoutRemark(row, findings);
  const mark = WRITTEN_MARK.exec(cell);
  if (mark && !/[#*]/.test(cell.slice(0, mark.index))) {
    noteMark("accessNumber", mark[0].trim(), findings);
    cell = cell.slice(0, mark.index);
    row.accessNumber = cell;
  }
  const numbers = findSeveralNumbers(cell, row);
  if (!numbers) {
    readOneNumber(row, basis, findings);
    return [row];
  }
  if (!findings.fixes || numbers.length === 0) {
    const remedy = numbers.length > 0 ? ", as --fix does." : ", written out in full.";
    const message = `${quote(cell)} looks like several numbers. Give each a row of its own${remedy}`;
    findings.error("accessNumber", message, numbers.length > 0 ? "several-numbers" : undefined);
    return [row];
  }
  findings.repair("accessNumber", `${quote(cell)} is now ${numbers.length} POPs, one for each number.`);
  const rows = numbers.map((accessNumber, at) => ({ ...row, accessNumber, ...(at > 0 && { index: undefined }) }));
  for (const [at, next] of rows.entries()) {
    const before = rows[at - 1];
    // In "206-555-0100 or 555-0101", the second number is in the first one's area.
    const isLocal = before?.areaCode && digitsOf(next.accessNumber).length === digitsOf(before.accessNumber).length;
    if (isLocal) Object.assign(next, { country: before.country, areaCode: before.areaCode });
    readOneNumber(next, basis, findings);
  }
  return rows;
}
