import type { ListedContact } from "../api/contacts.ts";
import { type Contact, displayNameOf, type Properties } from "../formats/vcard/contact.ts";
import { writeVcard } from "../formats/vcard/write.ts";
import { sha256 } from "../platform/sha256.ts";
import type { contacts } from "../storage/schema/contacts.ts";
import { searchColumns } from "./search.ts";

export type ContactRow = typeof contacts.$inferSelect;
export type PhotoColumns = Pick<ContactRow, "photoHash" | "photoSize">;
type ContentColumns = Omit<
  ContactRow,
  "id" | "uid" | "revision" | "createdAt" | "updatedAt" | "fingerprint" | "importedFingerprint" | keyof PhotoColumns
>;

export function shortHash(text: string): string {
  return sha256(text).slice(0, 32);
}

export function photoColumns(photo: Contact["photo"]): PhotoColumns {
  const base64 = photo?.PidTagAttachDataBinary;
  return { photoHash: base64 ? shortHash(base64) : null, photoSize: base64?.length ?? 0 };
}

export function contentColumns(properties: Properties): ContentColumns {
  const json = JSON.stringify(properties);
  return { ...searchColumns(properties), propertiesSize: json.length, properties: json };
}

/**
 * Taken from the export, so that a contact made by hand equals its own card imported again, although an import fills
 * in names and closes gaps between slots. Fingerprints are stored: a change to the writer must keep or migrate them.
 */
export function fingerprintOf(properties: Properties, { photoHash }: PhotoColumns): string {
  return shortHash(writeVcard({ properties }) + (photoHash ?? ""));
}

export function storedProperties(row: ContactRow): Properties {
  return JSON.parse(row.properties);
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
