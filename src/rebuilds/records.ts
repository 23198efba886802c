import {
  and,
  desc,
  eq,
  getTableColumns,
  inArray,
  isNotNull,
  isNull,
  lt,
  type SQL,
  type SQLWrapper,
  sql,
} from "drizzle-orm";
import type { PageQuery } from "../api/common.ts";
import { type Page, toPage } from "../api/page.ts";
import type { Hold, Rebuild, RebuildReport } from "../api/rebuilds.ts";
import { Refusal } from "../api/refusal.ts";
import type { Book } from "../phonebooks/book.ts";
import { Batch } from "../storage/batch.ts";
import type { Context } from "../storage/context.ts";
import { type Database, listOf, unguarded } from "../storage/database.ts";
import { rebuilds } from "../storage/schema/rebuilds.ts";
import { storedProblems } from "./problems.ts";
import type { Acceptance } from "./progress.ts";

const RUNS_KEPT = 100;
/** Diffs are large, so only this many of a book's latest held runs keep theirs. */
const HOLDS_KEPT = 10;

export interface Run extends Pick<Rebuild, "id" | "startedAt" | "trigger"> {
  phonebookId: number;
  /** How many extra runs a passing failure has earned since the scheduled one. */
  retries: number;
  acceptance?: Acceptance;
}

export type Result = Omit<RebuildReport, keyof Run> & { draftRevision: number };

const isFinished = isNotNull(rebuilds.outcome);
const { phonebookId: _, holds: __, draftRevision: ___, ...SUMMARY } = getTableColumns(rebuilds);

/** SQLite gives a deleted book's ids out again, so the id alone could be another book's run. */
function isRun(bookId: number, id: number): SQL | undefined {
  return and(eq(rebuilds.id, id), eq(rebuilds.phonebookId, bookId));
}

/** The id of a book's finished run, counting back from the latest. */
function runBefore(bookId: SQL, skipped: number): SQL {
  return sql`(select id from ${rebuilds} as run where run.phonebook_id = ${bookId} and run.outcome is not null
    order by id desc limit 1 offset ${skipped})`;
}

/** A row as the API gives it. */
function describeRun<Described extends Rebuild>(row: object): Described {
  const run = row as Described;
  const feeds = run.feeds.map((feed) => ({ ...feed, problems: storedProblems(feed.problems) }));
  return { ...run, feeds, problems: storedProblems(run.problems) };
}

/** The statement that notes a run's start. */
export function recordStart(
  { db, now }: Context,
  { id: phonebookId, version }: Book,
  trigger: Run["trigger"],
): SQLWrapper {
  const nothingYet = { message: "", added: 0, changed: 0, removed: 0, problems: [] };
  return db.insert(rebuilds).values({ ...nothingYet, phonebookId, startedAt: now.toISOString(), trigger, version });
}

/** For a run that was refused before it did anything. */
export async function forgetRun(db: Database, { id, phonebookId }: Run): Promise<void> {
  await Batch.run(unguarded(db), (batch) =>
    batch.add(db.delete(rebuilds).where(and(isRun(phonebookId, id), isNull(rebuilds.outcome)))),
  );
}

/** The first result stands, and a second is a conflict: a batch can commit and still seem to fail. */
export function addResult(db: Database, batch: Batch, { id, phonebookId }: Run, result: Result): void {
  batch.require(sql`exists (select 1 from ${rebuilds} where ${and(isRun(phonebookId, id), isNull(rebuilds.outcome))})`);
  const holds = result.holds.length > 0 ? result.holds : null;
  batch.add(
    db
      .update(rebuilds)
      .set({ ...result, holds })
      .where(isRun(phonebookId, id)),
  );
  if (!holds) return;
  const aged = sql`(select id from ${rebuilds} as run where run.phonebook_id = ${phonebookId} and run.holds is not null
    order by id desc limit -1 offset ${HOLDS_KEPT})`;
  batch.add(db.update(rebuilds).set({ holds: null }).where(inArray(rebuilds.id, aged)));
}

export async function findRebuild(db: Database, book: Book, id: number): Promise<RebuildReport | undefined> {
  const [row] = await db
    .select({ ...SUMMARY, holds: rebuilds.holds, draftRevision: rebuilds.draftRevision })
    .from(rebuilds)
    .where(and(isRun(book.id, id), isFinished));
  const holds = ((row?.holds ?? []) as Hold[]).map((hold) => ({ ...hold, warnings: storedProblems(hold.warnings) }));
  return row && describeRun<RebuildReport>({ ...row, holds });
}

export async function requireRebuild(db: Database, book: Book, id: number): Promise<RebuildReport> {
  const report = await findRebuild(db, book, id);
  if (report) return report;
  const message = `${book.name} has no rebuild ${id}. \`dialbook rebuilds ${book.name}\` lists them.`;
  throw new Refusal(404, "rebuild-not-found", message);
}

export async function listRebuilds(db: Database, book: Book, { limit, cursor }: PageQuery): Promise<Page<Rebuild>> {
  const rows = await db
    .select(SUMMARY)
    .from(rebuilds)
    .where(and(eq(rebuilds.phonebookId, book.id), isFinished, cursor ? lt(rebuilds.id, Number(cursor)) : undefined))
    .orderBy(desc(rebuilds.id))
    .limit(limit + 1);
  return toPage(rows.map(describeRun), limit, (rebuild) => rebuild.id);
}

/** By book id, in one query. */
export async function lastRebuilds(db: Database, books: Book[]): Promise<Map<number, Rebuild>> {
  const ids = listOf(books.map((book) => book.id));
  const rows = await db
    .select({ ...SUMMARY, phonebookId: rebuilds.phonebookId })
    .from(rebuilds)
    .where(inArray(rebuilds.id, sql`(select ${runBefore(sql`value`, 0)} from ${ids})`));
  return new Map(rows.map(({ phonebookId, ...rebuild }) => [phonebookId, describeRun(rebuild)]));
}

export function trimRebuilds(db: Database): SQLWrapper {
  return db.delete(rebuilds).where(
    inArray(
      rebuilds.id,
      sql`(select old.id from phonebooks as book cross join ${rebuilds} as old
        where old.phonebook_id = book.id and old.id <= ${runBefore(sql`book.id`, RUNS_KEPT)})`,
    ),
  );
}
