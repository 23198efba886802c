import { Buffer } from "node:buffer";
import type { D1Result } from "@cloudflare/workers-types";
import { eq, inArray, type Query, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import { SQLiteAsyncDialect } from "drizzle-orm/sqlite-core";
import { pause } from "../platform/pause.ts";
import { backOff, retryPassing } from "../platform/retry.ts";
import { type Database, isRead } from "./database.ts";
import { guards, receipts, stagedRows } from "./schema/batches.ts";

/** D1 takes 2 MB in one value. */
const PART_BYTES = 1_500_000;
const dialect = new SQLiteAsyncDialect();

/** What a batch was built from changed before it committed. Nothing was written. */
export class ConflictError extends Error {
  override name = "ConflictError";
}

interface Outcome {
  /** Missing if the answer was lost. */
  results?: D1Result[];
  answer?: string | null;
}

const LOST_RESULT = { success: true, results: [], meta: { changes: 0 } } as unknown as D1Result;

const toQuery = (statement: SQLWrapper): Query => dialect.sqlToQuery(statement.getSQL());

const newReceiptId = (): string => `${new Date().toISOString()} ${crypto.randomUUID()}`;

async function findReceipt(db: Database, id: string): Promise<Outcome | undefined> {
  const [found] = await db.select({ answer: receipts.answer }).from(receipts).where(eq(receipts.id, id));
  return found;
}

/** The statements of one change, which D1 applies all together or not at all. */
export class Batch {
  readonly #db: Database;
  readonly #guards: SQL[] = [];
  readonly #statements: SQLWrapper[] = [];
  readonly #stages: string[] = [];
  #isRepeatable = false;

  private constructor(db: Database) {
    this.#db = db;
  }

  /**
   * Builds a batch and commits it. Gives one result for each statement added. They are empty for a change whose first
   * answer was lost, so a caller that depends on what it wrote uses `ask`.
   */
  static async run(db: Database, build: (batch: Batch) => unknown): Promise<D1Result[]> {
    const batch = new Batch(db);
    const { results } = await batch.#finish(async () => void (await build(batch)));
    return results ?? batch.#statements.map(() => LOST_RESULT);
  }

  /** Commits a change and gives the value, after its last statement, of the JSON expression that `build` returns. */
  static async ask<Answer>(db: Database, build: (batch: Batch) => SQL | Promise<SQL>): Promise<Answer> {
    const batch = new Batch(db);
    return JSON.parse((await batch.#finish(async () => build(batch))).answer ?? "null");
  }

  /** Says that making the batch twice is the same as making it once, which spares the row of its receipt. */
  repeatable(): void {
    this.#isRepeatable = true;
  }

  /** Fails the batch with a ConflictError unless the condition holds before its first statement. */
  require(condition: SQL | undefined): void {
    this.#guards.push(sql`insert into ${guards} select 1 where (${condition}) is not true`);
  }

  add(...statements: SQLWrapper[]): void {
    this.#statements.push(...statements);
  }

  /**
   * Gives a subquery with one `value` for each of any number of JSON values. A few travel as a parameter. More are
   * staged ahead, part by part, where nothing sees them until the batch commits.
   */
  async rows(values: Iterable<unknown> | AsyncIterable<unknown>): Promise<SQL> {
    const stage = crypto.randomUUID();
    let parts = 0;
    let pending: string[] = [];
    let pendingBytes = 0;
    const stagePending = async (): Promise<void> => {
      if (parts === 0) this.#stages.push(stage);
      const payload = `[${pending.join(",")}]`;
      pending = [];
      pendingBytes = 0;
      const part = { stage, part: parts++, stagedAt: new Date().toISOString(), payload };
      await retryPassing(() => this.#db.insert(stagedRows).values(part).onConflictDoNothing());
      await pause();
    };
    for await (const value of values) {
      const json = JSON.stringify(value);
      const bytes = Buffer.byteLength(json) + 1;
      if (pendingBytes + bytes > PART_BYTES && pending.length > 0) await stagePending();
      pending.push(json);
      pendingBytes += bytes;
    }
    if (parts === 0) return sql`(select value from json_each(${`[${pending.join(",")}]`}))`;
    await stagePending();
    const isThisStage = eq(stagedRows.stage, stage);
    this.require(sql`(select count(*) from ${stagedRows} where ${isThisStage}) = ${parts}`);
    return sql`(select value from ${stagedRows}, json_each(${stagedRows.payload}) where ${isThisStage})`;
  }

  #unstage(): SQLWrapper & Promise<unknown> {
    return this.#db.delete(stagedRows).where(inArray(stagedRows.stage, this.#stages));
  }

  async #finish(build: () => Promise<SQL | undefined>): Promise<Outcome> {
    try {
      return await this.#commit(await build());
    } catch (error) {
      // If this fails too, upkeep removes the staged rows later.
      if (this.#stages.length > 0) await this.#unstage().catch(() => undefined);
      if (!/guard_holds|(UNIQUE|FOREIGN KEY) constraint failed/.test(String(error))) throw error;
      await this.#db.$rules?.permit?.refuse();
      throw new ConflictError("Another change got there first.", { cause: error });
    }
  }

  async #commit(question: SQL | undefined): Promise<Outcome> {
    const db = this.#db;
    const own = this.#statements.map(toQuery);
    const isChange = !own.every((query) => isRead(query.sql));
    const { gate, permit } = (isChange && db.$rules) || {};
    const receipt = question || (isChange && !this.#isRepeatable) ? newReceiptId() : undefined;
    const leave = await gate?.enter({ isShared: true });
    // Only now, since a token can expire during the wait.
    if (permit) this.require(permit.condition());
    const after: SQLWrapper[] = this.#stages.length > 0 ? [this.#unstage()] : [];
    if (receipt) after.push(sql`insert into ${receipts} values (${receipt}, ${question ?? null}) returning answer`);
    const queries = [...this.#guards.map(toQuery), ...own, ...after.map(toQuery)];
    return retryPassing(async (attempt): Promise<Outcome> => {
      try {
        // Not drizzle's batch(), which cannot take raw SQL with parameters.
        const all = await db.$client.batch(queries.map((query) => db.$client.prepare(query.sql).bind(...query.params)));
        const written = receipt ? (all.at(-1)?.results[0] as Outcome) : undefined;
        return { ...written, results: all.slice(this.#guards.length, this.#guards.length + own.length) };
      } catch (error) {
        // If an earlier attempt went through, this one has failed on a guard, or at the latest on the receipt's key.
        const earlier = receipt && attempt > 1 && (await findReceipt(db, receipt));
        if (!earlier) throw error;
        return earlier;
      }
    }).finally(leave);
  }
}

/** For a small change that reads what it needs afresh each time, and so can simply be made again. */
export async function retryOnConflict<T>(change: () => Promise<T>): Promise<T> {
  const attempts = 6;
  for (let attempt = 1; ; attempt++) {
    try {
      return await change();
    } catch (error) {
      if (!(error instanceof ConflictError) || attempt === attempts) throw error;
      await backOff(attempt);
    }
  }
}
