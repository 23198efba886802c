import { and, eq, exists, inArray, ne } from "drizzle-orm";
import type { StoredContact } from "../api/contacts.ts";
import { invalidField, Refusal } from "../api/refusal.ts";
import { quote } from "../formats/problem.ts";
import { displayNameOf, sizeOfLines, sizeOfProperties } from "../formats/vcard/contact.ts";
import { MAX_LINES_BYTES, MAX_LINES_IN_CARD, MAX_PROPERTIES_BYTES } from "../formats/vcard/limits.ts";
import { type WholeContact, withRevision } from "../formats/vcard/whole/edit.ts";
import { Batch } from "../storage/batch.ts";
import { auditEntry, type Context } from "../storage/context.ts";
import type { Database } from "../storage/database.ts";
import { contactPieces, contacts } from "../storage/schema/contacts.ts";
import { linePieces, photoPieces } from "./pieces.ts";
import { withDetails } from "./read.ts";
import { type ContactRow, contentOf, photoColumns, storedLines, storedProperties } from "./record.ts";
import type { LoadedContact } from "./whole.ts";

/** A contact as it is about to be stored. */
export interface Revision extends LoadedContact {
  linesJson: string;
}

/** BEGIN, VERSION, PRODID, UID, N and END, which an export may add. */
const FRAME_LINES = 6;

export function requireUnchanged(db: Database, batch: Batch, { id, revision }: ContactRow): void {
  batch.require(
    exists(
      db
        .select({ id: contacts.id })
        .from(contacts)
        .where(and(eq(contacts.id, id), eq(contacts.revision, revision))),
    ),
  );
}

export function auditDetails(row: ContactRow): Record<string, unknown> {
  return { id: row.id, name: displayNameOf(storedProperties(row)).slice(0, 200).toWellFormed() };
}

function changedNames(before: LoadedContact, after: LoadedContact): string[] {
  const [old, now] = [before, after].map(
    ({ properties, row }) => ({ ...properties, uid: row.uid, photo: row.photoHash }) as Record<string, unknown>,
  );
  const names = Object.keys({ ...old, ...now }).filter(
    (name) => JSON.stringify(old?.[name]) !== JSON.stringify(now?.[name]),
  );
  const [oldTexts, newTexts] = [before, after].map(({ lines }) => lines.map(({ text }) => text).join("\n"));
  return names.length === 0 && oldTexts !== newTexts ? ["lines"] : names;
}

/** Refuses a contact that is empty or past a limit. */
export function nextRevision({ now }: Context, before: LoadedContact | undefined, contact: WholeContact): Revision {
  const { properties, photo = null } = contact;
  if (sizeOfProperties(properties) > MAX_PROPERTIES_BYTES)
    throw invalidField("properties", `A contact holds at most ${MAX_PROPERTIES_BYTES / 1024} KiB of text.`);
  const { photoHash, photoSize } = photoColumns(photo);
  if (!photoHash && Object.keys(properties).length === 0)
    throw invalidField("properties", "A contact needs at least one property, such as PidTagDisplayName.");
  const { columns, lines: linesJson } = contentOf(contact, photoHash);
  const lines = storedLines(linesJson);
  const further = lines.filter((line) => !line.properties?.length);
  // One that is past a limit already may still be edited, as long as it does not grow by more than its REV.
  const mostLines = Math.max(MAX_LINES_IN_CARD - FRAME_LINES, (before?.lines.length ?? 0) + 1);
  if (lines.length > mostLines || sizeOfLines(further) > MAX_LINES_BYTES)
    throw invalidField(
      "lines",
      `A contact holds at most ${MAX_LINES_IN_CARD} lines, and ${MAX_LINES_BYTES / 2 ** 20} MiB in those that fill no property.`,
    );
  const row: ContactRow = {
    id: before?.row.id ?? crypto.randomUUID(),
    uid: contact.uid || null,
    revision: (before?.row.revision ?? 0) + 1,
    createdAt: before?.row.createdAt ?? now.toISOString(),
    updatedAt: now.toISOString(),
    importedFingerprint: before?.row.importedFingerprint ?? null,
    photoHash,
    photoSize,
    ...columns,
  };
  return { row, uid: row.uid, properties, photo, lines, linesJson };
}

export function addSave(
  db: Database,
  batch: Batch,
  before: ContactRow | undefined,
  { row, photo, linesJson }: Revision,
): void {
  const { id, ...columns } = row;
  const hasNewPhoto = row.photoHash !== (before?.photoHash ?? null);
  if (before) {
    requireUnchanged(db, batch, before);
    const isReplaced = inArray(contactPieces.kind, hasNewPhoto ? ["lines", "photo"] : ["lines"]);
    batch.add(
      db.update(contacts).set(columns).where(eq(contacts.id, id)),
      db.delete(contactPieces).where(and(eq(contactPieces.contactId, id), isReplaced)),
    );
  } else batch.add(db.insert(contacts).values(row));
  for (const piece of [...linePieces(id, linesJson), ...photoPieces(id, hasNewPhoto ? photo : null)])
    batch.add(db.insert(contactPieces).values(piece));
}

/** Writes a new contact, or the next revision of `before`. An edit that changes nothing writes nothing. */
export async function save(
  context: Context,
  before: LoadedContact | undefined,
  contact: WholeContact,
): Promise<StoredContact> {
  const { db, now } = context;
  let next = nextRevision(context, before, contact);
  const changed = before && changedNames(before, next);
  if (before && changed?.length === 0) return withDetails(db, before);
  const setsOwnTime = changed?.includes("PidTagLastModificationTime") && contact.properties.PidTagLastModificationTime;
  if (before) next = nextRevision(context, before, withRevision(next, setsOwnTime ? new Date(setsOwnTime) : now));
  await requireFreeUid(db, next.row);
  await Batch.run(db, (batch) => {
    addSave(db, batch, before?.row, next);
    batch.add(
      auditEntry(context, {
        action: before ? "contact.edit" : "contact.create",
        details: { ...auditDetails(next.row), changed },
      }),
    );
  });
  return withDetails(db, next);
}

async function requireFreeUid(db: Database, { id, uid }: ContactRow): Promise<void> {
  if (uid === null) return;
  const [other] = await db
    .select({ id: contacts.id })
    .from(contacts)
    .where(and(eq(contacts.uid, uid), ne(contacts.id, id)));
  if (other)
    throw new Refusal(409, "uid-taken", `Contact ${other.id} already has the UID ${quote(uid)}. Edit that one.`);
}
