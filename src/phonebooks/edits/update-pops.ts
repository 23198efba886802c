import type { PopUpdate, UpdateReport } from "../../api/pop-updates.ts";
import { invalidField, Refusal } from "../../api/refusal.ts";
import { noteNumberDoubts } from "../../formats/numbers/index.ts";
import { differingFields, type Pop } from "../../formats/phonebook/pop.ts";
import { quote } from "../../formats/problem.ts";
import type { Batch } from "../../storage/batch.ts";
import type { Context } from "../../storage/context.ts";
import type { Book } from "../book.ts";
import { existingContacts } from "../draft/contact-links.ts";
import { applyPlan } from "../draft/draft-plan.ts";
import { numberMatcher } from "../draft/number-search.ts";
import { NUMBER_FIELDS } from "../draft/overrides.ts";
import { draftPages } from "../draft/pages.ts";
import type { DraftPop } from "../draft/pop-rows.ts";
import { RegionList } from "../draft/region-list.ts";
import { Review } from "../draft/review.ts";
import { plainNumber } from "../lists/matching/match-rows.ts";
import { findOrStartSource, sourceStatements } from "../sources/source-edits.ts";
import { INDEXES_LOGGED } from "./bulk-edit.ts";
import { checkTyped } from "./check-edit.ts";
import { HandEdit } from "./hand-edit.ts";
import { withTypedNumber } from "./hand-number.ts";

/** A number matches however it is spaced, with or without its area code, and a region however callers would read it. */
function matcherOf(book: Book, where: PopUpdate["where"]): (pop: DraftPop) => boolean {
  const regions = new RegionList(book.regions, book.encoding);
  const plain = (field: string, value: unknown): unknown => {
    if (field === "accessNumber") return plainNumber(String(value));
    return field === "region" ? (regions.find(String(value)) ?? value) : value;
  };
  const conditions = Object.entries(where).map(([field, values]) => ({
    field: field as keyof DraftPop,
    values: new Set([values].flat().map((value) => plain(field, value))),
  }));
  const wholeNumbers = [where.accessNumber ?? []].flat().map(numberMatcher);
  return (pop) =>
    conditions.every(
      ({ field, values }) =>
        values.has(plain(field, pop[field])) || (field === "accessNumber" && wholeNumbers.some((dials) => dials(pop))),
    );
}

/** Checks what changes. A fault that the POP already had is no reason to refuse. */
function reviewChange(book: Book, before: DraftPop, after: DraftPop, review: Review): void {
  const changed = differingFields(before, after);
  const findings = review.at({}, `POP ${before.index}: `);
  const fields: Partial<Pop> = Object.fromEntries(changed.map((field) => [field, after[field]]));
  checkTyped(book, { ...fields, validFrom: after.validFrom, validUntil: after.validUntil }, before, findings);
  if (changed.some((field) => NUMBER_FIELDS.includes(field))) noteNumberDoubts(after, findings);
}

/** Sets fields of every POP that matches, or of none. */
export async function updatePops(context: Context, book: Book, update: PopUpdate): Promise<UpdateReport> {
  const { db, turn } = context;
  const { where, indexes, dryRun } = update;
  await turn.takeForPops(book.popCount);
  const regions = new RegionList(book.regions, book.encoding);
  const set = { ...update.set, ...(update.set.region && { region: regions.findOrAdd(update.set.region) }) };
  if (set.contactId && (await existingContacts(db, [set.contactId])).size === 0)
    throw invalidField("contactId", `There is no contact ${quote(set.contactId)}.`);
  const source = set.source ? await findOrStartSource(db, book, set.source) : undefined;

  const matches = matcherOf(book, where);
  const unseen = new Set(indexes);
  const edit = new HandEdit(context, book);
  const review = new Review();
  let matched = 0;
  for await (const page of draftPages(db, book)) {
    for (const pop of page) {
      if ((indexes && !unseen.delete(pop.index)) || !matches(pop)) continue;
      matched++;
      const after = edit.edit(pop, withTypedNumber({ ...pop, ...set }, set, pop), set.inService === false);
      reviewChange(book, pop, after, review);
    }
  }
  const [missing] = unseen;
  if (missing) throw new Refusal(404, "pop-not-found", `${book.name} has no POP ${missing}, so nothing was changed.`);
  const { saved, counts } = edit.tally;
  const plan = await edit.plan(saved.length > 0 ? { regions: regions.names } : {}, review.conclude());
  const details = { where, set, indexes: saved.slice(0, INDEXES_LOGGED).map((pop) => pop.index), ...counts };
  const addsSource = source?.isNew && saved.length > 0;
  const alsoAdd = addsSource
    ? (batch: Batch): void => batch.add(...sourceStatements(context, book, source))
    : undefined;
  const event = { action: "pop.update", details };
  return { ...(await applyPlan(context, book, plan, { dryRun, event, alsoAdd })), matched };
}
