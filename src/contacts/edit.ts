import { eq, inArray, or, sql } from "drizzle-orm";
import type { PropertyChanges } from "../api/contact-input.ts";
import type { ContactChanges, ContactInput, NewContact, StoredContact } from "../api/contacts.ts";
import { invalidField } from "../api/refusal.ts";
import type { Properties } from "../formats/vcard/contact.ts";
import { type WholeContact, withEchoes, withoutLines } from "../formats/vcard/whole/edit.ts";
import { Batch, retryOnConflict } from "../storage/batch.ts";
import { auditEntry, type Context } from "../storage/context.ts";
import type { Database } from "../storage/database.ts";
import { contacts } from "../storage/schema/contacts.ts";
import { phonebooks, pops, SOURCES_CONTACT } from "../storage/schema/phonebooks.ts";
import { loadCurrent, requireCurrent } from "./read.ts";
import type { ContactRow } from "./record.ts";
import { auditDetails, requireUnchanged, save } from "./save.ts";

export function createContact(
  context: Context,
  { uid, properties, photo, lines = [] }: NewContact,
): Promise<StoredContact> {
  return retryOnConflict(() => save(context, undefined, { uid, properties: withoutBlanks(properties), photo, lines }));
}

export function replaceContact(
  context: Context,
  id: string,
  input: ContactInput,
  ifMatch?: string,
): Promise<StoredContact> {
  return retryOnConflict(async () => {
    const before = await loadCurrent(context.db, id, ifMatch);
    return save(context, before, edited(before, input, input.properties));
  });
}

export function changeContact(
  context: Context,
  id: string,
  changes: ContactChanges,
  ifMatch?: string,
): Promise<StoredContact> {
  return retryOnConflict(async () => {
    const before = await loadCurrent(context.db, id, ifMatch);
    const { removeLines = [], properties = {} } = changes;
    const beyond = removeLines.find((number) => number > before.lines.length);
    if (beyond)
      throw invalidField("removeLines", `The card has ${before.lines.length} lines, and so no line ${beyond}.`);
    const rest = withoutLines(before, new Set(removeLines.map((number) => number - 1)));
    return save(
      context,
      before,
      edited(rest, changes, withNameCopies(before.properties, { ...rest.properties, ...properties }, properties)),
    );
  });
}

export async function deleteContact(context: Context, id: string, ifMatch?: string): Promise<void> {
  const { db } = context;
  await retryOnConflict(async () => {
    const row = await requireCurrent(db, id, ifMatch);
    await Batch.run(db, (batch) => {
      addRemoval(db, batch, row, null);
      batch.add(auditEntry(context, { action: "contact.delete", details: auditDetails(row) }));
    });
  });
}

/** Deletes a contact, and has the POPs that named it name its `successor`, or nobody. */
export function addRemoval(db: Database, batch: Batch, row: ContactRow, successor: string | null): void {
  const linked = eq(pops.contactId, row.id);
  const linkedBySource = eq(SOURCES_CONTACT, row.id);
  requireUnchanged(db, batch, row);
  // The revisions go up, since an edit made against the old ones must now fail.
  batch.add(
    db
      .update(phonebooks)
      .set({ revision: sql`${phonebooks.revision} + 1` })
      .where(inArray(phonebooks.id, db.select({ id: pops.phonebookId }).from(pops).where(or(linked, linkedBySource)))),
    db
      .update(pops)
      .set({ contactId: successor, revision: sql`${pops.revision} + 1` })
      .where(linked),
    db
      .update(pops)
      .set({
        overrides: sql`json_set(${pops.overrides}, '$.contactId', ${successor})`,
        revision: sql`${pops.revision} + 1`,
      })
      .where(linkedBySource),
    db.delete(contacts).where(eq(contacts.id, row.id)),
  );
}

function withoutBlanks(given: PropertyChanges): Properties {
  return Object.fromEntries(Object.entries(given).filter(([, value]) => typeof value === "number" || value?.length));
}

function edited(
  before: WholeContact,
  { uid = before.uid, photo = before.photo }: ContactChanges,
  properties: PropertyChanges,
): WholeContact {
  // A new photo gets a new line, since the old one's parameters may say how to crop it.
  const hasNewPhoto = photo?.PidTagAttachDataBinary !== before.photo?.PidTagAttachDataBinary;
  const lines = before.lines.filter((line) => !hasNewPhoto || line.properties?.[0] !== "photo");
  return { uid, photo, lines, properties: withEchoes(before, withoutBlanks(properties)) };
}

/** An import sets two copies of the display name, which follow it until they are edited themselves. */
function withNameCopies(before: Properties, after: PropertyChanges, named: PropertyChanges): PropertyChanges {
  const result = { ...after };
  for (const copy of ["PidTagNormalizedSubject", "PidTagConversationTopic"] as const) {
    if (before[copy] && before[copy] === before.PidTagDisplayName && !(copy in named))
      result[copy] = result.PidTagDisplayName;
  }
  return result;
}
