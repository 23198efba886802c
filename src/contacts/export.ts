import { and, eq, type SQL } from "drizzle-orm";
import type { ExportQuery } from "../api/contacts.ts";
import { invalidField } from "../api/refusal.ts";
import { zipCards } from "../formats/address-book/card-files.ts";
import { MAX_ZIPPED_FILES } from "../formats/address-book/stored-zip.ts";
import { writeContactTable } from "../formats/address-book/write-table.ts";
import { type Contact, displayNameOf } from "../formats/vcard/contact.ts";
import { type WriteOptions, writeVcard } from "../formats/vcard/write.ts";
import type { Database } from "../storage/database.ts";
import { contacts } from "../storage/schema/contacts.ts";
import { loadPages } from "./pages.ts";
import { requireContact } from "./read.ts";
import { type ContactRow, exportedUid } from "./record.ts";
import { matching } from "./search.ts";

export function cardOf(contact: Contact, ids: Pick<ContactRow, "id" | "uid">, options: WriteOptions): string {
  return writeVcard({ ...contact, uid: exportedUid(ids) }, { ...options, splitName: true });
}

async function* namedCards(
  db: Database,
  where: SQL | undefined,
  options: WriteOptions,
): AsyncGenerator<{ name: string; text: string }> {
  for await (const page of loadPages(db, where, true)) {
    for (const contact of page)
      yield { name: displayNameOf(contact.properties), text: cardOf(contact, contact.row, options) };
  }
}

/** The contacts that match, in pieces of one file. */
export async function* exportContacts(
  db: Database,
  { q, id, format, guard, ...options }: ExportQuery,
): AsyncGenerator<string | Uint8Array> {
  if (id) await requireContact(db, id);
  const where = and(matching(q), id ? eq(contacts.id, id) : undefined);
  if (format === "vcard") {
    for await (const page of loadPages(db, where, true))
      yield page.map((contact) => cardOf(contact, contact.row, options)).join("");
  } else if (format === "zip") {
    if ((await db.$count(contacts, where)) > MAX_ZIPPED_FILES)
      throw invalidField("q", `A zip holds at most ${MAX_ZIPPED_FILES} files. Export some of the contacts at a time.`);
    yield* zipCards(namedCards(db, where, options));
  } else {
    async function* readPages(): AsyncGenerator<Contact[]> {
      for await (const page of loadPages(db, where, false))
        yield options.mappedOnly ? page.map(({ properties }) => ({ properties })) : page;
    }
    yield* writeContactTable(readPages, format, guard);
  }
}
