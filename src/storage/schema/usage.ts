import { sql } from "drizzle-orm";
import { index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { phonebooks } from "./phonebooks.ts";

/** Names, each with texts and how often they were seen. */
type StoredRankings = [string, [string, number][]][];

const ofBook = {
  phonebookId: integer("phonebook_id")
    .notNull()
    .references(() => phonebooks.id, { onDelete: "cascade" }),
};

const counters = {
  upToDate: integer("up_to_date").notNull(),
  delta: integer("delta").notNull(),
  full: integer("full").notNull(),
  errors: integer("errors").notNull(),
  bytesSent: integer("bytes_sent").notNull(),
  bytesSaved: integer("bytes_saved").notNull(),
};

/** A book's whole life. Apart from the days, so that trimming those never makes a counter fall. */
export const usageTotals = sqliteTable("usage_totals", { ...ofBook, ...counters }, (table) => [
  primaryKey({ columns: [table.phonebookId] }),
]);

/** Days are in UTC. */
export const usageDays = sqliteTable("usage_days", { ...ofBook, day: text("day").notNull(), ...counters }, (table) => [
  primaryKey({ columns: [table.phonebookId, table.day] }),
]);

export const usageVersions = sqliteTable(
  "usage_versions",
  {
    ...ofBook,
    day: text("day").notNull(),
    /** What clients said that they held: a release, 0 for nothing, or -1 for any other number. */
    version: integer("version").notNull(),
    checks: integer("checks").notNull(),
  },
  (table) => [primaryKey({ columns: [table.phonebookId, table.day, table.version] })],
);

/** What callers other than Dialbook's own commands said and were sent. One value, so that it is one row to write. WITHOUT ROWID. */
export const usageCallers = sqliteTable(
  "usage_callers",
  {
    ...ofBook,
    day: text("day").notNull(),
    rankings: text("rankings", { mode: "json" }).$type<StoredRankings>().notNull(),
  },
  (table) => [primaryKey({ columns: [table.phonebookId, table.day] })],
);

/** What belongs to no book: the names that are none, and how much of its budgets counting has spent. WITHOUT ROWID. */
export const usageServerDays = sqliteTable(
  "usage_server_days",
  {
    day: text("day").primaryKey(),
    /** Rises with each write, so that two writers cannot undo each other's JSON. */
    revision: integer("revision").notNull(),
    /** Requests in which the edge brought counts to the object. */
    reports: integer("reports").notNull(),
    /** The edge reports about one lone check in this many. */
    sampling: integer("sampling").notNull(),
    /** No counts are written before this time, in milliseconds since 1970. */
    nextWriteAt: integer("next_write_at").notNull(),
    unknownNames: text("unknown_names", { mode: "json" }).$type<StoredRankings>().notNull(),
  },
  (table) => [index("usage_sampled_days").on(table.day).where(sql`${table.sampling} > 1`)],
);
