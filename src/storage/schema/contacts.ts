import { isNotNull, isNull } from "drizzle-orm";
import { index, integer, primaryKey, sqliteTable, text, uniqueIndex } from "drizzle-orm/sqlite-core";

export const contacts = sqliteTable(
  "contacts",
  {
    id: text("id").primaryKey(),
    uid: text("uid"),
    revision: integer("revision").notNull(),
    createdAt: text("created_at").notNull(),
    updatedAt: text("updated_at").notNull(),
    /** A hash of the lines and the photo, by which a card without a UID is recognised. */
    fingerprint: text("fingerprint").notNull(),
    /** The fingerprint at the last import, so that a contact edited since is still recognised. Null if made by hand. */
    importedFingerprint: text("imported_fingerprint"),
    photoHash: text("photo_hash"),
    /** The lengths of the photo's base64 and the properties' JSON, by which a page is sized before it is read. */
    photoSize: integer("photo_size").notNull(),
    propertiesSize: integer("properties_size").notNull(),
    sortName: text("sort_name").notNull(),
    searchText: text("search_text").notNull(),
    searchDigits: text("search_digits").notNull(),
    /** JSON of at most 512 KiB. It comes late, so that a search need not read past it. */
    properties: text("properties").notNull(),
    /** The length of the lines' JSON. Null for a row of release 0.1.0 that has not been given its lines yet. */
    linesSize: integer("lines_size"),
  },
  (table) => [
    uniqueIndex("contacts_by_uid").on(table.uid).where(isNotNull(table.uid)),
    index("contacts_by_name").on(table.sortName, table.id),
    index("contacts_without_lines").on(table.id).where(isNull(table.linesSize)),
  ],
);

/** A contact's lines (JSON), photo and card as imported (base64), in pieces: whole, they could pass D1's 2 MB for a row. */
export const contactPieces = sqliteTable(
  "contact_pieces",
  {
    contactId: text("contact_id")
      .notNull()
      .references(() => contacts.id, { onDelete: "cascade" }),
    kind: text("kind", { enum: ["photo", "original", "lines"] }).notNull(),
    part: integer("part").notNull(),
    data: text("data").notNull(),
  },
  (table) => [primaryKey({ columns: [table.contactId, table.kind, table.part] })],
);
