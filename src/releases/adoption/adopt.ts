import { eq } from "drizzle-orm";
import { Refusal } from "../../api/refusal.ts";
import type { Adoption, Published } from "../../api/releases.ts";
import type { BookEncoding } from "../../formats/phonebook/encoding-names.ts";
import type { InputFile } from "../../formats/pop-list/index.ts";
import { ProblemList } from "../../formats/problem.ts";
import { checkEncodingName } from "../../formats/table/detect-encoding.ts";
import { openText, type TextFile } from "../../formats/table/text-file.ts";
import { type Warning, warning, withCode } from "../../formats/warnings.ts";
import type { Book } from "../../phonebooks/book.ts";
import { checkLimits } from "../../phonebooks/draft/draft-change.ts";
import { withKeptDraft } from "../../phonebooks/draft/pages.ts";
import { guessPopCount } from "../../phonebooks/lists/import.ts";
import { checkNamesIn } from "../../phonebooks/settings.ts";
import type { Context } from "../../storage/context.ts";
import { phonebooks } from "../../storage/schema/phonebooks.ts";
import { type Mirror, planMirror } from "../mirror/mirror.ts";
import { release } from "../release.ts";
import { renderDraft, type Snapshot } from "../snapshot.ts";
import { readCounter } from "../version-counter.ts";
import { findDifferences } from "./differences.ts";
import { findOldFiles, type OldFiles } from "./old-files.ts";
import { readOldList } from "./old-list.ts";

export interface AdoptOptions {
  version?: number;
  /** Which book, if the file holds several. */
  member?: string;
  /** The files' encoding. */
  encoding?: string;
  bookEncoding?: BookEncoding;
  dryRun: boolean;
}

async function requireUnusedVersion({ db }: Context, book: Book, version: number): Promise<void> {
  const { lastVersion: last } = await readCounter(db, book);
  if (version > last) return;
  const remedy = "Clients could not tell the two apart. Use `dialbook import --replace` and publish instead.";
  throw new Refusal(
    409,
    "version-used",
    `The name ${book.name} has used versions up to ${last}, and this is version ${version}. ${remedy}`,
  );
}

/** All that needs the draft, which is let go on return, before packing needs the memory. */
async function prepare(
  context: Context,
  stored: Book,
  old: OldFiles,
  chosen: string | undefined,
  reasons: ProblemList,
): Promise<{ candidate: Snapshot; warnings: Warning[] } & Pick<Mirror, "change" | "putBack">> {
  const book = withKeptDraft(stored);
  // An old server wrote its system's code page, so bytes that happen to be UTF-8 are not taken for it if the book names one.
  const open = (data: Uint8Array): TextFile =>
    openText(data, "windows-1252", chosen ?? (book.encoding === "ascii" ? undefined : book.encoding));
  const { warnings, ...content } = readOldList(open(old.pbk), old.pbr && open(old.pbr), book.encoding, reasons);
  const { change, report, putBack } = await planMirror(context, book, content);
  checkLimits(book, change);
  content.pops = [];
  const { changed, removed } = report;
  if (changed + removed > 0)
    warnings.push(
      warning(
        "edits-discarded",
        `The old server's book replaces the draft. Of the draft's POPs, it overwrites ${changed} and removes ${removed}.`,
      ),
    );
  return { candidate: await renderDraft(context, book, change), change, putBack, warnings };
}

/** Makes an old server's book the draft and the current release, under its own version if clients hold just that. */
export async function adopt(
  context: Context,
  stored: Book,
  files: InputFile[],
  options: AdoptOptions,
): Promise<Adoption> {
  const { db } = context;
  const { encoding, member, bookEncoding = stored.encoding, dryRun } = options;
  if (encoding) checkEncodingName(encoding);
  const book = { ...stored, encoding: bookEncoding };
  await context.turn.takeForPops(guessPopCount(files));
  const old = findOldFiles(book.name, files, options.version, { bookEncoding, encoding, member, knownRegions: [] });
  await requireUnusedVersion(context, book, old.version);
  if (bookEncoding !== stored.encoding) await checkNamesIn(db, stored, bookEncoding);

  const changedLines = new ProblemList();
  const { candidate, change, putBack, warnings } = await prepare(
    context,
    book,
    old,
    encoding || undefined,
    changedLines,
  );
  if (dryRun) change.saved = [];

  const reasons = changedLines.toArray();
  const published = await release(context, book, candidate, {
    reason: "adopt",
    dryRun,
    change,
    putBack,
    warnings: [...old.warnings, ...warnings],
    // Only once the blocked numbers are out: callers who hold one need the next version.
    number({ snapshot }): { version: number; note: string } {
      reasons.push(...findDifferences(old, snapshot));
      const note = `The old server's version ${old.version}`;
      return reasons.length === 0
        ? { version: old.version, note }
        : { version: old.version + 1, note: `${note}, with changes` };
    },
    alsoAdd: (batch) =>
      batch.add(db.update(phonebooks).set({ encoding: bookEncoding }).where(eq(phonebooks.id, book.id))),
  });
  return {
    ...(published as Published),
    adoptedVersion: old.version,
    exact: reasons.length === 0,
    reasons: reasons.map((reason) => withCode(reason, "differs-from-old")),
  };
}
