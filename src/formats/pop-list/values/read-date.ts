import { Unreadable } from "./plain-values.ts";

const MONTHS = "january february march april may june july august september october november december".split(" ");
const TIME = /[T ]\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[AP]M|Z)?$/i;

export type DateOrder = "dmy" | "mdy";
type Day = [year: number, month: number, day: number];

/** Every day that the text could mean. */
function readings(text: string, order?: DateOrder): Day[] {
  const parts = text
    .replace(TIME, "")
    .toLowerCase()
    .split(/[\s,./-]+/);
  if (parts.length !== 3) return [];
  const named = parts.map((part) => MONTHS.findIndex((month) => part.length > 2 && month.startsWith(part)) + 1);
  const [a = 0, b = 0, c = 0] = parts.map((part, at) => named[at] || Number(/^(\d+)(?:st|nd|rd|th)?$/.exec(part)?.[1]));
  if (/^\d{4}$/.test(parts[0] ?? "") && !named[2]) return [[a, b, c]];
  if (!/^\d{4}$/.test(parts[2] ?? "")) return [];
  if (named[0]) return named[1] ? [] : [[c, a, b]];
  const dayFirst: Day = [c, b, a];
  if (named[1] || order === "dmy") return [dayFirst];
  if (order) return [[c, a, b]];
  // Nobody who writes dates with dots puts the month first.
  return /^\d+\./.test(text) ? [dayFirst] : [dayFirst, [c, a, b]];
}

function toIso([year, month, day]: Day): string[] {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? [date.toISOString().slice(0, 10)] : [];
}

export function readDate(text: string, order?: DateOrder): string | Unreadable {
  const [day, other] = new Set(readings(text, order).flatMap(toIso));
  if (other) return new Unreadable(`could be ${day} or ${other}. Write it in that form, with the year first.`);
  if (!day && order && typeof readDate(text) === "string") return new Unreadable(`is no date in the order ${order}.`);
  return day ?? new Unreadable("is not a date with a four-digit year. Write it as 2026-12-31.");
}

/** The orders in which the text is a date. Both, for one that leaves it open. */
export function ordersOf(text: string): DateOrder[] {
  return (["dmy", "mdy"] as const).filter((order) => typeof readDate(text, order) === "string");
}

export function dayBefore(day: string): string {
  return new Date(Date.parse(day) - 86_400_000).toISOString().slice(0, 10);
}
