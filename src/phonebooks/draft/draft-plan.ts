import type { DraftReport } from "../../api/drafts.ts";
import type { Warning } from "../../formats/warnings.ts";
import { Batch } from "../../storage/batch.ts";
import { type AuditEvent, auditEntry, type Context } from "../../storage/context.ts";
import { type Book, claimBook } from "../book.ts";
import { addDraftChange, changesNothing, type DraftChange } from "./draft-change.ts";
import { regionChanges } from "./pop-changes.ts";
import type { Tally } from "./tally.ts";

/** A change to the draft, with what to tell of it. */
export interface DraftPlan {
  change: DraftChange;
  report: Omit<DraftReport, "dryRun" | "isNewBook" | "revision">;
}

export function toPlan(book: Book, { counts, shown }: Tally, change: DraftChange, warnings: Warning[]): DraftPlan {
  return {
    change,
    report: { ...counts, regions: regionChanges(book.regions, change.regions), changes: shown, warnings },
  };
}

/** Stores a plan with its audit entry, unless this is a dry run or there is nothing to store. */
export async function applyPlan(
  context: Context,
  book: Book,
  { change, report }: DraftPlan,
  options: { dryRun?: boolean; event: AuditEvent; alsoAdd?: (batch: Batch) => void },
): Promise<DraftReport> {
  const { dryRun = false, event, alsoAdd } = options;
  const isNewBook = book.revision === 0;
  const isNeedless = !isNewBook && changesNothing(book, change) && !alsoAdd;
  if (dryRun || isNeedless) return { ...report, dryRun, isNewBook, revision: book.revision };
  await Batch.run(context.db, async (batch) => {
    claimBook(context, batch, book);
    await addDraftChange(context, batch, book, change, event.action);
    alsoAdd?.(batch);
    batch.add(auditEntry(context, { ...event, phonebook: book.name }));
  });
  return { ...report, dryRun, isNewBook, revision: book.revision + 1 };
}
