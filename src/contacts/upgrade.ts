// Release 0.1.0 stored a contact's properties and its card as imported, but no lines. SQL cannot read a card, so such
// rows, which a restored backup can bring at any time, get their lines when contacts are next asked for.

import { and, eq, inArray, isNull, type SQL, sql } from "drizzle-orm";
import type { Properties } from "../formats/vcard/contact.ts";
import type { MappedCard } from "../formats/vcard/map-card.ts";
import type { PropertyName } from "../formats/vcard/mapping.ts";
import { readAsFirstRelease } from "../formats/vcard/read.ts";
import { reconcile } from "../formats/vcard/whole/reconcile.ts";
import { Batch, retryOnConflict } from "../storage/batch.ts";
import type { Context } from "../storage/context.ts";
import { listOf } from "../storage/database.ts";
import { contactPieces, contacts } from "../storage/schema/contacts.ts";
import { LARGE_PAGE_ROWS, readPage } from "./pages.ts";
import { readOriginals } from "./pieces.ts";
import { contentOf, fingerprintOf, photoColumns } from "./record.ts";
import { addRewrites, type Rewrite } from "./rewrite.ts";
import { type LoadedContact, loadContacts } from "./whole.ts";

const ENCODINGS = [
  ...[1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258, 874].map((page) => `windows-${page}`),
  ...["shift_jis", "gb18030", "big5", "euc-kr", "euc-jp", "koi8-r", "koi8-u", "ibm866", "macintosh"],
  ...[2, 4, 5, 7, 13, 15].map((part) => `iso-8859-${part}`),
];
const lacksLines = isNull(contacts.linesSize);
const rowSize = sql`${contacts.propertiesSize} + (select total(length(data)) from ${contactPieces}
  where contact_id = ${sql.raw('"contacts"."id"')} and kind = 'original')`;

/** The encoding that the import was given is not stored. It is the one under which the card gives the stored texts. */
function readOriginal(source: Uint8Array, stored: Properties): MappedCard | undefined {
  const telling = (Object.keys(stored) as PropertyName[]).filter((name) => /[^\0-\x7f]/.test(String(stored[name])));
  const scoreOf = (card: MappedCard | undefined): number =>
    telling.filter((name) => String(card?.properties[name]) === String(stored[name])).length;
  let best = readAsFirstRelease(source);
  for (const encoding of ENCODINGS) {
    if (scoreOf(best) === telling.length) break;
    const card = readAsFirstRelease(source, encoding);
    if (scoreOf(card) > scoreOf(best)) best = card;
  }
  return best;
}

/** The stored properties win over the card's lines, so every edit holds. */
function upgraded(contact: LoadedContact, source: Uint8Array | undefined): Rewrite {
  const { row, properties } = contact;
  const card = source && readOriginal(source, properties);
  const cardsPhoto = photoColumns(card?.photo).photoHash;
  const lines = card?.lines.filter((line) => line.properties?.[0] !== "photo" || cardsPhoto === row.photoHash) ?? [];
  const importedFingerprint = card ? fingerprintOf(reconcile(card), cardsPhoto) : row.importedFingerprint;
  return { row: { ...row, importedFingerprint }, ...contentOf({ ...contact, lines }, row.photoHash) };
}

/** Whether more are left. */
async function upgradePage({ db, turn }: Context, where: SQL | undefined): Promise<boolean> {
  const { items, next } = await readPage(db, { where, limit: LARGE_PAGE_ROWS }, rowSize);
  if (items.length === 0) return false;
  const ids = items.map((row) => row.id);
  const loaded = await loadContacts(db, items, false);
  const originals = await readOriginals(db, ids, (bytes) => turn.takeForBytes(bytes));
  await Batch.run(db, async (batch) => {
    batch.require(
      sql`(select count(*) from ${contacts} where ${and(lacksLines, inArray(contacts.id, listOf(ids)))}) = ${ids.length}`,
    );
    await addRewrites(
      batch,
      loaded.values().map((contact) => upgraded(contact, originals.get(contact.row.id))),
    );
  });
  return next !== null;
}

/** Gives all contacts their lines, or one. Each page is stored by itself, so a request that is cut off is not wasted. */
export async function upgradeContacts(context: Context, id?: string): Promise<void> {
  const where = and(lacksLines, id === undefined ? undefined : eq(contacts.id, id));
  const [first] = await context.db.select({ id: contacts.id }).from(contacts).where(where).limit(1);
  for (let isLeft = first !== undefined; isLeft; ) isLeft = await retryOnConflict(() => upgradePage(context, where));
}
