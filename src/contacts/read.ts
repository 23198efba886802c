import { and, eq, inArray } from "drizzle-orm";
import type { StoredContact } from "../api/contacts.ts";
import { Refusal, requireRevision } from "../api/refusal.ts";
import { quote } from "../formats/problem.ts";
import { type ImageType, imageTypeOf, photoOf } from "../formats/vcard/binary.ts";
import type { Database } from "../storage/database.ts";
import { contacts } from "../storage/schema/contacts.ts";
import { phonebooks, pops } from "../storage/schema/phonebooks.ts";
import { readOriginal } from "./pieces.ts";
import { type ContactRow, toListedContact } from "./record.ts";
import { type LoadedContact, loadContacts } from "./whole.ts";

const POPS_LISTED = 100;

export async function requireContact(db: Database, id: string): Promise<ContactRow> {
  const [row] = await db.select().from(contacts).where(eq(contacts.id, id));
  if (!row)
    throw new Refusal(
      404,
      "contact-not-found",
      `There is no contact ${quote(id)}. \`dialbook contacts list\` shows their IDs.`,
    );
  return row;
}

export async function requireCurrent(db: Database, id: string, ifMatch: string | undefined): Promise<ContactRow> {
  const row = await requireContact(db, id);
  requireRevision(ifMatch, row.revision, "The contact");
  return row;
}

export async function loadCurrent(db: Database, id: string, ifMatch?: string): Promise<LoadedContact> {
  const [contact] = await loadContacts(db, [await requireCurrent(db, id, ifMatch)]);
  return contact as LoadedContact;
}

/** The POPs of the contacts in `absorbed` are listed as its own. */
export async function withDetails(
  db: Database,
  { row, photo, lines }: LoadedContact,
  absorbed: string[] = [],
): Promise<StoredContact> {
  const linked = await db
    .select({ phonebook: phonebooks.name, index: pops.index, name: pops.name })
    .from(pops)
    .innerJoin(phonebooks, eq(phonebooks.id, pops.phonebookId))
    .where(and(inArray(pops.contactId, [row.id, ...absorbed]), eq(pops.unlisted, false)))
    .orderBy(phonebooks.key, pops.index)
    .limit(POPS_LISTED);
  return {
    ...toListedContact(row),
    photo: photoOf(photo?.PidTagAttachDataBinary ?? "") ?? null,
    lines: [...lines],
    pops: linked,
  };
}

export async function readContact(db: Database, id: string): Promise<StoredContact> {
  return withDetails(db, await loadCurrent(db, id));
}

export async function requirePhoto(
  db: Database,
  id: string,
): Promise<{ name: string; base64: string; type: ImageType }> {
  const { row, photo } = await loadCurrent(db, id);
  const { name } = toListedContact(row);
  const base64 = photo?.PidTagAttachDataBinary ?? "";
  const type = imageTypeOf(base64);
  if (!type) throw new Refusal(404, "photo-not-found", `${quote(name)} has no photo.`);
  return { name, base64, type };
}

export async function requireOriginal(
  db: Database,
  id: string,
): Promise<{ name: string; pieces: AsyncIterable<Uint8Array> }> {
  const { name, hasOriginal } = toListedContact(await requireContact(db, id));
  if (!hasOriginal)
    throw new Refusal(404, "original-not-found", `${quote(name)} was not imported, so it has no original card.`);
  return { name, pieces: readOriginal(db, id) };
}
