import { and, asc, desc, eq, gt, gte, inArray, isNull, lte, or, type SQL, sql } from "drizzle-orm";
import type { Settings } from "../api/phonebooks.ts";
import { Refusal } from "../api/refusal.ts";
import type { Book } from "../phonebooks/book.ts";
import { type Batch, ConflictError } from "../storage/batch.ts";
import type { Context } from "../storage/context.ts";
import { type Database, inPages, listOf } from "../storage/database.ts";
import { releaseLines, releases } from "../storage/schema/releases.ts";
import { type EarlierLines, emptySnapshot, type Outline, type Snapshot, SOME_OTHER_LINE } from "./snapshot.ts";
import { fromRuns } from "./source-runs.ts";

const PAGE_SIZE = 25_000;
/** Smaller, since a comparison's page lies beside the new content and the draft's change. */
const COMPARED_PAGE_SIZE = 12_500;

export type StoredRelease = typeof releases.$inferSelect & Pick<Settings, "encoding" | "compression">;

export function isRelease(bookId: number, version: number): SQL | undefined {
  return and(eq(releases.phonebookId, bookId), eq(releases.version, version));
}

export async function findRelease(db: Database, bookId: number, version: number): Promise<StoredRelease | undefined> {
  const [release] = await db.select().from(releases).where(isRelease(bookId, version));
  return release as StoredRelease | undefined;
}

export async function requireRelease(db: Database, book: Book, version: number): Promise<StoredRelease> {
  const release = await findRelease(db, book.id, version);
  if (release) return release;
  const message =
    book.version === 0
      ? `${book.name} has no release yet. \`dialbook publish ${book.name}\` makes one.`
      : `${book.name} has no version ${version}. \`dialbook releases ${book.name}\` lists them.`;
  throw new Refusal(404, "release-not-found", message);
}

/** The releases that a delta may start from, newest first. A limit of -1 gives them all. */
export async function deltaBases(db: Database, book: Book, limit = -1): Promise<number[]> {
  const rows = await db
    .select({ version: releases.version })
    .from(releases)
    .where(
      and(
        eq(releases.phonebookId, book.id),
        gte(releases.version, book.firstDeltaBase),
        lte(releases.version, book.version),
      ),
    )
    .orderBy(desc(releases.version))
    .limit(limit);
  return rows.map((row) => row.version);
}

function isHeldBy(version: number): SQL | undefined {
  return and(
    lte(releaseLines.introduced, version),
    or(isNull(releaseLines.retired), gt(releaseLines.retired, version)),
  );
}

/** Calls `visit` for each line that matches, where a version holds at most one of them for each index. */
async function readLines(
  db: Database,
  bookId: number,
  where: SQL | undefined,
  visit: (index: number, line: string) => void,
): Promise<void> {
  const pages = inPages<string[]>(PAGE_SIZE, (last, limit) =>
    db
      .select({ line: releaseLines.line })
      .from(releaseLines)
      .where(
        and(eq(releaseLines.phonebookId, bookId), gt(releaseLines.index, Number.parseInt(last?.[0] ?? "0", 10)), where),
      )
      .orderBy(asc(releaseLines.index))
      .limit(limit)
      .values(),
  );
  for await (const page of pages) for (const [line = ""] of page) visit(Number.parseInt(line, 10), line);
}

/** History never changes, but it goes when its book is deleted, which can happen between two pages. */
function requireWhole(release: StoredRelease, linesRead: number): void {
  if (linesRead !== release.popCount)
    throw new ConflictError(`Version ${release.version} is no longer whole in the history.`);
}

export function outlineOf({ regions, encoding, sources }: StoredRelease): Outline {
  return { regions, encoding, sources: fromRuns(sources) };
}

export async function loadSnapshot(db: Database, release: StoredRelease): Promise<Snapshot> {
  const lines = new Map<number, string>();
  await readLines(db, release.phonebookId, isHeldBy(release.version), (index, line) => lines.set(index, line));
  requireWhole(release, lines.size);
  return { ...outlineOf(release), lines };
}

/** How new content differs from each of the last few releases. */
export interface RecentChanges {
  /** Newest first. */
  bases: number[];
  since(base: number): EarlierLines;
}

type HistoryRow = [line: string, introduced: number, retired: number | null];

/**
 * Finds where `next` differs from each base, and shows `visitor` the current release, in one scan: D1 bills each row passed.
 * Of the earlier releases it keeps one bit for each index, so five whole rewrites take no more memory than one.
 */
export async function compareWithHistory(
  db: Database,
  current: StoredRelease,
  bases: number[],
  next: Snapshot,
  visitor: { see(index: number, line: string): void },
): Promise<RecentChanges> {
  const { index, introduced, retired, line, phonebookId } = releaseLines;
  const pages = inPages<HistoryRow>(
    COMPARED_PAGE_SIZE,
    (last, limit) =>
      db
        .select({ line, introduced, retired })
        .from(releaseLines)
        .where(
          and(
            eq(phonebookId, current.phonebookId),
            sql`(${index}, ${introduced}) > (${Number.parseInt(last?.[0] ?? "0", 10)}, ${last?.[1] ?? 0})`,
            lte(introduced, current.version),
            or(isNull(retired), gt(retired, bases.at(-1) ?? current.version)),
          ),
        )
        .orderBy(asc(index), asc(introduced))
        .limit(limit)
        .values() as Promise<HistoryRow[]>,
  );
  let linesRead = 0;
  const differsFrom = new Map(next.lines.keys().map((key) => [key, 2 ** bases.length - 1]));
  for await (const page of pages) {
    for (const [text, from, until] of page) {
      const key = Number.parseInt(text, 10);
      const isIn = (version: number): boolean => from <= version && version < (until ?? Infinity);
      const holders = bases.reduce((bits, base, bit) => bits | (Number(isIn(base)) << bit), 0);
      const nextLine = next.lines.get(key);
      if (nextLine === undefined) differsFrom.set(key, (differsFrom.get(key) ?? 0) | holders);
      else if (nextLine === text) differsFrom.set(key, (differsFrom.get(key) ?? 0) & ~holders);
      if (!isIn(current.version)) continue;
      linesRead++;
      visitor.see(key, text);
    }
  }
  requireWhole(current, linesRead);
  const since = (base: number): EarlierLines => {
    const bit = 1 << bases.indexOf(base);
    return new Map(
      differsFrom.entries().flatMap(([key, bits]) => (bits & bit ? [[key, SOME_OTHER_LINE] as const] : [])),
    );
  };
  return { bases, since };
}

/** The release, with only its lines at these indexes. */
export async function loadLinesAt(db: Database, release: StoredRelease, indexes: number[]): Promise<Snapshot> {
  const { phonebookId, version, regions, encoding } = release;
  const lines = new Map<number, string>();
  const isWanted = and(inArray(releaseLines.index, listOf(indexes)), isHeldBy(version));
  await readLines(db, phonebookId, isWanted, (index, line) => lines.set(index, line));
  return { regions, encoding, lines };
}

export async function loadRelease({ db, turn }: Context, release: StoredRelease): Promise<Snapshot> {
  await turn.takeForPops(release.popCount);
  return loadSnapshot(db, release);
}

export async function loadVersion(context: Context, book: Book, version: number): Promise<Snapshot> {
  return version === 0 ? emptySnapshot() : loadRelease(context, await requireRelease(context.db, book, version));
}

/** The lines that `version` holds and `base` does not, and those that only `base` holds. Reads nothing that both hold. */
export async function loadChanges(
  db: Database,
  bookId: number,
  base: number,
  version: number,
): Promise<{ earlier: EarlierLines; later: Map<number, string> }> {
  const earlier: EarlierLines = new Map();
  const later = new Map<number, string>();
  await readLines(db, bookId, and(isHeldBy(version), gt(releaseLines.introduced, base)), (index, line) => {
    later.set(index, line);
    earlier.set(index, undefined);
  });
  await readLines(db, bookId, and(isHeldBy(base), lte(releaseLines.retired, version)), (index, line) =>
    earlier.set(index, line),
  );
  return { earlier, later };
}

/** Retires the lines that changed and introduces their successors, so that a publish writes only what changed. */
export async function addToHistory(
  db: Database,
  batch: Batch,
  release: StoredRelease,
  snapshot: Snapshot,
  earlier: EarlierLines,
): Promise<void> {
  const { phonebookId, version } = release;
  const retired = await batch.rows(earlier.keys().filter((index) => earlier.get(index) !== undefined));
  const introduced = await batch.rows(
    earlier
      .keys()
      .map((index) => snapshot.lines.get(index))
      .filter(Boolean),
  );
  batch.add(
    db.insert(releases).values(release),
    db
      .update(releaseLines)
      .set({ retired: version })
      .where(
        and(
          eq(releaseLines.phonebookId, phonebookId),
          inArray(releaseLines.index, retired),
          isNull(releaseLines.retired),
        ),
      ),
    // A line starts with its index, which is all that the cast reads.
    sql`insert into ${releaseLines} (phonebook_id, pop_index, introduced, line)
      select ${phonebookId}, cast(value as integer), ${version}, value from ${introduced}`,
  );
}
