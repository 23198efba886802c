import { CardWriter } from "./card-writer.ts";
import type { Contact } from "./contact.ts";
import { cleanText, escapeText } from "./escapes.ts";
import { foldLine } from "./fold.ts";
import { FORMS } from "./forms/index.ts";
import type { Line } from "./line.ts";
import { MAILER } from "./map-card.ts";
import { MAPPING } from "./mapping.ts";
import { withPhotoData } from "./whole/attachments.ts";
import { withNameParts } from "./whole/name-parts.ts";
import { reconcile } from "./whole/reconcile.ts";
import { toVersion3, toVersion4 } from "./whole/versions.ts";

export interface WriteOptions {
  /** Adds the CHARSET that Outlook needs to read UTF-8, and that vCard 3.0 does not allow. */
  outlook?: boolean;
  /** 3.0 unless given. */
  version?: "3.0" | "4.0";
  /** Writes only what MS-OXVCARD maps, as for a contact without `lines`. */
  mappedOnly?: boolean;
  /** Gives a whole card whose N is empty one made from its display name. */
  splitName?: boolean;
}

const EXPORTED = MAPPING.filter((row) => !row.importOnly);

/** The card that MS-OXVCARD makes of a contact's properties and photo. */
export function mappedLines(contact: Contact): Line[] {
  const card = new CardWriter(contact);
  for (const row of EXPORTED) FORMS[row.form].write?.(card, row);
  return card.lines;
}

function wholeLines(contact: Contact, splitName: boolean): Line[] {
  const lines = withPhotoData(reconcile(contact), contact.photo);
  return splitName ? withNameParts(lines) : lines;
}

/** One vCard, to be saved as UTF-8. Cards are joined with nothing between them. */
export function writeVcard(contact: Contact, options: WriteOptions = {}): string {
  const { outlook = false, version = "3.0", mappedOnly = false, splitName = false } = options;
  const isMapped = mappedOnly || !contact.lines;
  const lines = isMapped ? mappedLines(contact) : wholeLines(contact, splitName);
  let text = `BEGIN:VCARD\r\nVERSION:${version}\r\nPRODID:-//Dialbook//Dialbook//EN\r\n`;
  if (isMapped) text += `MAILER:${MAILER}\r\n`;
  const uid = cleanText(contact.uid ?? "").trim();
  if (uid) text += foldLine(lines.find(isUid)?.head.text ?? "UID", escapeText(uid), outlook);
  for (const line of version === "4.0" ? toVersion4(lines) : toVersion3(lines))
    if (!isUid(line)) text += foldLine(line.head.text, line.value, outlook);
  return `${text}END:VCARD\r\n`;
}

function isUid({ fills }: Line): boolean {
  return fills[0] === "uid";
}
