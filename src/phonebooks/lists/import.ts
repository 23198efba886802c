import { and, eq } from "drizzle-orm";
import type { DraftReport } from "../../api/drafts.ts";
import type { ListOptions } from "../../api/list-options.ts";
import { Refusal, refusalFor } from "../../api/refusal.ts";
import { isCabinet } from "../../formats/cab/index.ts";
import { fromPublishedText, spellForClients } from "../../formats/phonebook/encoding.ts";
import type { BookEncoding } from "../../formats/phonebook/encoding-names.ts";
import { type InputFile, type PopList, type ReadOptions, readPopList } from "../../formats/pop-list/index.ts";
import { isGzip } from "../../formats/pop-list/open/archives.ts";
import { FormatError } from "../../formats/problem.ts";
import { isZip } from "../../formats/table/workbook.ts";
import { totalOf } from "../../formats/total.ts";
import { warning } from "../../formats/warnings.ts";
import type { Batch } from "../../storage/batch.ts";
import type { Context } from "../../storage/context.ts";
import type { Database } from "../../storage/database.ts";
import { releases } from "../../storage/schema/releases.ts";
import { type Book, dayIn, readOnce } from "../book.ts";
import type { DraftPlan } from "../draft/draft-plan.ts";
import { applyPlan } from "../draft/draft-plan.ts";
import { withKeptDraft } from "../draft/pages.ts";
import {
  changedSource,
  findOrStartSource,
  type OpenSource,
  openNameless,
  sourceStatements,
} from "../sources/source-edits.ts";
import { Planner } from "./planner.ts";
import { explainRemembered, namelessReading, sourceToSave, warnOfRememberedCountry } from "./remembered.ts";

export interface ImportOptions extends ListOptions {
  mode: "merge" | "replace";
  dryRun: boolean;
  force: boolean;
  strict?: boolean;
  once?: boolean;
  /** Whose list it is. The source is created if it is new, and supplies the reading options that are not given. */
  source?: string | undefined;
  /** Only an admin's options are remembered for a source that has a feed, since a rebuild publishes by them. */
  isAdmin?: boolean;
}

/** What region numbers mean without a region file: the latest release's list, or the draft's before the first. */
async function numberedRegions(db: Database, book: Book): Promise<string[]> {
  if (book.version === 0) return book.regions;
  const [release] = await db
    .select({ regions: releases.regions, encoding: releases.encoding })
    .from(releases)
    .where(and(eq(releases.phonebookId, book.id), eq(releases.version, book.version)));
  return release?.regions.map((name) => fromPublishedText(name, release.encoding as BookEncoding)) ?? [];
}

/** Before the files are read. A POP takes about 50 bytes as text, and 8 when packed. */
export function guessPopCount(files: InputFile[]): number {
  const isPacked = (data: Uint8Array): boolean => isCabinet(data) || isZip(data) || isGzip(data);
  return totalOf(files, ({ data }) => data.length / (isPacked(data) ? 8 : 50));
}

/** Reads files in any format that Dialbook imports, as they apply to this book. */
export async function readListFor(
  { db, turn, now }: Context,
  book: Book,
  files: InputFile[],
  options: Omit<ReadOptions, "bookEncoding" | "knownRegions">,
): Promise<PopList> {
  await turn.takeForPops(guessPopCount(files));
  const knownRegions = await readOnce(book, "numbered regions", () => numberedRegions(db, book));
  const list = await readPopList(files, {
    ...options,
    bookEncoding: book.encoding,
    knownRegions,
    today: dayIn(book, now),
  });
  const spell = (name = ""): string => spellForClients(name, book.encoding);
  const usesNumbers = !list.regions && (list.kind === "pbk" || list.kind === "pba");
  if (usesNumbers && knownRegions.some((name, position) => spell(name) !== spell(book.regions[position]))) {
    const message = `The draft's regions have changed since version ${book.version}, and region numbers were read by that release's list. Add the .pbr file if they mean something else.`;
    list.warnings.push(warning("region-numbers", message, { field: "region" }));
  }
  return list;
}

function refuseRisks({ warnings }: DraftPlan["report"]): void {
  const risks = warnings.filter(({ level }) => level === "risk");
  if (risks.length > 0)
    throw new Refusal(422, "has-risks", "The list has risks, so a strict import takes nothing of it.", risks);
}

/** `used` is the source with the options in force. */
async function importWith(
  context: Context,
  book: Book,
  files: InputFile[],
  options: ImportOptions,
  { stored, used, given }: { stored: OpenSource; used: OpenSource; given: ListOptions },
): Promise<DraftReport> {
  const { mode, dryRun, force, strict, once, source, isAdmin = false } = options;
  const { reading } = used;
  const list = await readListFor(context, book, files, reading).catch((error) =>
    explainRemembered(error, book, used, given),
  );
  if (!source) warnOfRememberedCountry(list, reading, given);
  const toSave = once ? (source && stored.isNew ? stored : undefined) : sourceToSave(book, stored, used, isAdmin, list);
  if (list.packageVersion && list.packageVersion > book.version) {
    const message = `This cabinet is version ${list.packageVersion}. If clients in the field hold it, adopt it instead (\`dialbook adopt\`): an import does not continue its numbering.`;
    list.warnings.push(warning("version-numbering", message));
  }
  // A region file alone says nothing about POPs, so it must not replace them with none.
  const plan = await new Planner(context, withKeptDraft(book)).add(list, {
    mode: list.regionsOnly ? "merge" : mode,
    force,
    dryRun,
    source,
    skipInvalid: reading.skipInvalid,
  });
  if (strict) refuseRisks(plan.report);
  const alsoAdd = toSave && ((batch: Batch): void => batch.add(...sourceStatements(context, book, toSave)));
  const details = {
    mode,
    source,
    files: files.flatMap((file) => file.name?.slice(0, 200) ?? []),
    ...plan.change.counts,
  };
  const report = await applyPlan(context, book, plan, { dryRun, event: { action: "draft.import", details }, alsoAdd });
  return { ...report, unread: list.unread, reading };
}

export async function importFiles(
  context: Context,
  book: Book,
  files: InputFile[],
  options: ImportOptions,
): Promise<DraftReport> {
  const { mode, dryRun, force, strict, once, source, isAdmin, ...given } = options;
  const stored = await (source === undefined
    ? openNameless(context.db, book)
    : findOrStartSource(context.db, book, source));
  await context.turn.takeForPops(guessPopCount(files));
  const remembered = source === undefined ? await namelessReading(book, stored, files, false) : stored.reading;
  const used = changedSource({ ...stored, reading: remembered }, { reading: given });
  try {
    return await importWith(context, book, files, options, { stored, used, given });
  } catch (error) {
    const refusal = error instanceof FormatError ? refusalFor(error) : error;
    if (refusal instanceof Refusal) refusal.reading = used.reading;
    throw refusal;
  }
}
