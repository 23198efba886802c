import { isNull } from "drizzle-orm";
import { index, integer, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { phonebooks } from "./phonebooks.ts";

/** A feed as it was when the draft last agreed with it. */
export interface FeedCopy {
  /** The book's revision then. After any other change the feed must be read again, changed or not. */
  revision: number;
  /** Of the bytes. */
  hash: string;
  /** A hash of the address that sent the two headers below, after any redirects. */
  sender: string;
  etag?: string;
  lastModified?: string;
}

/** What a rebuild keeps of a feed for the next. */
export interface FeedMemory {
  /** A hash of the feed's address, so that one address's failure is not shown for the next. */
  address: string;
  checkedAt: string;
  outcome: "applied" | "unchanged" | "held" | "failed";
  cause: string | null;
  message: string;
  /** The fields that the last good list had columns for. */
  columns?: string[];
  /** Its titles, as `layoutOf` gives them. */
  layout?: string;
  /** How far its columns that keep a POP from callers were filled, as `PopList.filled` gives it. */
  filled?: Record<string, number>;
  /** How many rows of the last good list were left out, and its first problems. */
  skipped?: number;
  problems?: { message: string }[];
  copy?: FeedCopy;
}

/** The latest runs of each book. */
export const rebuilds = sqliteTable(
  "rebuilds",
  {
    id: integer("id").primaryKey(),
    phonebookId: integer("phonebook_id")
      .notNull()
      .references(() => phonebooks.id, { onDelete: "cascade" }),
    startedAt: text("started_at").notNull(),
    trigger: text("started_by", { enum: ["schedule", "manual"] }).notNull(),
    /** Null while it runs, so that one which the platform ends leaves a trace. */
    outcome: text("outcome", { enum: ["published", "unchanged", "held", "failed"] }),
    cause: text("cause"),
    message: text("message").notNull(),
    version: integer("version").notNull(),
    added: integer("added").notNull(),
    changed: integer("changed").notNull(),
    removed: integer("removed").notNull(),
    problems: text("problems", { mode: "json" }).$type<{ message: string }[]>().notNull(),
    feeds: text("feeds", { mode: "json" }).$type<object[]>().notNull().default([]),
    feedsOnly: integer("feeds_only", { mode: "boolean" }).notNull().default(false),
    /** What was held, with its diff. Only the latest few runs keep it. */
    holds: text("holds", { mode: "json" }).$type<object[]>(),
    /** The book's revision afterwards. */
    draftRevision: integer("revision"),
    /** The cause of a setback, without the advice that `message` adds. */
    brief: text("brief"),
  },
  (table) => [
    index("rebuilds_by_phonebook").on(table.phonebookId),
    index("rebuilds_unfinished").on(table.startedAt).where(isNull(table.outcome)),
  ],
);

/** How far each of upkeep's chores has come. Nothing is lost without it: the chores start again. */
export const upkeepProgress = sqliteTable("upkeep_progress", {
  chore: text("chore").primaryKey(),
  /** Empty between rounds. */
  cursor: text("cursor").notNull(),
  dueAt: text("due_at").notNull(),
});
