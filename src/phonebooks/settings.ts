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
import { addDraftChange, type DraftChange } from "./draft/draft-change.ts";
import { dropped, withOnlyHeldOut } from "./draft/overrides.ts";
import { pagesWhere } from "./draft/pages.ts";
import { RegionList } from "./draft/region-list.ts";
import { Review } from "./draft/review.ts";
import { Tally } from "./draft/tally.ts";
import { endHolds, saveFeedState, stateAfterMove } from "./sources/sources.ts";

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
  for await (const page of pagesWhere(db, book, undefined)) {
    for (const { index, name, dialupEntry, region, unlisted } of page) {
      const findings = review.at({}, `${unlisted ? "Unlisted POP" : "POP"} ${index}: `);
      checkPop({ name, dialupEntry }, encoding, findings);
      // It brings its region back when it is listed again.
      if (unlisted && !regions.find(region)) checkRegionName(region, encoding, findings);
    }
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

/** What turning `sourceOverrides` off does to the POPs that have no source. */
async function endOverrides({ db, turn }: Context, book: Book): Promise<DraftChange> {
  await turn.takeForPops(book.popCount);
  const tally = new Tally();
  for await (const page of pagesWhere(db, book, and(isNull(pops.source), isNotNull(pops.overrides)))) {
    for (const pop of page) tally.set(pop, pop.unlisted ? dropped(withOnlyHeldOut(pop)) : withOnlyHeldOut(pop));
  }
  return tally.toChange(book);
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
  const ending = changes.sourceOverrides === false && (await endOverrides(context, book));
  await Batch.run(db, async (batch) => {
    claimBook(context, batch, book);
    if (ending) await addDraftChange(context, batch, book, ending, "phonebook.edit");
    batch.add(db.update(phonebooks).set(saved).where(eq(phonebooks.id, book.id)));
    if (changes.sourceUrl !== undefined)
      batch.add(
        endHolds(db, book, null),
        saveFeedState(db, book, null, stateAfterMove(book.sourceUrl, changes.sourceUrl)),
      );
    if (isChanged) batch.add(auditEntry(context, { action: "phonebook.edit", phonebook: book.name, details }));
  });
  return { book: { ...book, ...saved }, warnings };
}
