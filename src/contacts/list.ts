import type { ContactQuery, ListedContact } from "../api/contacts.ts";
import type { Page } from "../api/page.ts";
import type { Database } from "../storage/database.ts";
import { contacts } from "../storage/schema/contacts.ts";
import { readPage } from "./pages.ts";
import { toListedContact } from "./record.ts";
import { matching } from "./search.ts";

export async function listContacts(
  db: Database,
  { q, ...page }: ContactQuery,
): Promise<Page<ListedContact> & { total: number }> {
  const where = matching(q);
  const [{ items, next }, total] = await Promise.all([
    readPage(db, { where, ...page }, contacts.propertiesSize),
    db.$count(contacts, where),
  ]);
  return { items: items.map(toListedContact), next, total };
}
