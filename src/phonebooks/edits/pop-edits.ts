// An edit of one POP depends only on that POP and on the book's regions and encoding, not on the book's revision.
// So people who edit different POPs never get in each other's way.

import { and, eq, gt, lt, type SQL, sql } from "drizzle-orm";
import type { PopInput, SavedPop } from "../../api/pops.ts";
import { invalidField, Refusal, requireRevision } from "../../api/refusal.ts";
import { countryName } from "../../formats/countries.ts";
import { noteNumberDoubts } from "../../formats/numbers/index.ts";
import { MAX_POPS, POP_DEFAULTS, type Pop } from "../../formats/phonebook/pop.ts";
import { quote } from "../../formats/problem.ts";
import { risksFirst, type Warning, warning } from "../../formats/warnings.ts";
import { Batch } from "../../storage/batch.ts";
import { auditEntry, type Context } from "../../storage/context.ts";
import type { Database } from "../../storage/database.ts";
import { phonebooks, pops } from "../../storage/schema/phonebooks.ts";
import { sources } from "../../storage/schema/sources.ts";
import { type Book, bookWhere } from "../book.ts";
import { existingContacts } from "../draft/contact-links.ts";
import { addDraftChange, changesRegions, type DraftChange } from "../draft/draft-change.ts";
import { HIGHEST_COUNTED_INDEX, IndexCounter } from "../draft/indexes.ts";
import {
  asListed,
  editedByHand,
  type Field,
  isSamePop,
  overriddenFields,
  withoutOverrides,
} from "../draft/overrides.ts";
import { fieldChanges } from "../draft/pop-changes.ts";
import { bookColumn, type DraftPop, newPop } from "../draft/pop-rows.ts";
import { findPop, isPop, popDescriber, requirePop } from "../draft/pop-search.ts";
import { RegionList } from "../draft/region-list.ts";
import { Review } from "../draft/review.ts";
import { findOrStartSource, sourceStatements } from "../sources/source-edits.ts";
import { isSource } from "../sources/sources.ts";
import { checkTyped } from "./check-edit.ts";
import { HandEdit } from "./hand-edit.ts";
import { withTypedNumber } from "./hand-number.ts";

async function reviewPop(db: Database, book: Book, pop: Pop, old: Pop | undefined): Promise<Warning[]> {
  const review = new Review();
  const findings = review.at({});
  checkTyped(book, pop, old, findings);
  noteNumberDoubts(pop, findings);
  const { contactId } = pop;
  if (contactId !== null && contactId !== old?.contactId && (await existingContacts(db, [contactId])).size === 0)
    findings.error("contactId", `There is no contact ${quote(contactId)}.`);
  return review.conclude();
}

function isAsRead(book: Book, pop: DraftPop): SQL {
  return sql`exists (select 1 from ${pops} where ${and(isPop(book, pop.index), eq(pops.revision, pop.revision))})`;
}

/** What an edit of one POP depends on, beside that POP. */
function isBookAsRead(book: Book, change: DraftChange, { region }: DraftPop): SQL {
  const growth = change.counts.added - change.counts.removed + change.unlistedGrowth;
  return bookWhere(
    book,
    eq(phonebooks.encoding, book.encoding),
    eq(phonebooks.sourceOverrides, book.sourceOverrides),
    changesRegions(book, change)
      ? eq(phonebooks.regions, book.regions)
      : sql`(${region} = '' or ${region} in (select value from json_each(${phonebooks.regions})))`,
    sql`${phonebooks.popCount} + ${phonebooks.unlistedCount} + ${growth} <= ${MAX_POPS}`,
    change.saved[0]?.index === 0 ? lt(phonebooks.lastIndex, HIGHEST_COUNTED_INDEX) : undefined,
  );
}

/** 0, which takes the next index as the POP is stored, unless some of the indexes ahead may be in use. */
async function nextIndex(db: Database, book: Book, chosen: number): Promise<number> {
  if (book.lastIndex < HIGHEST_COUNTED_INDEX) return 0;
  const ahead = and(eq(pops.phonebookId, book.id), gt(pops.index, book.lastIndex));
  const used = new Set((await db.select({ index: pops.index }).from(pops).where(ahead)).map((row) => row.index));
  return new IndexCounter(book.lastIndex, (index) => used.has(index) || index === chosen).next();
}

interface PopEdit {
  /** Index 0 takes the next unused one. */
  input: DraftPop;
  /** What the draft has at that index, even if it is unlisted. */
  stored: DraftPop | undefined;
  saysOutOfService?: boolean;
  /** Set if `input` is the stored POP without its overrides of these fields. */
  dropped?: Field[];
}

async function savePop(
  context: Context,
  book: Book,
  { input, stored, saysOutOfService, dropped }: PopEdit,
): Promise<SavedPop> {
  const { db } = context;
  const old = stored?.unlisted ? undefined : stored;
  const regions = new RegionList(book.regions, book.encoding);
  const next = !input.index || stored?.unlisted ? await nextIndex(db, book, input.index) : 0;
  const typed = { ...input, index: input.index || next, region: regions.findOrAdd(input.region) };
  const edit = new HandEdit(context, book);
  const pop = dropped ? typed : editedByHand(book, old, typed, saysOutOfService);
  if (stored?.unlisted) {
    // Its index is wanted, so it waits for its source under another.
    edit.tally.set(undefined, { ...stored, index: next });
    edit.replace(stored, pop);
  } else edit.set(old, pop);
  const checked = await reviewPop(
    db,
    book,
    pop,
    old && dropped ? { ...old, accessNumber: asListed(old).accessNumber } : old,
  );
  const describe = await popDescriber(context, book);
  if (old && isSamePop(old, pop)) return { ...describe(old), warnings: checked };
  const counter = new IndexCounter(Math.max(book.lastIndex, next), () => false);
  counter.pass(pop.index);
  const { change, report } = await edit.plan({ regions: regions.names, lastIndex: counter.last }, checked);
  const moved =
    pop.source === (old?.source ?? null) ? [] : [{ field: "source", from: old?.source ?? null, to: pop.source }];
  const source = pop.source && moved.length > 0 ? await findOrStartSource(db, book, pop.source) : undefined;
  const index = pop.index ? sql`${pop.index}` : bookColumn(book.id, phonebooks.lastIndex);
  const action = dropped ? "pop.drop-overrides" : old ? "pop.edit" : "pop.add";
  const details = JSON.stringify({
    name: pop.name,
    fields: [...fieldChanges(old ?? POP_DEFAULTS, pop), ...moved],
    dropped,
  });
  const saved = await Batch.ask<Pick<DraftPop, "index" | "revision">>(db, async (batch) => {
    batch.require(isBookAsRead(book, change, pop));
    if (source && !source.isNew)
      batch.require(sql`exists (select 1 from ${sources} where ${isSource(book, source.name)})`);
    if (stored) batch.require(isAsRead(book, stored));
    for (const added of change.saved.filter((each) => each.index !== stored?.index))
      batch.require(sql`not exists (select 1 from ${pops} where ${isPop(book, added.index)})`);
    await addDraftChange(context, batch, book, change, action);
    batch.add(
      auditEntry(context, {
        action,
        phonebook: book.name,
        details: sql`json_set(${details}, '$.index', cast(${index} as integer))`,
      }),
      ...(source?.isNew ? sourceStatements(context, book, source) : []),
    );
    return sql`(select json_object('index', pop_index, 'revision', revision) from ${pops}
      where phonebook_id = ${book.id} and pop_index = ${index})`;
  });
  return { ...describe(pop), ...saved, warnings: report.warnings };
}

/** Stores `base` with the input's fields. */
async function saveInput(
  context: Context,
  book: Book,
  base: DraftPop,
  input: PopInput,
  stored: DraftPop | undefined,
): Promise<SavedPop> {
  const { index, revision: _, warnings: __, overrides: ___, notLive: ____, ...fields } = input;
  const old = stored?.unlisted ? undefined : stored;
  if (index !== undefined && index !== base.index)
    throw invalidField("index", "A POP's index cannot change. Add a new POP and delete this one.");
  // A whole POP that is sent back as it was read only repeats what its source says.
  const saysOutOfService = fields.inService === false && fields.accessNumber === undefined;
  const typed = withTypedNumber({ ...base, ...fields }, fields, old);
  const saved = await savePop(context, book, { input: typed, stored, saysOutOfService });
  const { accessNumber = "" } = fields;
  if (
    old?.areaCode &&
    old.areaCode === saved.areaCode &&
    accessNumber.startsWith(old.areaCode) &&
    accessNumber.length > saved.accessNumber.length + 1
  ) {
    const message = `${quote(accessNumber)} starts with its area code, so the number is stored as ${quote(saved.accessNumber)}.`;
    saved.warnings.push(warning("doubtful-value", message, { field: "accessNumber" }));
  }
  const meant = fields.country ?? base.country;
  if (saved.country !== meant) {
    const message = `The number is in ${countryName(saved.country)}, so that is the POP's country, and not ${countryName(meant)}.`;
    saved.warnings.push(warning("doubtful-country", message, { field: "country" }));
  }
  return { ...saved, warnings: risksFirst(saved.warnings) };
}

export async function addPop(context: Context, book: Book, input: PopInput): Promise<SavedPop> {
  const index = input.index ?? 0;
  const stored = index ? await findPop(context.db, book, index) : undefined;
  if (stored && !stored.unlisted) {
    throw new Refusal(
      409,
      "pop-exists",
      `${book.name} already has a POP ${index}. Leave the index out to get a new one.`,
    );
  }
  return saveInput(context, book, newPop(index), input, stored);
}

export async function putPop(
  context: Context,
  book: Book,
  index: number,
  input: PopInput,
  ifMatch?: string,
): Promise<{ pop: SavedPop; isNew: boolean }> {
  const stored = await findPop(context.db, book, index);
  const old = stored?.unlisted ? undefined : stored;
  requireRevision(ifMatch, old?.revision, `POP ${index}`);
  return { pop: await saveInput(context, book, newPop(index, old?.source), input, stored), isNew: !old };
}

export async function editPop(
  context: Context,
  book: Book,
  index: number,
  input: PopInput,
  ifMatch?: string,
): Promise<SavedPop> {
  const old = await requirePop(context.db, book, index);
  requireRevision(ifMatch, old.revision, `POP ${index}`);
  return saveInput(context, book, old, input, old);
}

/** Gives the POP its source's values again: in these fields, or in all. */
export async function dropOverrides(
  context: Context,
  book: Book,
  index: number,
  fields: Field[] | undefined,
  ifMatch?: string,
): Promise<SavedPop> {
  const old = await requirePop(context.db, book, index);
  requireRevision(ifMatch, old.revision, `POP ${index}`);
  const overridden = overriddenFields(old);
  const plain = fields?.find((field) => !overridden.includes(field));
  if (plain) throw new Refusal(404, "override-not-found", `POP ${index} has no override of ${plain}.`);
  const dropped = fields ?? overridden;
  return savePop(context, book, { input: withoutOverrides(old, dropped), stored: old, dropped });
}

export async function deletePop(context: Context, book: Book, index: number, ifMatch?: string): Promise<void> {
  const { db } = context;
  const old = await requirePop(db, book, index);
  requireRevision(ifMatch, old.revision, `POP ${index}`);
  const details = { index, name: old.name, fields: fieldChanges(old, POP_DEFAULTS) };
  const edit = new HandEdit(context, book);
  edit.delete(old);
  const { change } = await edit.plan();
  await Batch.run(db, async (batch) => {
    batch.require(isAsRead(book, old));
    await addDraftChange(context, batch, book, change, "pop.delete");
    batch.add(auditEntry(context, { action: "pop.delete", phonebook: book.name, details }));
  });
}
