// Outlook writes dates as the computer's region does, and no file says which that was.

import { parseDate } from "../vcard/dates.ts";

const SHORT_DATE = /^(\d{1,2})([./-])(\d{1,2})\2(\d{4}|\d\d)(?: [\d: APM]+)?$/i;
const YEAR_FIRST = /^(\d{4})[./-](\d{1,2})[./-](\d{1,2})(?: [\d: APM]+)?$/i;
/** Outlook's ways to say that there is none. */
const NO_DATE = /^(?:0+[./-]0+[./-]0+|0?1[./-]0?1[./-]4501)$/;
/** Windows reads a year of two digits from here on as in the 1900s. */
const PIVOT_YEAR = 30;

/** Whether this date shows its day to come first; undefined if it could be either way, or is no such date. */
export function showsDayFirst(text: string): boolean | undefined {
  const [, first, separator, second] = SHORT_DATE.exec(text) ?? [];
  if (Number(second) > 12) return false;
  return Number(first) > 12 || (separator === "." && Number(first) > 0) ? true : undefined;
}

export function isAmbiguous(text: string): boolean {
  const [, first, , second] = SHORT_DATE.exec(text) ?? [];
  return Number(first) > 0 && Number(first) !== Number(second) && showsDayFirst(text) === undefined;
}

/** As YYYY-MM-DD. Empty for none, and anything else as it is. */
export function isoDate(text: string, isDayFirst: boolean): string {
  if (NO_DATE.test(text)) return "";
  const iso = (year: string, ...rest: string[]): string =>
    parseDate([year, ...rest.map((part) => part.padStart(2, "0"))].join("-")) ?? text;
  const [, year, month = "", day = ""] = YEAR_FIRST.exec(text) ?? [];
  if (year) return iso(year, month, day);
  const [, first, , second = "", last = ""] = SHORT_DATE.exec(text) ?? [];
  if (!first) return text;
  const century = last.length > 2 ? "" : Number(last) < PIVOT_YEAR ? "20" : "19";
  return (showsDayFirst(text) ?? isDayFirst) ? iso(century + last, second, first) : iso(century + last, first, second);
}
