import { integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { phonebooks } from "./phonebooks.ts";
import type { FeedMemory } from "./rebuilds.ts";

/** Those who supply a book's POPs. The row without a name only holds `feed` for the book's own `source_url`. */
export const sources = sqliteTable(
  "sources",
  {
    phonebookId: integer("phonebook_id")
      .notNull()
      .references(() => phonebooks.id, { onDelete: "cascade" }),
    /** In lower case. */
    name: text("name").notNull(),
    feedUrl: text("feed_url"),
    /** The import options that its list is read with. */
    reading: text("reading", { mode: "json" }).$type<object>().notNull().default({}),
    /** What rebuilds remember of the feed. */
    feed: text("feed", { mode: "json" }).$type<FeedMemory>(),
  },
  (table) => [primaryKey({ columns: [table.phonebookId, table.name] })],
);
