import { sqliteTable, text } from "drizzle-orm/sqlite-core";

/** Numbers that no release may have. A block that is lifted stays, for the number's history. */
export const blocks = sqliteTable("blocks", {
  id: text("id").primaryKey(),
  /** As `dialKey` gives it. */
  number: text("number").notNull(),
  /** A name in lower case, so that the block outlives its book. Null for every book. */
  phonebook: text("phonebook"),
  note: text("note").notNull(),
  blockedBy: text("blocked_by").notNull(),
  blockedAt: text("blocked_at").notNull(),
  liftedBy: text("lifted_by"),
  liftedAt: text("lifted_at"),
});
