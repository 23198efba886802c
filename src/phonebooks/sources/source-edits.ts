import { and, count, eq, type SQLWrapper } from "drizzle-orm";
import type { ListOptions } from "../../api/list-options.ts";
import { invalidField, Refusal } from "../../api/refusal.ts";
import type { NamedSource, SourceChanges } from "../../api/sources.ts";
import { parseReading } from "../../formats/pop-list/index.ts";
import { LimitError, quote } from "../../formats/problem.ts";
import { checkEncodingName } from "../../formats/table/detect-encoding.ts";
import { Batch } from "../../storage/batch.ts";
import { auditEntry, type Context } from "../../storage/context.ts";
import type { Database } from "../../storage/database.ts";
import { phonebooks, pops } from "../../storage/schema/phonebooks.ts";
import { sources } from "../../storage/schema/sources.ts";
import { type Book, claimBook } from "../book.ts";
import { applyPlan } from "../draft/draft-plan.ts";
import { readDraft, withKeptDraft } from "../draft/pages.ts";
import { withoutRegions } from "../draft/region-list.ts";
import { HandEdit } from "../edits/hand-edit.ts";
import { hideSecrets } from "../settings.ts";
import { endHolds, findNameless, isSource, listSources, newSource, type SourceRow, stateAfterMove } from "./sources.ts";

const MAX_SOURCES = 100;

/** A source as it was read, or one that `sourceStatements` will create. */
export type OpenSource = SourceRow & { isNew: boolean };

export async function findOrStartSource(db: Database, book: Book, name: string): Promise<OpenSource> {
  const all = await listSources(db, book);
  const found = all.find((source) => source.name === name);
  if (found) return { ...found, isNew: false };
  if (all.length >= MAX_SOURCES) throw new LimitError(`A phonebook has at most ${MAX_SOURCES} sources.`);
  return { ...newSource(book, name), isNew: true };
}

export async function openNameless(db: Database, book: Book): Promise<OpenSource> {
  const found = await findNameless(db, book);
  return { ...(found ?? newSource(book, "")), isNew: !found };
}

export async function requireSource(db: Database, book: Book, name: string): Promise<OpenSource> {
  const found = (await listSources(db, book)).find((source) => source.name === name.toLowerCase());
  if (found) return { ...found, isNew: false };
  const message = `${book.name} has no source ${quote(name)}. \`dialbook sources list ${book.name}\` shows them.`;
  throw new Refusal(404, "source-not-found", message);
}

/** The runtime sets these itself, and the conditional ones would hide a changed list. */
const OWN_HEADERS =
  /^(?:host|connection|content-length|transfer-encoding|upgrade|expect|te|keep-alive|accept-encoding|range|if-.*|cf-(?!access-).*)$/i;

const headerName = (header: string): string => header.slice(0, header.indexOf(":"));

function checkedHeaders(headers: string[]): string[] {
  const own = headers.map(headerName).find((name) => OWN_HEADERS.test(name));
  if (own) throw invalidField("headers", `${quote(own)} is a header that Dialbook sets itself.`);
  return headers;
}

/** The source with the changes. A reading option that is null is forgotten. */
export function changedSource(
  source: OpenSource,
  { feedUrl = source.feedUrl, headers, reading }: SourceChanges,
): OpenSource {
  const given = Object.entries(reading ?? {}).filter(([, value]) => value !== undefined);
  const merged = Object.entries({ ...source.reading, ...Object.fromEntries(given) });
  const kept: ListOptions = Object.fromEntries(merged.filter(([, value]) => value !== null && value !== ""));
  // Now, and not when a rebuild fails on them at night.
  parseReading(kept);
  if (kept.encoding) checkEncodingName(kept.encoding);
  const moved = feedUrl !== source.feedUrl && stateAfterMove(source.feedUrl, feedUrl);
  return { ...source, ...moved, ...(headers && { headers: checkedHeaders(headers) }), feedUrl, reading: kept };
}

export function isSameSource(a: SourceRow, b: SourceRow): boolean {
  const settingsOf = ({ feedUrl, reading, layout, headers }: SourceRow): string =>
    JSON.stringify([feedUrl, reading, layout, headers]);
  return settingsOf(a) === settingsOf(b);
}

/** The statements that store a new or changed source, for a batch that also raises the book's revision. */
export function sourceStatements(context: Context, book: Book, source: OpenSource): SQLWrapper[] {
  const { db } = context;
  const { phonebookId, name, isNew, feed: _, ...settings } = source;
  const { feedUrl, reading, headers } = settings;
  const details = {
    name,
    feedUrl: hideSecrets(feedUrl),
    reading,
    ...(headers.length > 0 && { headers: headers.map(headerName) }),
  };
  return [
    isNew
      ? db.insert(sources).values({ phonebookId, name, ...settings })
      : db.update(sources).set(settings).where(isSource(book, name)),
    auditEntry(context, { action: isNew && name ? "source.add" : "source.edit", phonebook: book.name, details }),
  ];
}

export async function saveSource(context: Context, book: Book, before: OpenSource, source: OpenSource): Promise<void> {
  const { db } = context;
  await Batch.run(db, (batch) => {
    claimBook(context, batch, book);
    batch.add(
      db
        .update(phonebooks)
        .set({ revision: book.revision + 1 })
        .where(eq(phonebooks.id, book.id)),
      ...sourceStatements(context, book, source),
      ...(before.feedUrl !== source.feedUrl && before.feedUrl ? [endHolds(db, book, source.name)] : []),
    );
  });
}

/** Removes the source, and gives how many POPs it had. They keep the values in force, and stay out of service if a person said so. */
export async function removeSource(context: Context, stored: Book, name: string, deletePops: boolean): Promise<number> {
  const { db, turn } = context;
  const book = withKeptDraft(stored);
  await turn.takeForPops(book.popCount);
  const draft = await readDraft(db, book);
  const edit = new HandEdit(context, book);
  for await (const page of draft.pages(draft.ofSource(name)))
    for (const pop of page) edit.move(pop, { source: null, unlisted: pop.unlisted || deletePops });
  const { counts, regionGrowth } = edit.tally;
  const isEmptied = (region: string): boolean =>
    regionGrowth.get(region) === -(draft.regionSizes.get(region) ?? Number.NaN);
  const popCount = counts.changed + counts.removed;
  await applyPlan(context, book, await edit.plan({ regions: withoutRegions(book.regions, isEmptied) }), {
    event: { action: "source.remove", details: { name, popCount, deletePops } },
    alsoAdd: (batch) => batch.add(db.delete(sources).where(isSource(book, name)), endHolds(db, book, name)),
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
    .where(and(eq(pops.phonebookId, book.id), eq(pops.unlisted, false)))
    .groupBy(pops.source);
  return ({ name, feedUrl, headers, reading }) => {
    const { popCount = 0, overriddenCount = 0 } = counted.find((row) => (row.name ?? "") === name) ?? {};
    return { name, feedUrl, headers: headers.map(headerName), reading, popCount, overriddenCount };
  };
}
