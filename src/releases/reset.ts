import { and, eq } from "drizzle-orm";
import type { DraftReport } from "../api/drafts.ts";
import { checkPop, checkRegionName } from "../formats/phonebook/check-pop.ts";
import type { Pop } from "../formats/phonebook/pop.ts";
import type { PopList, PopRow } from "../formats/pop-list/index.ts";
import type { Book } from "../phonebooks/book.ts";
import { Review } from "../phonebooks/draft/review.ts";
import { applyPlan } from "../phonebooks/lists/import.ts";
import { planImport } from "../phonebooks/plan-import.ts";
import { listSources } from "../phonebooks/sources/sources.ts";
import type { Batch } from "../storage/batch.ts";
import type { Context } from "../storage/context.ts";
import { phonebooks } from "../storage/schema/phonebooks.ts";
import { loadRelease, requireRelease } from "./history.ts";
import { popOfLine, regionNames, type Snapshot } from "./snapshot.ts";
import type { PopSources } from "./source-runs.ts";

/** A row with only what a phonebook line carries, so that contacts and valid dates stay as the draft has them. */
function toPublishedRow({ inService, validFrom, validUntil, contactId, ...published }: Pop, line: number): PopRow {
  return { line, ...published };
}

export function toList(snapshot: Snapshot, book: Book): PopList {
  const rows = Array.from(snapshot.lines.values(), (line, position) =>
    toPublishedRow(popOfLine(snapshot, line), position + 1),
  );
  const regions = regionNames(snapshot);
  // The book's encoding may have changed since.
  const review = new Review();
  for (const row of rows) checkPop(row, book.encoding, review.at({}, `POP ${row.index}: `));
  for (const region of regions) checkRegionName(region, book.encoding, review.at({}));
  return { kind: "pbk", rows, regions, warnings: review.conclude() };
}

/** Without its source, a POP that comes back would stay after that source's list has dropped it. */
async function readRelease(
  context: Context,
  book: Book,
  release: Awaited<ReturnType<typeof requireRelease>>,
): Promise<{ list: PopList; sources: PopSources }> {
  const snapshot = await loadRelease(context, release);
  const existing = new Set(release.sources ? (await listSources(context.db, book)).map(({ name }) => name) : []);
  const sources = new Map(snapshot.sources?.entries().filter(([, source]) => existing.has(source)));
  return { list: toList(snapshot, book), sources };
}

/** Makes the draft publish as a release did. POPs that are out of service are in no release, and stay. */
export async function resetDraft(
  context: Context,
  book: Book,
  options: { version?: number; dryRun: boolean },
): Promise<DraftReport> {
  const { db } = context;
  const release = await requireRelease(db, book, options.version ?? book.version);
  const { list, sources } = await readRelease(context, book, release);
  const plan = await planImport(context, book, list, { mode: "mirror", force: true, sources });
  const isAsPublished = release.encoding === book.encoding && plan.change.regions.length === release.regions.length;
  const markPublished = (batch: Batch): void =>
    batch.add(
      db
        .update(phonebooks)
        .set({ hasUnpublishedChanges: false })
        .where(and(eq(phonebooks.id, book.id), eq(phonebooks.version, release.version))),
    );
  return applyPlan(context, book, plan, {
    dryRun: options.dryRun,
    event: { action: "draft.reset", details: { version: release.version } },
    alsoAdd: isAsPublished && release.version === book.version ? markPublished : undefined,
  });
}
