import { type Head, parameterOf } from "./line.ts";

const DATE = /^(\d{4}|--)[-/.]?(0[1-9]|1[0-2])[-/.]?(0[1-9]|[12]\d|3[01])(?:[T ][\d:.,+Z-]*)?$/i;
const TIME =
  /^(\d{4}-?\d\d-?\d\d)(?:[T ]([01]\d|2[0-3]):?([0-5]\d)(?::?([0-5]\d)(?:[.,]\d+)?)?)?(?:Z|([+-]\d\d):?(\d\d)?)?$/i;
/** Most values are in the stored form already, on a day that every month has, and need not be taken apart. */
const USUAL_DAY = "(?:19|20)\\d\\d-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\\d|2[0-8])";
const USUAL_DATE = new RegExp(`^${USUAL_DAY}$`);
const USUAL_TIME = new RegExp(`^${USUAL_DAY}T(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\dZ$`);
const DAYS_IN_MONTH = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
/** Ways to say that there is no year. Apple's Contacts writes 1604. */
const NO_YEAR = ["--", "0000", "1604"];

/** `YYYY-MM-DD` or `--MM-DD`. A time of day is ignored, so that no zone can move a birthday. */
export function parseDate(text: string): string | undefined {
  if (USUAL_DATE.test(text)) return text;
  const match = DATE.exec(text);
  if (!match) return undefined;
  const { 1: year = "", 2: month, 3: day } = match;
  if (Number(day) > (DAYS_IN_MONTH[Number(month) - 1] ?? 0)) return undefined;
  if (NO_YEAR.includes(year)) return `--${month}-${day}`;
  return month === "02" && day === "29" && !isLeapYear(Number(year)) ? undefined : `${year}-${month}-${day}`;
}

/** Apple's programs write a stand-in year, and name it in a parameter. */
export const OMITTED_YEAR = "X-APPLE-OMIT-YEAR";

/** The date of a line. */
export function parseDateOf(head: Head, text: string): string | undefined {
  const date = parseDate(text);
  return head.parameters.length > 0 && date?.slice(0, 4) === parameterOf(head, OMITTED_YEAR)
    ? date?.replace(/^\d+/, "-")
    : date;
}

function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

/** ISO 8601 in UTC, to the second. A time without a zone is taken as UTC. */
export function parseTime(text: string): string | undefined {
  if (USUAL_TIME.test(text)) return text;
  const [, day = "", hour = "00", minute = "00", second = "00", zoneHours, zoneMinutes = "00"] = TIME.exec(text) ?? [];
  const date = parseDate(day);
  if (!date || date.startsWith("-")) return undefined;
  const local = `${date}T${hour}:${minute}:${second}`;
  if (!zoneHours) return `${local}Z`;
  const utc: string | null = new Date(`${local}${zoneHours}:${zoneMinutes}`).toJSON();
  return utc ? parseTime(utc) : undefined;
}
