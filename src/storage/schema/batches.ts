import { sql } from "drizzle-orm";
import { check, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";

/** Always empty. Only a violated constraint fails a D1 batch, so a batch whose condition is false inserts here. */
export const guards = sqliteTable("guards", { failed: integer("failed").notNull() }, (table) => [
  check("guard_holds", sql`${table.failed} = 0`),
]);

/** JSON arrays of rows that wait for the batch that makes them visible. */
export const stagedRows = sqliteTable(
  "staged_rows",
  {
    stage: text("stage").notNull(),
    part: integer("part").notNull(),
    stagedAt: text("staged_at").notNull(),
    payload: text("payload").notNull(),
  },
  (table) => [primaryKey({ columns: [table.stage, table.part] })],
);

/** One for each recent change, so that a change whose answer was lost is not made again. WITHOUT ROWID. */
export const receipts = sqliteTable("receipts", {
  /** Starts with the time, so that old ones are one range. */
  id: text("id").primaryKey(),
  /** JSON: what `Batch.ask` gives. */
  answer: text("answer"),
});
