import { NumberSet, spellNumber } from "../../formats/numbers/index.ts";
import { hasFlag } from "../../formats/phonebook/flags.ts";
import { warning } from "../../formats/warnings.ts";
import { dialableTest } from "../../phonebooks/blocked.ts";
import type { Book } from "../../phonebooks/book.ts";
import type { DraftChange } from "../../phonebooks/draft/draft-change.ts";
import { changedDraftPages, draftPages } from "../../phonebooks/draft/pages.ts";
import { findWithdrawn } from "../../phonebooks/lists/checks/revivals.ts";
import { hasSameNumber, type Loss, LossCounter } from "../../releases/losses.ts";
import { servedLines } from "../../releases/served-lines.ts";
import type { Context } from "../../storage/context.ts";
import type { FeedRun } from "../feed-runs.ts";

// The facts about feeds' lists that the guard judges.

/** What each source loses: numbers that callers can dial today, and POPs of any state, such as next month's. */
export async function weighLosses(
  context: Context,
  book: Book,
  change: DraftChange,
): Promise<{ live: Loss[]; any: Loss[]; isAnyDialable: boolean }> {
  const isDialable = await dialableTest(context, book);
  const [live, any] = [new LossCounter(), new LossCounter()];
  const removed = new Set(change.removed);
  const saved = new Map(change.saved.values().map((pop) => [pop.index, pop]));
  for await (const page of draftPages(context.db, book)) {
    for (const pop of page) {
      const after = saved.get(pop.index);
      const source = after?.source ?? pop.source;
      const isRemoved = removed.has(pop.index) || after?.unlisted === true;
      any.had(source);
      if (isRemoved) any.mayLose(source, pop, true);
      if (!isDialable(pop)) continue;
      live.had(source);
      if (isRemoved || (after && !(isDialable(after) && hasSameNumber(pop, after))))
        live.mayLose(source, pop, isRemoved);
    }
  }
  let isAnyDialable = false;
  for await (const page of changedDraftPages(context.db, book, change)) {
    for (const pop of page) {
      any.stillOffers(pop);
      if (isDialable(pop)) live.stillOffers(pop);
      isAnyDialable ||= isDialable(pop);
    }
    if (isAnyDialable && !live.isAnyAtRisk && !any.isAnyAtRisk) break;
  }
  return { live: live.bySource(), any: any.bySource(), isAnyDialable };
}

/** Notes on each run the withdrawn numbers that its list brings. One that callers still have gets only a warning. */
export async function findRevivals(context: Context, book: Book, runs: FeedRun[]): Promise<void> {
  const { db } = context;
  for (const run of runs) run.revived = await findWithdrawn(context, book, run.plan?.change.saved ?? []);
  const brought = new NumberSet(runs.flatMap(({ revived }) => [...(revived?.keys() ?? [])]));
  if (brought.isEmpty) return;
  const lines = await servedLines(
    db,
    [book],
    brought.keys,
    (entry) => hasFlag(entry.flags, "signOn") && brought.find(entry) !== undefined,
  );
  const served = new Set(lines.map(({ entry }) => brought.find(entry)));
  for (const { revived, read } of runs) {
    for (const [number, pop] of revived ?? []) {
      if (!served.has(number)) continue;
      revived?.delete(number);
      const cause = `${spellNumber(pop)} was taken out of service or corrected away, but POP ${pop.index} now offers it.`;
      read?.warnings.unshift(
        warning(
          "still-offered",
          `${cause} If the number is dead, \`dialbook block ${number}\` keeps it from every caller.`,
        ),
      );
    }
  }
}
