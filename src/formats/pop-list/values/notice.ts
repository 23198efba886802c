// A carrier may send only what changes. Read as the whole list, such a notice would add its deletions and remove the rest.

import { dialKey } from "../../numbers/index.ts";
import { type Risk, remedy } from "../judge/evidence.ts";
import type { PopRow } from "../types.ts";
import { dayBefore } from "./read-date.ts";

interface Changes {
  hasOwnColumn: boolean;
  isDayOfChange: boolean;
}

const keyOf = (row: PopRow): string => `${dialKey(row)} ${row.name}`;

/** By their dates, or else by their order. */
function isAfter(ending: PopRow, row: PopRow): boolean {
  if (ending.validUntil && row.validFrom) return ending.validUntil >= row.validFrom;
  return ending.file === row.file && ending.line > row.line;
}

/**
 * A notice says of its rows what happens to them. A whole list may mark a few in the same words, and leaves the others
 * empty or calls them unchanged. `hasOwnColumn` is false where the words stand in a column that is there for every row's status.
 */
function isNotice(rows: readonly PopRow[], hasOwnColumn: boolean): boolean {
  const marked = rows.filter(({ action }) => action).length;
  if (marked === 0 || rows.some(({ action }) => action === "keep")) return false;
  return hasOwnColumn ? marked > rows.length / 2 : marked === rows.length;
}

/** Where a list's words for what happens leave something open, or say what a POP's fields cannot hold. */
function* doubtsAbout(
  rows: readonly PopRow[],
  wasNotice: boolean,
  { hasOwnColumn, isDayOfChange }: Changes,
  today: string,
): Generator<Risk> {
  const doubt = ({ file, line }: PopRow, code: Risk["code"], message: string): Risk => ({
    code,
    file,
    line,
    message,
    text: message,
    remedies: [],
  });
  const unmarked = rows.filter(({ action }) => !action);
  const isMostlyGrouped =
    hasOwnColumn &&
    rows[0]?.action &&
    unmarked.length <= 0.75 * rows.length &&
    rows.every(({ action }) => action !== "keep");
  if (unmarked[0] && wasNotice)
    yield {
      ...doubt(unmarked[0], "value-guessed", "The row does not say what happens to it, and is read as an addition."),
      remedies: isMostlyGrouped ? [remedy("Give an empty action the value above it", { fillDown: ["action"] })] : [],
    };
  else if (unmarked[0] && isMostlyGrouped)
    yield doubt(
      unmarked[0],
      "unread-notice",
      "Only some rows say what happens to them, so the list is read as a whole list, and POPs that it lacks are removed.",
    );
  const removed = new Map(rows.filter(({ action }) => action === "remove").map((row) => [keyOf(row), row]));
  for (const pop of rows) {
    if (!pop.validFrom || pop.validFrom <= today) continue;
    const removal = pop.action === "add" && removed.size > 0 && removed.get(keyOf(pop));
    if (pop.action === "change" && isDayOfChange)
      yield {
        ...doubt(
          pop,
          "value-guessed",
          "The change has a date that is still to come, and is made now. Import it again on that day.",
        ),
        pop,
      };
    else if (removal && (removal.validFrom ?? "") < pop.validFrom)
      yield {
        ...doubt(
          pop,
          "contradiction",
          "The number is removed, and added again on a later day. Callers who have it keep it meanwhile.",
        ),
        pop,
      };
  }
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
  changes: Changes,
  today = "",
): { rows: PopRow[]; endings?: PopRow[]; doubts: Risk[] } {
  if (rows.every(({ action }) => !action)) return { rows, doubts: [] };
  const { hasOwnColumn, isDayOfChange } = changes;
  const wasNotice = isNotice(rows, hasOwnColumn);
  const doubts = [...doubtsAbout(rows, wasNotice, changes, today)];
  for (const row of rows) {
    // What only changes on a day is there before it.
    if (row.action === "change" && row.validFrom && isDayOfChange) row.validFrom = undefined;
    if (row.action !== "remove") continue;
    if (wasNotice || (isDayOfChange && row.validFrom)) takeDate(row, today);
    else row.inService = false;
  }
  if (!wasNotice) return { rows, doubts };

  const endings = rows.filter(({ action }) => action === "remove");
  const byKey = new Map(endings.map((row) => [keyOf(row), row]));
  // In a log of changes, a number that is added and later removed ends.
  const others = rows.filter((row) => {
    if (row.action === "remove") return false;
    const ending = byKey.get(keyOf(row));
    const endsLater = ending !== undefined && isAfter(ending, row);
    if (endsLater) row.validUntil = ending.validUntil;
    else if (row.action === "add")
      Object.assign(row, {
        inService: row.inService ?? true,
        validFrom: row.validFrom ?? null,
        validUntil: row.validUntil ?? null,
      });
    return !endsLater || ending.inService;
  });
  return { rows: others, endings, doubts };
}
