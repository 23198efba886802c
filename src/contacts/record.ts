import type { ListedContact } from "../api/contacts.ts";
import { type CardLine, type Contact, displayNameOf, type Filled, type Properties } from "../formats/vcard/contact.ts";
import { bareUid } from "../formats/vcard/groups.ts";
import { type Line, textOfLine } from "../formats/vcard/line.ts";
import { comparableText } from "../formats/vcard/whole/equality.ts";
import { reconcile } from "../formats/vcard/whole/reconcile.ts";
import { sha256 } from "../platform/sha256.ts";
import type { contacts } from "../storage/schema/contacts.ts";
import { searchColumns } from "./search.ts";

export type ContactRow = typeof contacts.$inferSelect;
export type PhotoColumns = Pick<ContactRow, "photoHash" | "photoSize">;

/** The columns that follow from a contact's properties and lines. */
export const CONTENT_KEYS = [
  "fingerprint",
  "propertiesSize",
  "linesSize",
  "sortName",
  "searchText",
  "searchDigits",
  "properties",
] as const;

export interface Content {
  columns: Pick<ContactRow, (typeof CONTENT_KEYS)[number]>;
  /** JSON: for each line, its text and then what it fills. */
  lines: string;
}

const ID = /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

export function shortHash(text: string): string {
  return sha256(text).slice(0, 32);
}

export function photoColumns(photo: Contact["photo"]): PhotoColumns {
  const base64 = photo?.PidTagAttachDataBinary;
  return { photoHash: base64 ? shortHash(base64) : null, photoSize: base64?.length ?? 0 };
}

/** Equal for a contact and its export. Fingerprints are stored: a change to how they are made must migrate them. */
export function fingerprintOf(lines: Line[], photoHash: string | null): string {
  return shortHash(comparableText(lines, photoHash, shortHash));
}

/** `fingerprint` spares working it out, for a caller that has it. */
export function contentOf(contact: Contact, photoHash: string | null, fingerprint?: string): Content {
  const reconciled = reconcile(contact);
  const lines = JSON.stringify(reconciled.map((line) => [textOfLine(line), ...line.fills]));
  const properties = JSON.stringify(contact.properties);
  const columns = {
    fingerprint: fingerprint ?? fingerprintOf(reconciled, photoHash),
    ...searchColumns(contact.properties, reconciled),
    propertiesSize: properties.length,
    linesSize: lines.length,
    properties,
  };
  return { columns, lines };
}

export function storedLines(json = "[]"): CardLine[] {
  return (JSON.parse(json) as [string, ...Filled[]][]).map(([text, ...properties]) => ({ text, properties }));
}

export function storedProperties(row: ContactRow): Properties {
  return JSON.parse(row.properties);
}

/** Every exported card has a UID, by which an import finds its contact again. */
export function exportedUid({ id, uid }: Pick<ContactRow, "id" | "uid">): string {
  return uid ?? `urn:uuid:${id}`;
}

/** The ID that this UID would have been derived from. */
export function idIn(uid: string): string | undefined {
  const bare = bareUid(uid);
  return ID.test(bare) ? bare : undefined;
}

export function toListedContact(row: ContactRow): ListedContact {
  const { id, uid, photoHash, importedFingerprint, revision, createdAt, updatedAt } = row;
  const properties = storedProperties(row);
  return {
    id,
    uid,
    name: displayNameOf(properties),
    properties,
    hasPhoto: photoHash !== null,
    hasOriginal: importedFingerprint !== null,
    revision,
    createdAt,
    updatedAt,
  };
}
