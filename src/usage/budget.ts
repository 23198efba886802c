// What counting may take of the Free plan's daily quotas.

/** At this pace a day has 7,200 rows, of D1's 100,000. */
const MS_PER_ROW = 12_000;
/** Unspent time is saved up to this many rows, so a quiet server writes each report at once. */
const SAVED_ROWS = 500;

export function nextWriteAfter(lastAllowedAt: number, now: number, rowsWritten: number): number {
  return Math.max(lastAllowedAt, now - SAVED_ROWS * MS_PER_ROW) + rowsWritten * MS_PER_ROW;
}

/** Reports may take 50,000 of the object's 100,000 requests. These are exact, and the rest must last the day. */
const EXACT_REPORTS = 46_000;
/** Each further doubling takes this many, so 50,000 reports cover over three million checks. */
const REPORTS_PER_DOUBLING = 330;

export function samplingAfter(reportsToday: number): number {
  const doublings = Math.floor((reportsToday - EXACT_REPORTS) / REPORTS_PER_DOUBLING);
  return doublings < 0 ? 1 : 4 * 2 ** doublings;
}
