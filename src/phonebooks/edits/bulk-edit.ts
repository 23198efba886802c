import { eq } from "drizzle-orm";
import type { BulkInput, BulkResult } from "../../api/pops.ts";
import { Refusal } from "../../api/refusal.ts";
import type { Context } from "../../storage/context.ts";
import { pops } from "../../storage/schema/phonebooks.ts";
import type { Book } from "../book.ts";
import { applyPlan } from "../draft/draft-plan.ts";
import { pagesAt, pagesWhere } from "../draft/pages.ts";
import type { DraftPop } from "../draft/pop-rows.ts";
import { HandEdit } from "./hand-edit.ts";

export const INDEXES_LOGGED = 100;

/** Shows `visit` each of the POPs, or refuses if one is missing. */
async function visitAll(
  { db, turn }: Context,
  book: Book,
  indexes: number[],
  kind: "POP" | "unlisted POP",
  visit: (pop: DraftPop) => void,
): Promise<void> {
  await turn.takeForPops(indexes.length);
  const unseen = new Set(indexes);
  for await (const page of pagesAt(db, book, indexes))
    for (const pop of page) if (pop.unlisted === (kind !== "POP") && unseen.delete(pop.index)) visit(pop);
  const [missing] = unseen;
  if (missing)
    throw new Refusal(404, "pop-not-found", `${book.name} has no ${kind} ${missing}, so nothing was changed.`);
}

export async function editMany(context: Context, book: Book, { action, indexes }: BulkInput): Promise<BulkResult> {
  const edit = new HandEdit(context, book);
  const inService = action === "putInService";
  await visitAll(context, book, indexes, "POP", (pop) => {
    if (action === "delete") edit.delete(pop);
    else edit.edit(pop, { ...pop, inService }, !inService);
  });
  const plan = await edit.plan();
  const { changed, removed, warnings } = plan.report;
  const count = changed + removed;
  const details = { action, count, indexes: indexes.slice(0, INDEXES_LOGGED) };
  await applyPlan(context, book, plan, { event: { action: "pop.bulk", details } });
  return warnings.length > 0 ? { count, warnings } : { count };
}

/** Removes unlisted POPs for good, all of them unless given. Their numbers stay withdrawn, so the guard still knows them. */
export async function forgetPops(context: Context, book: Book, indexes: number[] | undefined): Promise<BulkResult> {
  const { db, turn } = context;
  const edit = new HandEdit(context, book);
  const forget = (pop: DraftPop): void => edit.tally.set(pop, undefined);
  if (indexes) await visitAll(context, book, indexes, "unlisted POP", forget);
  else {
    await turn.takeForPops(book.unlistedCount);
    for await (const page of pagesWhere(db, book, eq(pops.unlisted, true))) page.forEach(forget);
  }
  const { removed } = edit.tally;
  const details = { count: removed.length, indexes: removed.slice(0, INDEXES_LOGGED) };
  await applyPlan(context, book, await edit.plan(), {
    event: { action: "pop.forget", details },
  });
  return { count: removed.length };
}
