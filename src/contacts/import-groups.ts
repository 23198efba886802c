// A group card may name members that are stored already, and not in its upload.

import { inArray, or, type SQL, sql } from "drizzle-orm";
import { addCategories, bareUid, type Groups, mailtosOf } from "../formats/vcard/groups.ts";
import { withRevision } from "../formats/vcard/whole/edit.ts";
import type { Context } from "../storage/context.ts";
import { type Database, listOf } from "../storage/database.ts";
import { contacts } from "../storage/schema/contacts.ts";
import { loadPages } from "./pages.ts";
import { contentOf } from "./record.ts";
import type { Rewrite } from "./rewrite.ts";
import type { LoadedContact } from "./whole.ts";

/** So that even the longest UIDs fit in one of D1's values. */
const MEMBERS_SIZE = 500_000;

function* conditionsFor(members: string[]): Generator<SQL | undefined> {
  for (let start = 0, end = 0; start < members.length; start = end) {
    for (let size = 0; end < members.length && size < MEMBERS_SIZE; end++) size += (members[end]?.length ?? 0) + 3;
    const wanted = listOf(members.slice(start, end));
    yield or(inArray(contacts.id, wanted), inArray(sql`replace(lower(${contacts.uid}), 'urn:uuid:', '')`, wanted));
  }
}

/** The stored members that gain a category, with it added. `inUpload` has the IDs of those that a card stands for. */
export async function* newMembers(
  db: Database,
  groups: Groups,
  inUpload: readonly string[],
): AsyncGenerator<LoadedContact> {
  const seen = new Set(groups.isEmpty ? [] : inUpload);
  // Addresses have no column of their own, so every contact is looked at.
  for (const where of groups.namesAddresses ? [undefined] : conditionsFor(groups.absent)) {
    for await (const page of loadPages(db, where, false)) {
      for (const contact of page) {
        const { id, uid } = contact.row;
        const names = groups.namesFor([id, bareUid(uid ?? id), ...mailtosOf(contact.lines)]);
        if (!seen.has(id) && addCategories(contact.properties, names)) yield contact;
        seen.add(id);
      }
    }
  }
}

export async function* asRewrites({ now }: Context, members: AsyncIterable<LoadedContact>): AsyncGenerator<Rewrite> {
  for await (const member of members) {
    const { row } = member;
    const revised = { ...row, revision: row.revision + 1, updatedAt: now.toISOString() };
    yield { row: revised, ...contentOf(withRevision(member, now), row.photoHash) };
  }
}
