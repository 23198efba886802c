import { isNotNull, sql } from "drizzle-orm";
import { index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { contacts } from "./contacts.ts";

/** What a rebuild keeps of a book for the next. */
export interface RebuildMemory {
  /**
   * On the day `from`, this revision of the draft published as the current release does. Until `datesChangeOn`, only
   * the changes that are waiting can make a difference.
   */
  settled?: { revision: number; from: string };
  /** The extra run that a passing failure earned, and how many it has had. */
  retry?: { at: string; count: number };
}

export const phonebooks = sqliteTable("phonebooks", {
  /** Random, so that one batch can create a book and fill it. */
  id: integer("id").primaryKey(),
  /** The name in lower case: clients ask in any case. */
  key: text("key").notNull().unique(),
  name: text("name").notNull(),
  createdAt: text("created_at").notNull(),
  description: text("description").notNull(),
  encoding: text("encoding").notNull(),
  compression: text("compression").notNull(),
  paused: integer("paused", { mode: "boolean" }).notNull(),
  schedule: text("schedule"),
  timeZone: text("time_zone").notNull(),
  sourceUrl: text("source_url"),
  maxRemovedPercent: integer("max_removed_percent").notNull(),
  /** Rises with every change to the draft or the settings. */
  revision: integer("revision").notNull(),
  regions: text("regions", { mode: "json" }).$type<string[]>().notNull(),
  /** Without the unlisted ones. */
  popCount: integer("pop_count").notNull(),
  /** New POPs are numbered on from here, so that none takes a removed one's index. */
  lastIndex: integer("last_index").notNull(),
  hasUnpublishedChanges: integer("has_unpublished_changes", { mode: "boolean" }).notNull(),
  /** The current release, or 0 before the first. */
  version: integer("version").notNull(),
  /** Releases below an adoption share their numbers with the old server's, so they get no deltas. */
  firstDeltaBase: integer("first_delta_base").notNull(),
  /** Set by a rollback and cleared by a manual publish; automatic publishing waits in between. */
  isRolledBack: integer("is_rolled_back", { mode: "boolean" }).notNull(),
  /** When the schedule is due. It stays until a trigger takes the run, so a missed one is made up. */
  nextRebuildAt: text("next_rebuild_at"),
  /** Whether POPs without a named source keep overrides, as those of a named one always do. */
  sourceOverrides: integer("source_overrides", { mode: "boolean" }).notNull().default(false),
  rebuildMemory: text("rebuild_memory", { mode: "json" }).$type<RebuildMemory>(),
  unlistedCount: integer("unlisted_count").notNull().default(0),
  /** False for a book that was stored before drafts had a history, until `startHistory` has seen to it. */
  hasHistory: integer("has_history", { mode: "boolean" }).notNull().default(false),
  /** The first day since the draft was last published on which a valid date starts or ends a POP. */
  datesChangeOn: text("dates_change_on"),
  /** Set with a block of a number that the book may serve, and cleared by its next release. */
  awaitsBlock: integer("awaits_block", { mode: "boolean" }).notNull().default(false),
});

/** The contact that a POP's source names behind an override. A query must spell it just so to use the index. */
export const SOURCES_CONTACT = sql`overrides ->> 'contactId'`;

/** The draft. Its migration adds WITHOUT ROWID, which halves the rows that D1 writes and bills. */
export const pops = sqliteTable(
  "pops",
  {
    phonebookId: integer("phonebook_id")
      .notNull()
      .references(() => phonebooks.id, { onDelete: "cascade" }),
    index: integer("pop_index").notNull(),
    country: integer("country").notNull(),
    region: text("region").notNull(),
    name: text("name").notNull(),
    areaCode: text("area_code").notNull(),
    accessNumber: text("access_number").notNull(),
    minSpeed: integer("min_speed").notNull(),
    maxSpeed: integer("max_speed").notNull(),
    reserved: integer("reserved").notNull(),
    flags: integer("flags").notNull(),
    dialupEntry: text("dialup_entry").notNull(),
    inService: integer("in_service", { mode: "boolean" }).notNull(),
    validFrom: text("valid_from"),
    validUntil: text("valid_until"),
    contactId: text("contact_id").references(() => contacts.id, { onDelete: "set null" }),
    /** The name spelled in ASCII where that differs, since SQLite folds neither accents nor their case. */
    searchName: text("search_name"),
    /** Rises with every change to this POP, and starts from the book's revision, so that it never repeats. */
    revision: integer("revision").notNull(),
    /** The name of a row in `sources`, or null for none. */
    source: text("source"),
    /** For each field that an administrator overrode, the source's value. The field's column has the one in force. */
    overrides: text("overrides", { mode: "json" }).$type<object>(),
    /** Set on a POP that is gone, and is kept only so that its overrides apply if it is listed again. */
    unlisted: integer("unlisted", { mode: "boolean" }).notNull().default(false),
  },
  (table) => [
    primaryKey({ columns: [table.phonebookId, table.index] }),
    index("pops_by_contact").on(table.contactId).where(isNotNull(table.contactId)),
    index("pops_by_sources_contact").on(SOURCES_CONTACT).where(isNotNull(SOURCES_CONTACT)),
  ],
);
