import { isNull } from "drizzle-orm";
import { index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { phonebooks } from "./phonebooks.ts";

/** The draft's history: one row for each change to its POPs or regions. WITHOUT ROWID. */
export const changes = sqliteTable(
  "changes",
  {
    phonebookId: integer("phonebook_id")
      .notNull()
      .references(() => phonebooks.id, { onDelete: "cascade" }),
    /** The book's revision afterwards. */
    revision: integer("revision").notNull(),
    at: text("at").notNull(),
    actor: text("actor").notNull(),
    tokenId: text("token_id"),
    /** As in the audit log. */
    action: text("action").notNull(),
    /** The counts of POPs, and the first regions that came and went. */
    summary: text("summary", { mode: "json" }).$type<object>().notNull(),
    /** The version that was current once the change had been published, or null while it waits. */
    carriedBy: integer("carried_by"),
  },
  (table) => [
    primaryKey({ columns: [table.phonebookId, table.revision] }),
    index("changes_waiting").on(table.phonebookId, table.revision).where(isNull(table.carriedBy)),
  ],
);

/** What each change did. A row holds many entries, since D1 bills by the row. */
export const changeParts = sqliteTable(
  "change_parts",
  {
    phonebookId: integer("phonebook_id")
      .notNull()
      .references(() => phonebooks.id, { onDelete: "cascade" }),
    /**
     * `pops` has each POP as it was before and after, and `regions` the list before a name left it. `withdrawn` has the numbers
     * that a person took out of service or corrected away, and `restored` those that a person put back.
     */
    kind: text("kind", { enum: ["pops", "regions", "withdrawn", "restored"] }).notNull(),
    /** That of a row in `changes`, or 0 for what was decided before the history began. */
    revision: integer("revision").notNull(),
    part: integer("part").notNull(),
    entries: text("entries", { mode: "json" }).$type<unknown[]>().notNull(),
  },
  (table) => [primaryKey({ columns: [table.phonebookId, table.kind, table.revision, table.part] })],
);
