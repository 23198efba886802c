// The repairs of `fix` that apply to a row of any format. Each has one sensible result, and none guesses a digit.

import { areaWithoutTrunkPrefix, numberDoubts, splitWholeNumber } from "../../numbers/index.ts";
import { toPublishedText } from "../../phonebook/encoding.ts";
import type { BookEncoding } from "../../phonebook/encoding-names.ts";
import { MAX_LENGTH } from "../../phonebook/entry.ts";
import { quote } from "../../problem.ts";
import type { PopRow } from "../types.ts";
import { undoDoubleEncoding } from "./clean-cell.ts";
import type { RowFindings } from "./row-findings.ts";

const BREAKS = /\s*(?:[,，、\t\r\n]\s*)+/g;
const LOOSE_END = /(?:\s+[-–/&(]+|[-–/:;]|\s*\([^)]*)$/;

/** The name without commas and line breaks, and shortened at a word. Nothing if it needs no repair, or has none. */
export function repairedName(field: "name" | "region", name: string, encoding: BookEncoding): string | undefined {
  const fits = (text: string): boolean => toPublishedText(text, encoding).length <= MAX_LENGTH[field];
  let repaired = name.replace(BREAKS, " ").trim();
  while (!fits(repaired)) {
    const end = Math.max(...[" ", "-", "/"].map((gap) => repaired.lastIndexOf(gap)));
    repaired = repaired.slice(0, Math.max(end, 0)).replace(LOOSE_END, "").trim();
  }
  return repaired && repaired !== name.trim() ? repaired : undefined;
}

/** What `fix` would make of a name that was read without it. */
export function nameAfterFix(field: "name" | "region", name: string, encoding: BookEncoding): string | undefined {
  const decoded = undoDoubleEncoding(name);
  return repairedName(field, decoded ?? name, encoding) ?? decoded;
}

function repairNumber(row: PopRow, findings: RowFindings): void {
  const { country, areaCode = "", accessNumber = "" } = row;
  if (country === undefined || numberDoubts(row).length === 0) return;
  const area = areaWithoutTrunkPrefix(row);
  if (area !== undefined) {
    row.areaCode = area;
    findings.repair("areaCode", `${quote(areaCode)} is now ${quote(area)}, without the trunk prefix.`);
  }
  // An export or a phonebook file may hold a number that was stored whole.
  const split = row.areaCode ? undefined : splitWholeNumber(accessNumber, country);
  if (split?.country !== country || numberDoubts(split).length > 0 || split.accessNumber === accessNumber) return;
  Object.assign(row, split);
  const parts = `the area code ${quote(split.areaCode)} and the number ${quote(split.accessNumber)}`;
  findings.repair("accessNumber", `${quote(accessNumber)} is now ${parts}.`);
}

export function repairRow(row: PopRow, encoding: BookEncoding, findings: RowFindings): void {
  for (const field of ["name", "region"] as const) {
    const name = row[field];
    const repaired = name && repairedName(field, name, encoding);
    if (!repaired) continue;
    row[field] = repaired;
    findings.repair(field, `${quote(name)} is now ${quote(repaired)}.`);
  }
  repairNumber(row, findings);
}
