import { type SQL, sql } from "drizzle-orm";
import { MIB } from "../api/limits.ts";
import type { Value } from "../formats/backup-file/layout.ts";
import type { JsonRows } from "../formats/backup-file/write.ts";
import { totalOf } from "../formats/total.ts";
import { Batch, ConflictError } from "../storage/batch.ts";
import type { Database } from "../storage/database.ts";
import { auditEntries } from "../storage/schema/access.ts";
import { BACKUP_TABLES, type BackupTable } from "./tables.ts";

/** Bounds memory. A round is one query. */
const ROUND_BYTES = 6 * MIB;
/** However many tables there are, a book of 5,000 POPs fits the first round. */
const MIN_PAGE_BYTES = MIB / 2;
const MAX_PAGE_ROWS = 20_000;

interface Cursor {
  table: BackupTable;
  /** The primary key of the last row read. */
  after?: Value[];
  /** How many rows to measure for the next page. */
  limit: number;
}

interface MeasuredRow {
  json: string;
  /** What the row counts towards a page's bytes. */
  size: number;
}

const list = (items: Parameters<typeof sql.join>[0]): SQL => sql.join(items, sql`, `);

/** The next rows as JSON, up to the one that fills `bytes`. They are measured first, which loads no long value. */
function pageQuery({ table: { table, columns, primaryKey }, after, limit }: Cursor, bytes: number): SQL {
  const key = list(primaryKey);
  const isLeft = after ? sql`(${key}) > (${list(after.map((value) => sql`${value}`))})` : sql`true`;
  const rowsLeft = sql`from ${table} where ${isLeft} order by ${key}`;
  const size = sql.join(
    columns.map((column) => sql`ifnull(octet_length(${column}), 0)`),
    sql` + `,
  );
  const bytesBefore = sql`select sum(size) over (rows unbounded preceding) - size as bytes
    from (select ${size} as size ${rowsLeft} limit ${limit})`;
  return sql`select json_array(${list(columns)}) as json, ${size} as size ${rowsLeft}
    limit (select count(*) from (${bytesBefore}) where bytes < ${bytes})`;
}

/** Undefined if the page was the table's last. */
function advance({ table, limit }: Cursor, rows: MeasuredRow[], bytes: number): Cursor | undefined {
  if (rows.length < limit && totalOf(rows, (row) => row.size) < bytes) return undefined;
  const last: Value[] = JSON.parse(rows.at(-1)?.json ?? "[]");
  const names = table.columns.map(({ name }) => name);
  const after = table.primaryKey.map(({ name }) => last[names.indexOf(name)] ?? null);
  return { table, after, limit: Math.min(MAX_PAGE_ROWS, 4 * rows.length + 100) };
}

/**
 * Every row as of one moment, or a ConflictError. D1 keeps no transaction open between calls, so the tables are read
 * in rounds, each one batch with a page of every unfinished table. A small server takes one round and cannot fail.
 *
 * Every change commits with an audit entry, so rounds that see the same newest entry see the same data. Rows that
 * change without one, such as usage counts and records of packages, are each true alone, and nothing refers to them.
 */
export async function* readSnapshot(db: Database): AsyncGenerator<JsonRows> {
  let cursors: Cursor[] = BACKUP_TABLES.map((table) => ({ table, limit: MAX_PAGE_ROWS }));
  let moment: string | undefined;
  while (cursors.length > 0) {
    const bytes = Math.max(MIN_PAGE_BYTES, Math.floor(ROUND_BYTES / cursors.length));
    const results = await Batch.run(db, (batch) =>
      batch.add(
        sql`select json_array(id, at) as json from ${auditEntries} order by id desc limit 1`,
        ...cursors.map((cursor) => pageQuery(cursor, bytes)),
      ),
    );
    const [newestEntry = [], ...pages] = results.splice(0).map(({ results }) => results as MeasuredRow[]);
    const newest = newestEntry[0]?.json ?? "";
    moment ??= newest;
    if (newest !== moment) throw new ConflictError("The data changed while the backup was being read.");
    const unfinished: Cursor[] = [];
    for (const cursor of cursors) {
      const rows = pages.shift() ?? [];
      const next = advance(cursor, rows, bytes);
      if (next) unfinished.push(next);
      yield { table: cursor.table.name, rows: rows.map((row) => row.json) };
    }
    cursors = unfinished;
  }
}
