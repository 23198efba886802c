import { and, asc, between, eq, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import type { RowsLine } from "../formats/backup-file/read.ts";
import { retryPassing } from "../platform/retry.ts";
import type { Context } from "../storage/context.ts";
import { stagedRows } from "../storage/schema/batches.ts";

export const FIRST_ROWS_LINE = 2;

/** A backup's checked lines, kept by their numbers where nothing sees them until the last one has come. */
export class Stage {
  readonly #context: Context;
  readonly #prefix: string;
  readonly #isMine: SQL;

  constructor(context: Context, backupId: string) {
    this.#context = context;
    this.#prefix = `restore/${backupId}/`;
    this.#isMine = between(stagedRows.stage, this.#prefix, `${this.#prefix}~`);
  }

  async put({ number, table, text }: RowsLine): Promise<void> {
    const { db, now } = this.#context;
    const insert = sql`insert or replace into ${stagedRows} (stage, part, staged_at, payload)
      values (${this.#prefix + table}, ${number}, ${now.toISOString()}, ${text})`;
    await retryPassing(() => db.run(insert));
  }

  /** Upkeep removes old lines, so there can be a gap. */
  async firstMissingLine(): Promise<number> {
    const lines = await this.#context.db
      .select({ number: stagedRows.part })
      .from(stagedRows)
      .where(this.#isMine)
      .orderBy(asc(stagedRows.part));
    const gap = lines.findIndex(({ number }, position) => number !== FIRST_ROWS_LINE + position);
    return FIRST_ROWS_LINE + (gap < 0 ? lines.length : gap);
  }

  async checksumOf(number: number): Promise<string | undefined> {
    const [line] = await this.#context.db
      .select({ checksum: sql<string>`${stagedRows.payload} ->> 'sha256'` })
      .from(stagedRows)
      .where(and(this.#isMine, eq(stagedRows.part, number)));
    return line?.checksum;
  }

  /** The condition that exactly the lines before the closing one are here. */
  isWhole(closingLine: number): SQL {
    return sql`(select count(*) from ${stagedRows} where ${this.#isMine}) = ${closingLine - FIRST_ROWS_LINE}`;
  }

  /** A subquery with one `value`, a JSON array, for each of the table's rows. */
  rowsOf(table: string): SQL {
    const isThisTable = eq(stagedRows.stage, this.#prefix + table);
    return sql`(select value from ${stagedRows}, json_each(${stagedRows.payload}, '$.rows') where ${isThisTable})`;
  }

  clear(): SQLWrapper & Promise<unknown> {
    return this.#context.db.delete(stagedRows).where(this.#isMine);
  }
}
