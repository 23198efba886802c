import { and, count, eq, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import type { ListOptions } from "../../api/list-options.ts";
import { Refusal } from "../../api/refusal.ts";
import type { NamedSource, SourceChanges } from "../../api/sources.ts";
import { parseChoices } from "../../formats/pop-list/column-choices.ts";
import { LimitError, quote } from "../../formats/problem.ts";
import { checkEncodingName } from "../../formats/table/detect-encoding.ts";
import { Batch } from "../../storage/batch.ts";
import { auditEntry, type Context } from "../../storage/context.ts";
import type { Database } from "../../storage/database.ts";
import { phonebooks, pops } from "../../storage/schema/phonebooks.ts";
import { sources } from "../../storage/schema/sources.ts";
import { type Book, claimBook } from "../book.ts";
import { addDraftChange } from "../draft/pages.ts";
import { withoutRegions } from "../draft/region-list.ts";
import { hideSecrets } from "../settings.ts";
import { isSource, listSources, type SourceRow } from "./sources.ts";

const MAX_SOURCES = 100;

/** A source as it was read, or one that `sourceStatements` will create. */
export type OpenSource = SourceRow & { isNew: boolean };

export async function findOrStartSource(db: Database, book: Book, name: string): Promise<OpenSource> {
  const all = await listSources(db, book);
  const found = all.find((source) => source.name === name);
  if (found) return { ...found, isNew: false };
  if (all.length >= MAX_SOURCES) throw new LimitError(`A phonebook has at most ${MAX_SOURCES} sources.`);
  return { phonebookId: book.id, name, feedUrl: null, reading: {}, feed: null, isNew: true };
}

export async function requireSource(db: Database, book: Book, name: string): Promise<OpenSource> {
  const found = (await listSources(db, book)).find((source) => source.name === name.toLowerCase());
  if (found) return { ...found, isNew: false };
  const message = `${book.name} has no source ${quote(name)}. \`dialbook sources list ${book.name}\` shows them.`;
  throw new Refusal(404, "source-not-found", message);
}

/** The source with the changes. A reading option that is null is forgotten. */
export function changedSource(source: OpenSource, { feedUrl = source.feedUrl, reading }: SourceChanges): OpenSource {
  const given = Object.entries(reading ?? {}).filter(([, value]) => value !== undefined);
  const merged = Object.entries({ ...source.reading, ...Object.fromEntries(given) });
  const kept: ListOptions = Object.fromEntries(merged.filter(([, value]) => value !== null && value !== ""));
  // Now, and not when a rebuild fails on them at night.
  parseChoices(kept.column);
  if (kept.encoding) checkEncodingName(kept.encoding);
  return { ...source, feedUrl, reading: kept };
}

export function isSameSource(a: SourceRow, b: SourceRow): boolean {
  return a.feedUrl === b.feedUrl && JSON.stringify(a.reading) === JSON.stringify(b.reading);
}

/** The statements that store a new or changed source, for a batch that also raises the book's revision. */
export function sourceStatements(context: Context, book: Book, source: OpenSource): SQLWrapper[] {
  const { db } = context;
  const { phonebookId, name, feedUrl, reading, isNew } = source;
  const details = { name, feedUrl: hideSecrets(feedUrl), reading };
  return [
    isNew
      ? db.insert(sources).values({ phonebookId, name, feedUrl, reading })
      : db.update(sources).set({ feedUrl, reading }).where(isSource(book, name)),
    auditEntry(context, { action: isNew ? "source.add" : "source.edit", phonebook: book.name, details }),
  ];
}

export async function saveSource(context: Context, book: Book, source: OpenSource): Promise<void> {
  const { db } = context;
  await Batch.run(db, (batch) => {
    claimBook(context, batch, book);
    batch.add(
      db
        .update(phonebooks)
        .set({ revision: book.revision + 1 })
        .where(eq(phonebooks.id, book.id)),
      ...sourceStatements(context, book, source),
    );
  });
}

/** Removes the source, and gives how many POPs it had. Those that stay keep the values in force. */
export async function removeSource(context: Context, book: Book, name: string, deletePops: boolean): Promise<number> {
  const { db } = context;
  const isTheirs: SQL | undefined = and(eq(pops.phonebookId, book.id), eq(pops.source, name));
  const regionUse = await db
    .select({ region: pops.region, all: count(), theirs: sql<number>`total(${pops.source} is ${name})` })
    .from(pops)
    .where(eq(pops.phonebookId, book.id))
    .groupBy(pops.region);
  const popCount = regionUse.reduce((total, { theirs }) => total + theirs, 0);
  const emptied = new Set(regionUse.filter(({ all, theirs }) => all === theirs).map(({ region }) => region));
  const rest = deletePops && {
    regions: withoutRegions(book.regions, (region) => emptied.has(region)),
    popCount: book.popCount - popCount,
  };
  await Batch.run(db, async (batch) => {
    claimBook(context, batch, book);
    await addDraftChange(db, batch, book, { ...book, ...rest, saved: [], removed: [] });
    const revision = sql`max(${pops.revision}, ${book.revision}) + 1`;
    batch.add(
      deletePops
        ? db.delete(pops).where(isTheirs)
        : db.update(pops).set({ source: null, overrides: null, revision }).where(isTheirs),
      db.delete(sources).where(isSource(book, name)),
      auditEntry(context, { action: "source.remove", phonebook: book.name, details: { name, popCount, deletePops } }),
    );
    if (deletePops && popCount > 0)
      batch.add(db.update(phonebooks).set({ hasUnpublishedChanges: true }).where(eq(phonebooks.id, book.id)));
  });
  return popCount;
}

/** Counts the POPs of all the book's sources in one query, and gives a function that describes any of them. */
export async function sourceDescriber(
  db: Database,
  book: Book,
): Promise<(source: SourceRow) => Omit<NamedSource, "lastCheck">> {
  const counted = await db
    .select({ name: pops.source, popCount: count(), overriddenCount: count(pops.overrides) })
    .from(pops)
    .where(eq(pops.phonebookId, book.id))
    .groupBy(pops.source);
  return ({ name, feedUrl, reading }) => {
    const { popCount = 0, overriddenCount = 0 } = counted.find((row) => row.name === name) ?? {};
    return { name, feedUrl, reading, popCount, overriddenCount };
  };
}
