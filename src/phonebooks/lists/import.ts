import { and, eq } from "drizzle-orm";
import type { DraftReport } from "../../api/drafts.ts";
import type { ListOptions } from "../../api/list-options.ts";
import { isCabinet } from "../../formats/cab/index.ts";
import { fromPublishedText, spellForClients } from "../../formats/phonebook/encoding.ts";
import type { BookEncoding } from "../../formats/phonebook/encoding-names.ts";
import { type InputFile, type PopList, type ReadOptions, readPopList } from "../../formats/pop-list/index.ts";
import { FormatError } from "../../formats/problem.ts";
import { totalOf } from "../../formats/total.ts";
import { warning } from "../../formats/warnings.ts";
import type { Batch } from "../../storage/batch.ts";
import type { Context } from "../../storage/context.ts";
import type { Database } from "../../storage/database.ts";
import { releases } from "../../storage/schema/releases.ts";
import { type Book, readOnce } from "../book.ts";
import { applyPlan } from "../draft/draft-plan.ts";
import { withKeptDraft } from "../draft/pages.ts";
import {
  changedSource,
  findOrStartSource,
  isSameSource,
  type OpenSource,
  sourceStatements,
} from "../sources/source-edits.ts";
import { Planner } from "./planner.ts";

export interface ImportOptions extends ListOptions {
  mode: "merge" | "replace";
  dryRun: boolean;
  force: boolean;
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

/** Before the files are read. A POP takes about 50 bytes as text, and 8 in a cabinet or a zipped workbook. */
export function guessPopCount(files: InputFile[]): number {
  const isPacked = (data: Uint8Array): boolean => isCabinet(data) || (data[0] === 0x50 && data[1] === 0x4b);
  return totalOf(files, ({ data }) => data.length / (isPacked(data) ? 8 : 50));
}

/** Reads files in any format that Dialbook imports, as they apply to this book. */
export async function readListFor(
  { db, turn }: Context,
  book: Book,
  files: InputFile[],
  options: Omit<ReadOptions, "bookEncoding" | "knownRegions">,
): Promise<PopList> {
  await turn.takeForPops(guessPopCount(files));
  const knownRegions = await readOnce(book, "numbered regions", () => numberedRegions(db, book));
  const list = await readPopList(files, { ...options, bookEncoding: book.encoding, knownRegions });
  const spell = (name = ""): string => spellForClients(name, book.encoding);
  const usesNumbers = !list.regions && (list.kind === "pbk" || list.kind === "pba");
  if (usesNumbers && knownRegions.some((name, position) => spell(name) !== spell(book.regions[position]))) {
    const message = `The draft's regions have changed since version ${book.version}, and region numbers were read by that release's list. Add the .pbr file if they mean something else.`;
    list.warnings.push(warning("region-numbers", message, { field: "region" }));
  }
  return list;
}

/** The source with the import's reading options, if that is news and may be stored. */
function sourceToSave(stored: OpenSource, used: OpenSource, isAdmin: boolean, list: PopList): OpenSource | undefined {
  if (!stored.isNew && isSameSource(stored, used)) return undefined;
  if (stored.feedUrl === null) return used;
  const message = isAdmin
    ? `${stored.name} has a feed, which these options will apply to as well. \`dialbook sources set\` changes them.`
    : `${stored.name} has a feed, so only an admin can change how it is read. These options apply just this once.`;
  list.warnings.push(warning("options-remembered", message, { field: "source" }));
  return isAdmin ? used : undefined;
}

/** A refusal for a column or a sheet that nobody has just named would be a riddle. */
function explainRemembered(error: unknown, book: Book, source: OpenSource | undefined, given: ListOptions): never {
  const flags = (["column", "sheet", "encoding"] as const).filter((flag) => source?.reading[flag] && !given[flag]);
  if (error instanceof FormatError && flags.length > 0) {
    const remembered = flags.flatMap((flag) => [source?.reading[flag]].flat().map((value) => `--${flag} ${value}`));
    const forget = `dialbook sources set ${book.name} ${source?.name} ${flags.map((flag) => `--forget ${flag}`).join(" ")}`;
    const message = `The source remembers ${remembered.join(" ")}. If its layout has changed, give new flags or run \`${forget}\`.`;
    // A refusal's sole problem often repeats its message, and is then not shown beside it.
    for (const refusal of [...error.problems, error])
      if (refusal.message === error.message) refusal.message += ` ${message}`;
  }
  throw error;
}

export async function importFiles(
  context: Context,
  book: Book,
  files: InputFile[],
  options: ImportOptions,
): Promise<DraftReport> {
  const { mode, dryRun, force, source, isAdmin = false, ...given } = options;
  const stored = source === undefined ? undefined : await findOrStartSource(context.db, book, source);
  const used = stored && changedSource(stored, { reading: given });
  const reading = used?.reading ?? given;
  const list = await readListFor(context, book, files, reading).catch((error) =>
    explainRemembered(error, book, stored, given),
  );
  const toSave = stored && used && sourceToSave(stored, used, isAdmin, list);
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
  const alsoAdd = toSave && ((batch: Batch): void => batch.add(...sourceStatements(context, book, toSave)));
  const details = {
    mode,
    source,
    files: files.flatMap((file) => file.name?.slice(0, 200) ?? []),
    ...plan.change.counts,
  };
  return applyPlan(context, book, plan, { dryRun, event: { action: "draft.import", details }, alsoAdd });
}
