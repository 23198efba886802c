import type { BulkInput, BulkResult } from "../../api/pops.ts";
import { Refusal } from "../../api/refusal.ts";
import { Batch } from "../../storage/batch.ts";
import { auditEntry, type Context } from "../../storage/context.ts";
import { type Book, claimBook } from "../book.ts";
import { editedByHand } from "../draft/overrides.ts";
import { addDraftChange, draftPages } from "../draft/pages.ts";
import type { DraftPop } from "../draft/pop-rows.ts";
import { FeedRisks } from "../feed-risks.ts";

const INDEXES_LOGGED = 100;

export async function editMany(context: Context, book: Book, { action, indexes }: BulkInput): Promise<BulkResult> {
  await context.turn.takeForPops(indexes.length);
  const unseen = new Set(indexes);
  const chosen: DraftPop[] = [];
  for await (const page of draftPages(context.db, book)) chosen.push(...page.filter((pop) => unseen.delete(pop.index)));
  const [missing] = unseen;
  if (missing) throw new Refusal(404, "pop-not-found", `${book.name} has no POP ${missing}, so nothing was changed.`);

  const inService = action === "putInService";
  const removed = action === "delete" ? chosen.map((pop) => pop.index) : [];
  const saved =
    action === "delete"
      ? []
      : chosen
          .filter((pop) => pop.inService !== inService)
          .map((pop) => editedByHand(book, pop, { ...pop, inService }));
  const count = removed.length + saved.length;
  if (count === 0) return { count };
  const risks = new FeedRisks(book);
  for (const pop of chosen) risks.see(pop, action === "delete" ? undefined : { ...pop, inService });
  const warnings = await risks.warnings(context.db);
  await Batch.run(context.db, async (batch) => {
    claimBook(context, batch, book);
    await addDraftChange(context.db, batch, book, {
      ...book,
      saved,
      removed,
      popCount: book.popCount - removed.length,
    });
    const details = { action, count, indexes: indexes.slice(0, INDEXES_LOGGED) };
    batch.add(auditEntry(context, { action: "pop.bulk", phonebook: book.name, details }));
  });
  return warnings.length > 0 ? { count, warnings } : { count };
}
