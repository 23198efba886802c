import { index, integer, sqliteTable, text } from "drizzle-orm/sqlite-core";

export const webhooks = sqliteTable("webhooks", {
  id: text("id").primaryKey(),
  url: text("url").notNull(),
  /** The signing key in base64. Unlike a token it cannot be stored as a hash, since every notice is signed with it. */
  secret: text("secret").notNull(),
  createdAt: text("created_at").notNull(),
  lastDelivery: text("last_delivery", { mode: "json" }).$type<{
    at: string;
    type: string;
    ok: boolean;
    status: number | null;
    message: string;
  }>(),
});

/** What each webhook has yet to be told. A row goes when it is delivered or given up. */
export const notices = sqliteTable(
  "notices",
  {
    id: integer("id").primaryKey(),
    webhookId: text("webhook_id")
      .notNull()
      .references(() => webhooks.id, { onDelete: "cascade" }),
    /** The same at every attempt, so that a receiver can drop repeats. */
    messageId: text("message_id").notNull(),
    type: text("type").notNull(),
    at: text("at").notNull(),
    data: text("data", { mode: "json" }).$type<Record<string, unknown>>().notNull(),
    attempts: integer("attempts").notNull(),
    dueAt: text("due_at").notNull(),
    /** Tells a sender which rows it took. */
    claim: text("claim"),
  },
  (table) => [index("notices_by_due").on(table.dueAt)],
);
