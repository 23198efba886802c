// An edit of one POP depends only on that POP and on the book's regions and encoding, not on the book's revision.
// So people who edit different POPs never get in each other's way.

import { and, eq, lt, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import type { SQLiteUpdateSetSource } from "drizzle-orm/sqlite-core";
import type { PopInput, SavedPop } from "../../api/pops.ts";
import { invalidField, Refusal, requireRevision } from "../../api/refusal.ts";
import { countryName } from "../../formats/countries.ts";
import { noteNumberDoubts } from "../../formats/numbers/index.ts";
import { MAX_NUMBER } from "../../formats/phonebook/entry.ts";
import { differingFields, MAX_POPS, POP_DEFAULTS, type Pop } from "../../formats/phonebook/pop.ts";
import { quote } from "../../formats/problem.ts";
import { type Warning, warning } from "../../formats/warnings.ts";
import { Batch } from "../../storage/batch.ts";
import { auditEntry, type Context } from "../../storage/context.ts";
import type { Database } from "../../storage/database.ts";
import { phonebooks, pops } from "../../storage/schema/phonebooks.ts";
import { sources } from "../../storage/schema/sources.ts";
import { type Book, bookWhere } from "../book.ts";
import { existingContacts } from "../draft/contact-links.ts";
import {
  asListed,
  editedByHand,
  type Field,
  isSamePop,
  overriddenFields,
  withoutOverrides,
} from "../draft/overrides.ts";
import { checkDraftSize, fieldChanges } from "../draft/pop-changes.ts";
import { bookColumn, type DraftPop, newPop, popToValues, savePops } from "../draft/pop-rows.ts";
import { describePop, findPop, isPop, requirePop } from "../draft/pop-search.ts";
import { checkRegionCount, RegionList } from "../draft/region-list.ts";
import { Review } from "../draft/review.ts";
import { FeedRisks } from "../feed-risks.ts";
import { findOrStartSource, sourceStatements } from "../sources/source-edits.ts";
import { isSource } from "../sources/sources.ts";
import { checkTyped } from "./check-edit.ts";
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

function touchBook(db: Database, book: Book, changes: SQLiteUpdateSetSource<typeof phonebooks>): SQLWrapper {
  return db
    .update(phonebooks)
    .set({ revision: sql`${phonebooks.revision} + 1`, ...changes })
    .where(eq(phonebooks.id, book.id));
}

function isAsRead(book: Book, pop: DraftPop): SQL {
  return sql`exists (select 1 from ${pops} where ${and(isPop(book, pop.index), eq(pops.revision, pop.revision))})`;
}

/** Stores a POP in place of `old`, as an edit unless it drops overrides. Index 0 takes the next unused one. */
async function savePop(
  context: Context,
  book: Book,
  input: DraftPop,
  old: DraftPop | undefined,
  dropped?: Field[],
): Promise<SavedPop> {
  const { db } = context;
  const regions = new RegionList(book.regions, book.encoding);
  const named = { ...input, region: regions.findOrAdd(input.region) };
  const pop = old && !dropped ? editedByHand(book, old, named) : named;
  const warnings = await reviewPop(
    db,
    book,
    pop,
    old && dropped ? { ...old, accessNumber: asListed(old).accessNumber } : old,
  );
  const changed = differingFields(old ?? POP_DEFAULTS, pop);
  if (old && isSamePop(old, pop)) return { ...describePop(old), warnings };
  warnings.push(...(await new FeedRisks(book).see(old, pop).warnings(db)));
  const moved =
    pop.source === (old?.source ?? null) ? [] : [{ field: "source", from: old?.source ?? null, to: pop.source }];
  const source = pop.source && moved.length > 0 ? await findOrStartSource(db, book, pop.source) : undefined;
  checkRegionCount(regions.names);
  if (!old) checkDraftSize(book.popCount + 1, pop.index || book.lastIndex + 1);

  const isNewRegion = regions.names.length > book.regions.length;
  const isRegionAsRead = isNewRegion
    ? eq(phonebooks.regions, book.regions)
    : sql`(${pop.region} = '' or ${pop.region} in (select value from json_each(${phonebooks.regions})))`;
  const index = pop.index ? sql`${pop.index}` : bookColumn(book.id, phonebooks.lastIndex);
  const details = JSON.stringify({
    name: pop.name,
    fields: [...fieldChanges(old ?? POP_DEFAULTS, pop), ...moved],
    dropped,
  });
  const stored = await Batch.ask<Pick<DraftPop, "index" | "revision">>(db, async (batch) => {
    const hasRoom = and(
      old ? undefined : lt(phonebooks.popCount, MAX_POPS),
      pop.index ? undefined : lt(phonebooks.lastIndex, MAX_NUMBER),
    );
    const isSetUpAsRead = and(
      eq(phonebooks.encoding, book.encoding),
      eq(phonebooks.sourceOverrides, book.sourceOverrides),
    );
    batch.require(bookWhere(book, isSetUpAsRead, isRegionAsRead, hasRoom));
    if (source && !source.isNew)
      batch.require(sql`exists (select 1 from ${sources} where ${isSource(book, source.name)})`);
    if (old) batch.require(isAsRead(book, old));
    else batch.require(sql`not exists (select 1 from ${pops} where ${isPop(book, pop.index)})`);
    batch.add(
      touchBook(db, book, {
        regions: isNewRegion ? regions.names : undefined,
        popCount: sql`${phonebooks.popCount} + ${old ? 0 : 1}`,
        lastIndex: pop.index ? sql`max(${phonebooks.lastIndex}, ${pop.index})` : sql`${phonebooks.lastIndex} + 1`,
        hasUnpublishedChanges: changed.some((field) => field !== "contactId") || undefined,
      }),
      savePops(book.id, await batch.rows([popToValues(pop)]), index),
      auditEntry(context, {
        action: dropped ? "pop.drop-overrides" : old ? "pop.edit" : "pop.add",
        phonebook: book.name,
        details: sql`json_set(${details}, '$.index', cast(${index} as integer))`,
      }),
      ...(source?.isNew ? sourceStatements(context, book, source) : []),
    );
    return sql`(select json_object('index', pop_index, 'revision', revision) from ${pops}
      where phonebook_id = ${book.id} and pop_index = ${index})`;
  });
  return { ...describePop(pop), ...stored, warnings };
}

/** Stores `base` with the input's fields. */
async function saveInput(
  context: Context,
  book: Book,
  base: DraftPop,
  input: PopInput,
  old?: DraftPop,
): Promise<SavedPop> {
  const { index, revision: _, warnings: __, overrides: ___, ...fields } = input;
  if (index !== undefined && index !== base.index)
    throw invalidField("index", "A POP's index cannot change. Add a new POP and delete this one.");
  const saved = await savePop(context, book, withTypedNumber({ ...base, ...fields }, fields, old), old);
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
  return saved;
}

export async function addPop(context: Context, book: Book, input: PopInput): Promise<SavedPop> {
  const index = input.index ?? 0;
  if (index && (await findPop(context.db, book, index))) {
    throw new Refusal(
      409,
      "pop-exists",
      `${book.name} already has a POP ${index}. Leave the index out to get a new one.`,
    );
  }
  return saveInput(context, book, newPop(index), input);
}

export async function putPop(
  context: Context,
  book: Book,
  index: number,
  input: PopInput,
  ifMatch?: string,
): Promise<{ pop: SavedPop; isNew: boolean }> {
  const old = await findPop(context.db, book, index);
  requireRevision(ifMatch, old?.revision, `POP ${index}`);
  return { pop: await saveInput(context, book, newPop(index, old?.source), input, old), isNew: !old };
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
  const pop = withoutOverrides(old, fields ?? overridden);
  // The contact that the source named may have been deleted since.
  if (pop.contactId && (await existingContacts(context.db, [pop.contactId])).size === 0) pop.contactId = null;
  return savePop(context, book, pop, old, fields ?? overridden);
}

export async function deletePop(context: Context, book: Book, index: number, ifMatch?: string): Promise<void> {
  const { db } = context;
  const old = await requirePop(db, book, index);
  requireRevision(ifMatch, old.revision, `POP ${index}`);
  const details = { index, name: old.name, fields: fieldChanges(old, POP_DEFAULTS) };
  await Batch.run(db, (batch) => {
    batch.require(isAsRead(book, old));
    batch.add(
      touchBook(db, book, { popCount: sql`${phonebooks.popCount} - 1`, hasUnpublishedChanges: true }),
      db.delete(pops).where(isPop(book, index)),
      auditEntry(context, { action: "pop.delete", phonebook: book.name, details }),
    );
  });
}
