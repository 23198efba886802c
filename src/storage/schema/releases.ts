import { integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { phonebooks } from "./phonebooks.ts";

/** The highest version that a name has used or skipped. It outlives the book, so that no number is used twice. */
export const versionCounters = sqliteTable("version_counters", {
  key: text("key").primaryKey(),
  lastVersion: integer("last_version").notNull(),
});

/** The key, which no book can have, of the counter for names without one: how many numbers each of them must skip. */
export const OTHER_NAMES = "*";

/**
 * For each source, the first and last index of each run of its POPs: as the steps from each to the next, in hexadecimal.
 * Older releases have the indexes themselves.
 */
export type SourceRuns = [source: string, bounds: string | number[]][];

export const releases = sqliteTable(
  "releases",
  {
    phonebookId: integer("phonebook_id")
      .notNull()
      .references(() => phonebooks.id, { onDelete: "cascade" }),
    version: integer("version").notNull(),
    kind: text("kind", { enum: ["publish", "rollback", "adopt", "rebuild", "promote", "block"] }).notNull(),
    /** For a rollback, the version whose content it brought back. */
    restoredVersion: integer("restored_version"),
    note: text("note").notNull(),
    publishedBy: text("published_by").notNull(),
    publishedAt: text("published_at").notNull(),
    encoding: text("encoding").notNull(),
    compression: text("compression").notNull(),
    /** Published text, one character for each byte. */
    regions: text("regions", { mode: "json" }).$type<string[]>().notNull(),
    popCount: integer("pop_count").notNull(),
    added: integer("added").notNull(),
    changed: integer("changed").notNull(),
    removed: integer("removed").notNull(),
    /** For the guard, and not published. It follows the draft while the release is current. */
    sources: text("sources", { mode: "json" }).$type<SourceRuns>(),
    /**
     * The release stands for the draft with the changes that were carried by this version or an earlier one. That is its
     * own, except for a rollback or a block. Null for a release that is older than the draft's history.
     */
    draftVersion: integer("draft_version"),
  },
  (table) => [primaryKey({ columns: [table.phonebookId, table.version] })],
);

/** History: each published line once, held by the versions from `introduced` to just below `retired`. WITHOUT ROWID. */
export const releaseLines = sqliteTable(
  "release_lines",
  {
    phonebookId: integer("phonebook_id")
      .notNull()
      .references(() => phonebooks.id, { onDelete: "cascade" }),
    index: integer("pop_index").notNull(),
    introduced: integer("introduced").notNull(),
    retired: integer("retired"),
    /** Published text, one character for each byte. */
    line: text("line").notNull(),
  },
  (table) => [primaryKey({ columns: [table.phonebookId, table.index, table.introduced] })],
);

/** Which object holds a package. The object can always be built again from the history. */
export const packages = sqliteTable(
  "packages",
  {
    phonebookId: integer("phonebook_id")
      .notNull()
      .references(() => phonebooks.id, { onDelete: "cascade" }),
    version: integer("version").notNull(),
    compression: text("compression").notNull(),
    /** The version that a delta starts from, or 0 for the full package. */
    base: integer("base").notNull(),
    hash: text("hash").notNull(),
    size: integer("size").notNull(),
  },
  (table) => [primaryKey({ columns: [table.phonebookId, table.version, table.compression, table.base] })],
);
