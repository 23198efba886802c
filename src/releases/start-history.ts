import { and, eq, gte, inArray, isNotNull, lte, max, notInArray, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import { firstChangeOf } from "../formats/phonebook/pop.ts";
import { type Book, bookWhere, claimBook, dayIn, requireBook, withMemory } from "../phonebooks/book.ts";
import { changesNothing, type DraftChange } from "../phonebooks/draft/draft-change.ts";
import { HIGHEST_COUNTED_INDEX } from "../phonebooks/draft/indexes.ts";
import { draftPages, withKeptDraft } from "../phonebooks/draft/pages.ts";
import type { DraftPop } from "../phonebooks/draft/pop-rows.ts";
import { recordChange, recordNumbers, recordPops, stagePops } from "../phonebooks/history/record.ts";
import { numbersWithdrawnBy } from "../phonebooks/history/withdrawn.ts";
import { type Feed, feedsOf } from "../phonebooks/sources/sources.ts";
import { Batch, retryOnConflict } from "../storage/batch.ts";
import type { Context } from "../storage/context.ts";
import type { Database } from "../storage/database.ts";
import { auditEntries } from "../storage/schema/access.ts";
import { contacts } from "../storage/schema/contacts.ts";
import { phonebooks, pops, SOURCES_CONTACT } from "../storage/schema/phonebooks.ts";
import { releaseLines, releases } from "../storage/schema/releases.ts";
import { findRelease, isRelease, type StoredRelease } from "./history.ts";
import { ownContentOf } from "./mirror/content.ts";
import { planMirror } from "./mirror/mirror.ts";

// A book that was stored, or backed up, before drafts had a history gets the start of one before anything changes it.
// This is no migration in SQL, since it reads numbers by their plans and must also follow a restore.

/** The change that would take the draft back to its current release, if the two may differ. */
async function wayBack(
  context: Context,
  book: Book,
  current: StoredRelease | undefined,
): Promise<DraftChange | undefined> {
  if (current && !book.hasUnpublishedChanges) return undefined;
  // As of the release's day: a valid date that has come since is no edit.
  const then = { ...context, now: current ? new Date(current.publishedAt) : context.now };
  const { change } = await planMirror(then, book, await ownContentOf(context, book, current));
  // No POP was ever unlisted: those that the release lacks were added.
  change.removed.push(...change.saved.filter((pop) => pop.unlisted).map((pop) => pop.index));
  change.saved = change.saved.filter((pop) => !pop.unlisted);
  return changesNothing(book, change) ? undefined : change;
}

/** The indexes of the POPs that the audit log shows a person taking out of service. */
async function loggedAsTakenOut(db: Database, { key, createdAt }: Book): Promise<Set<number>> {
  const { action, details, phonebook, at } = auditEntries;
  const takesOut = sql`case ${action}
    when 'pop.bulk' then ${details} ->> 'action' = 'takeOutOfService'
    when 'pop.update' then ${details} ->> '$.set.inService' = false
    when 'pop.edit' then exists (select 1 from json_each(${details}, '$.fields') as change
      where change.type = 'object' and change.value ->> 'field' = 'inService' and change.value ->> 'to' = false) end`;
  const rows = await db.all<{ pop: number }>(sql`select distinct pop.value as pop
    from ${auditEntries}, json_each(coalesce(${details} -> 'indexes', ${details} -> 'index')) as pop
    where ${and(eq(phonebook, key), gte(at, createdAt), takesOut)}`);
  return new Set(rows.map(({ pop }) => pop));
}

/** Whether it can only have been a person who took the POP out of service. A feed's change is never left unpublished. */
function wasTakenOutByHand({ source }: DraftPop, feeds: Feed[], isUnpublished: boolean): boolean {
  const feed = feeds.find(({ name }) => name === source);
  if (!feed) return source === null;
  return isUnpublished || feed.memory?.columns?.includes("inService") === false;
}

/** One row with a high ID used to leave no index for anybody. */
function lastCountedIndex(db: Database, { id, lastIndex }: Book): SQL | undefined {
  if (lastIndex <= HIGHEST_COUNTED_INDEX) return undefined;
  const [drafted, published] = [pops, releaseLines].map((table) =>
    db
      .select({ index: max(table.index) })
      .from(table)
      .where(and(eq(table.phonebookId, id), lte(table.index, HIGHEST_COUNTED_INDEX))),
  );
  return sql`max(coalesce(${drafted}, 0), coalesce(${published}, 0))`;
}

/** Deleting a contact used to leave its ID behind an override. */
function unlinkLostContacts(db: Database, book: Book): SQLWrapper {
  const isLost = and(
    isNotNull(SOURCES_CONTACT),
    notInArray(SOURCES_CONTACT, db.select({ id: contacts.id }).from(contacts)),
  );
  return db
    .update(pops)
    .set({ overrides: sql`json_set(overrides, '$.contactId', null)` })
    .where(and(eq(pops.phonebookId, book.id), isLost));
}

async function startHistory(context: Context, book: Book): Promise<void> {
  const { db, now, turn } = context;
  await turn.takeForPops(book.popCount);
  const [current, feeds] = [await findRelease(db, book.id, book.version), await feedsOf(db, book)];
  const back = await wayBack(context, book, current);
  const published = new Map(back?.saved.map((pop) => [pop.index, pop]));
  const from = dayIn(book, current ? new Date(current.publishedAt) : now);

  const logged = await loggedAsTakenOut(db, book);
  const heldOut: number[] = [];
  const [decided, waiting] = [new Set<string>(), new Set<string>()];
  let datesChangeOn: string | undefined;
  for await (const page of draftPages(db, book)) {
    datesChangeOn = firstChangeOf(page, from, datesChangeOn);
    for (const pop of page) {
      const before = published.get(pop.index);
      if (
        !pop.inService &&
        pop.overrides?.inService === undefined &&
        (logged.has(pop.index) || wasTakenOutByHand(pop, feeds, !!before && !book.isRolledBack))
      ) {
        pop.overrides = { ...pop.overrides, inService: true };
        heldOut.push(pop.index);
      }
      for (const number of numbersWithdrawnBy(pop))
        (before && !numbersWithdrawnBy(before).includes(number) ? waiting : decided).add(number);
    }
  }

  await Batch.run(db, async (batch) => {
    claimBook(context, batch, book);
    batch.require(bookWhere(book, eq(phonebooks.version, book.version), eq(phonebooks.hasHistory, false)));
    const settled = current && !book.isRolledBack ? { revision: 0, from } : null;
    const started = {
      hasHistory: true,
      datesChangeOn,
      lastIndex: lastCountedIndex(db, book),
      rebuildMemory: withMemory("settled", settled),
    };
    batch.add(
      db.update(phonebooks).set(started).where(eq(phonebooks.id, book.id)),
      db
        .update(pops)
        .set({ overrides: sql`json_set(coalesce(overrides, '{}'), '$.inService', json('true'))` })
        .where(and(eq(pops.phonebookId, book.id), inArray(pops.index, await batch.rows(heldOut)))),
      unlinkLostContacts(db, book),
      db.update(releases).set({ draftVersion: book.version }).where(isRelease(book.id, book.version)),
    );
    await recordNumbers(batch, { bookId: book.id, revision: 0 }, { withdrawn: [...decided] });
    if (!back) return;
    const key = { bookId: book.id, revision: book.revision };
    const counts = { added: back.counts.removed, changed: back.counts.changed, removed: back.counts.added };
    const byUpgrade = { ...context, actor: { name: "upgrade", tokenId: null } };
    batch.add(...recordChange(byUpgrade, key, "draft.upgrade", counts, { before: back.regions, after: book.regions }));
    await recordNumbers(batch, key, { withdrawn: [...waiting] });
    batch.add(recordPops(key, await stagePops(batch, book.id, back.saved, back.removed), "before"));
  });
}

/** The book, once its draft has a history. What is unpublished becomes one change that is waiting. */
export async function withHistory(context: Context, found: Book): Promise<Book> {
  let book = found;
  await retryOnConflict(async () => {
    if (book.hasHistory) return;
    try {
      await startHistory(context, withKeptDraft(book));
    } finally {
      book = await requireBook(context.db, book.key);
    }
  });
  return book;
}
