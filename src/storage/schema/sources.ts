import { integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { phonebooks } from "./phonebooks.ts";
import type { FeedMemory } from "./rebuilds.ts";

/** Those who supply a book's POPs. The row without a name is that of the other POPs, whose feed is the book's `source_url`. */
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
    /** For the nameless source: the titles of the lists that `reading` is for, or null if it is for the feed whatever that sends. */
    layout: text("layout"),
    /** Each as NAME: VALUE. The values are secrets. */
    headers: text("headers", { mode: "json" }).$type<string[]>().notNull().default([]),
    /** Hashes of the risks that do not hold its feed. Null for a feed from before lists had risks, whose next ones hold nothing. */
    knownRisks: text("known_risks", { mode: "json" }).$type<string[]>(),
    /** What rebuilds remember of the feed. */
    feed: text("feed", { mode: "json" }).$type<FeedMemory>(),
  },
  (table) => [primaryKey({ columns: [table.phonebookId, table.name] })],
);
