import { and, eq, isNotNull, isNull } from "drizzle-orm";
import type { Phonebook, Settings } from "../api/phonebooks.ts";
import { invalidField } from "../api/refusal.ts";
import { checkPop, checkRegionName } from "../formats/phonebook/check-pop.ts";
import type { BookEncoding } from "../formats/phonebook/encoding-names.ts";
import { quote } from "../formats/problem.ts";
import type { Warning } from "../formats/warnings.ts";
import { Batch } from "../storage/batch.ts";
import { auditEntry, type Context } from "../storage/context.ts";
import type { Database } from "../storage/database.ts";
import { phonebooks, pops } from "../storage/schema/phonebooks.ts";
import { type Book, claimBook } from "./book.ts";
import { draftPages } from "./draft/pages.ts";
import { RegionList } from "./draft/region-list.ts";
import { Review } from "./draft/review.ts";

/** A feed's path and query often hold a key. */
export function hideSecrets(sourceUrl: string | null): string | null {
  return sourceUrl && `${URL.parse(sourceUrl)?.origin ?? ""}/…`;
}

export function describeBook(book: Book): Omit<Phonebook, "lastRebuild" | "recentUsage"> {
  const { name, description, encoding, compression, paused, schedule, timeZone, sourceUrl, maxRemovedPercent } = book;
  const { version, revision, popCount, hasUnpublishedChanges, isRolledBack, createdAt } = book;
  const settings = { description, encoding, compression, paused, schedule, timeZone, sourceUrl, maxRemovedPercent };
  const regionCount = book.regions.length;
  return {
    name,
    ...settings,
    sourceOverrides: book.sourceOverrides,
    version,
    revision,
    popCount,
    regionCount,
    hasUnpublishedChanges,
    isRolledBack,
    createdAt,
    nextRebuildAt: book.nextRebuildAt,
  };
}

/** The settings among these that differ from the book's. */
export function changedSettings(book: Book, settings: Partial<Settings>): Partial<Settings> {
  return Object.fromEntries(Object.entries(settings).filter(([name, value]) => book[name as keyof Settings] !== value));
}

export async function checkNamesIn(db: Database, book: Book, encoding: BookEncoding): Promise<Warning[]> {
  const review = new Review();
  const regions = new RegionList([], encoding);
  for (const region of book.regions) {
    checkRegionName(region, encoding, review.at({}));
    const twin = regions.findOrAdd(region);
    if (twin === region) continue;
    const message = `In ${encoding}, clients could not tell ${quote(region)} from ${quote(twin)}. Rename one first.`;
    review.at({}).error("region", message);
  }
  for await (const page of draftPages(db, book)) {
    for (const { index, name, dialupEntry } of page)
      checkPop({ name, dialupEntry }, encoding, review.at({}, `POP ${index}: `));
  }
  return review.conclude();
}

export function checkTimeZone(timeZone: string): void {
  try {
    new Intl.DateTimeFormat("en", { timeZone });
  } catch {
    throw invalidField("timeZone", `${quote(timeZone)} is not a time zone. Use a name such as Europe/Berlin or UTC.`);
  }
}

/** Stores changed settings, creating the book if it is new. */
export async function saveSettings(
  context: Context,
  book: Book,
  changes: Partial<Settings>,
  nextRebuildAt?: string | null,
): Promise<{ book: Book; warnings: Warning[] }> {
  const { db } = context;
  const isChanged = Object.keys(changes).length > 0;
  if (!isChanged && book.revision > 0) return { book, warnings: [] };
  if (changes.timeZone !== undefined) checkTimeZone(changes.timeZone);
  const warnings = changes.encoding ? await checkNamesIn(db, book, changes.encoding) : [];
  const saved = {
    ...changes,
    revision: book.revision + 1,
    ...(nextRebuildAt !== undefined && { nextRebuildAt }),
    ...(changes.encoding && book.popCount > 0 && { hasUnpublishedChanges: true }),
  };
  const details = { ...changes, ...(changes.sourceUrl && { sourceUrl: hideSecrets(changes.sourceUrl) }) };
  await Batch.run(db, (batch) => {
    claimBook(context, batch, book);
    batch.add(db.update(phonebooks).set(saved).where(eq(phonebooks.id, book.id)));
    if (changes.sourceOverrides === false) {
      const isOverridden = and(eq(pops.phonebookId, book.id), isNull(pops.source), isNotNull(pops.overrides));
      batch.add(db.update(pops).set({ overrides: null }).where(isOverridden));
    }
    if (isChanged) batch.add(auditEntry(context, { action: "phonebook.edit", phonebook: book.name, details }));
  });
  return { book: { ...book, ...saved }, warnings };
}
