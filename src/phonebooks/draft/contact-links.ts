import { inArray } from "drizzle-orm";
import type { PopRow } from "../../formats/pop-list/index.ts";
import { quote } from "../../formats/problem.ts";
import { type Database, listOf } from "../../storage/database.ts";
import { contacts } from "../../storage/schema/contacts.ts";
import { placeOf, type Review } from "./review.ts";

const IDS_PER_QUERY = 10_000;

/** Those of the ids that belong to a stored contact. */
export async function existingContacts(db: Database, ids: readonly string[]): Promise<Set<string>> {
  const found = new Set<string>();
  for (let start = 0; start < ids.length; start += IDS_PER_QUERY) {
    const wanted = listOf(ids.slice(start, start + IDS_PER_QUERY));
    for (const { id } of await db.select({ id: contacts.id }).from(contacts).where(inArray(contacts.id, wanted)))
      found.add(id);
  }
  return found;
}

/** Contacts are not exported with POPs, so a list from another server names some that this one lacks. */
export async function unlinkMissingContacts(db: Database, rows: PopRow[], review: Review): Promise<void> {
  const known = await existingContacts(db, [...new Set(rows.flatMap((row) => row.contactId ?? []))]);
  for (const row of rows) {
    if (!row.contactId || known.has(row.contactId)) continue;
    const message = `There is no contact ${quote(row.contactId)}, so the link is left out.`;
    review.warn("missing-contact", message, { ...placeOf(row), field: "contactId" });
    row.contactId = undefined;
  }
}
