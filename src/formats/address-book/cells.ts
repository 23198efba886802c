// A contact's cells stay text in a spreadsheet by the convention of lists of POPs: an apostrophe before a formula.
// Here it also goes before what a spreadsheet would make a different number of, such as 0221555 or 12025550151000.

import { exactText, guardSemicolons, markExact, tidyText, toCell } from "../pop-list/values/cell-text.ts";

const CHANGED_AS_NUMBER = /^(?:0[\d.,]+|\d{12,}|\d+(?:\.\d+)?e[+-]?\d+|\d+\.\d*0|\(\d+\)|\d{1,2}[-/]\d{1,4})$/i;

export function readCell(cell: string): string {
  const text = exactText(cell) ?? tidyText(cell);
  return cell.startsWith("'") && text.startsWith("'") && CHANGED_AS_NUMBER.test(text.slice(1)) ? text.slice(1) : text;
}

export function guardedCell(value: string): string {
  const cell = CHANGED_AS_NUMBER.test(value) ? `'${value}` : toCell(value, true);
  return guardSemicolons(readCell(cell) === value ? cell : markExact(value));
}
