// A carrier may send only what changes. Read as the whole list, such a notice would add its deletions and remove the rest.

import { dialKey } from "../../numbers/index.ts";
import type { PopRow } from "../types.ts";
import { dayBefore } from "./read-date.ts";

/**
 * A notice says of its rows what happens to them. A whole list may mark a few in the same words, and leaves the others
 * empty or calls them unchanged. `hasOwnColumn` is false where the words stand in a column that is there for every row's status.
 */
function isNotice(rows: readonly PopRow[], hasOwnColumn: boolean): boolean {
  const marked = rows.filter(({ action }) => action).length;
  if (marked === 0 || rows.some(({ action }) => action === "keep")) return false;
  return hasOwnColumn ? marked > rows.length / 2 : marked === rows.length;
}

/** The date on a removal is the first day without the number. */
function takeDate(row: PopRow, today: string): void {
  const day = row.validFrom ? dayBefore(row.validFrom) : undefined;
  if (row.validFrom !== undefined) row.validFrom = null;
  if (day) row.validUntil ||= day;
  row.inService = Boolean(row.validUntil && row.validUntil >= today);
}

/**
 * Turns what the rows say happens into their fields. For a notice it takes out, and gives, the rows that end a number.
 * `isDayOfChange` tells whether the column of start dates has the day on which each row takes effect.
 */
export function settleActions(
  rows: PopRow[],
  { hasOwnColumn, isDayOfChange }: { hasOwnColumn: boolean; isDayOfChange: boolean },
  today = "",
): { rows: PopRow[]; endings?: PopRow[] } {
  const wasNotice = isNotice(rows, hasOwnColumn);
  for (const row of rows) {
    // What only changes on a day is there before it.
    if (row.action === "change" && row.validFrom && isDayOfChange) row.validFrom = undefined;
    if (row.action !== "remove") continue;
    if (wasNotice || (isDayOfChange && row.validFrom)) takeDate(row, today);
    else row.inService = false;
  }
  if (!wasNotice) return { rows };

  const keyOf = (row: PopRow): string => `${dialKey(row)} ${row.name}`;
  const endings = rows.filter(({ action }) => action === "remove");
  const byKey = new Map(endings.map((row) => [keyOf(row), row]));
  // In a log of changes, a number that is added and later removed ends.
  const others = rows.filter((row) => {
    if (row.action === "remove") return false;
    const ending = byKey.get(keyOf(row));
    const endsLater = ending !== undefined && ending.file === row.file && ending.line > row.line;
    if (endsLater) row.validUntil = ending.validUntil;
    else if (row.action === "add")
      Object.assign(row, { inService: row.inService ?? true, validUntil: row.validUntil ?? null });
    return !endsLater || ending.inService;
  });
  return { rows: others, endings };
}
