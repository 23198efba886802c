import { Buffer } from "node:buffer";
import { inArray, or, type SQL, sql } from "drizzle-orm";
import type { ContactImportReport } from "../api/contacts.ts";
import { AddressBookReader } from "../formats/address-book/read.ts";
import type { ReadOptions, VcardFile } from "../formats/vcard/read.ts";
import { Warnings } from "../formats/vcard/warnings.ts";
import { reconcile } from "../formats/vcard/whole/reconcile.ts";
import { Batch, retryOnConflict } from "../storage/batch.ts";
import { auditEntry, type Context } from "../storage/context.ts";
import { type Database, listOf } from "../storage/database.ts";
import { contacts } from "../storage/schema/contacts.ts";
import { asRewrites, newMembers } from "./import-groups.ts";
import { markPartialCopies } from "./import-partial.ts";
import { type CardKey, type KnownContact, planImport } from "./import-plan.ts";
import { addImportedCards } from "./import-rows.ts";
import { fingerprintOf, idIn, photoColumns, shortHash } from "./record.ts";
import { addRewrites } from "./rewrite.ts";

/** Characters of UIDs and fingerprints in one look-up. At three bytes each they fit in one of D1's values. */
const LOOKUP_SIZE = 600_000;
const SUPERSEDED = "A later card has the same UID, so this one was skipped.";
const PARTIAL =
  "This card was exported with only the mapped properties and then changed. It replaces its contact's whole card, further lines included.";

/** Differs after any change to any contact. Without it, two imports at once would both add a card that has no UID. */
const tableState: SQL<string> = sql`(select count(*) || ' ' || total(revision) || ' ' || ifnull(max(updated_at), '') from ${contacts})`;

/** Reads the files twice, to match and then to write, so that their contacts are never in memory together. */
export async function importContacts(
  context: Context,
  files: VcardFile[],
  { dryRun, encoding }: { dryRun: boolean } & ReadOptions,
): Promise<ContactImportReport> {
  const { db } = context;
  const cards = new AddressBookReader(files, { encoding });
  return retryOnConflict(async () => {
    const { state } = await db.get<{ state: string }>(sql`select ${tableState} as state`);
    const { keys, known } = await findMatches(db, cards);
    const asStored = new Set(
      known.flatMap(({ fingerprint, importedFingerprint }) => [fingerprint, importedFingerprint]),
    );
    await markPartialCopies(
      db,
      keys.filter(({ form, uidHash, fingerprint }) => form && (uidHash || !asStored.has(fingerprint))),
    );
    const { ids, writes, superseded } = planImport(keys, known);
    const repeats = new Warnings();
    for (const { file, line } of superseded) {
      repeats.file = file;
      repeats.add("same-uid", line, "UID", SUPERSEDED);
    }
    for (const [position, { stored }] of writes) {
      const key = keys[position];
      if (!stored || key?.form !== "mapped") continue;
      repeats.file = key.file;
      repeats.add("same-uid", key.line, "UID", PARTIAL);
    }
    const updated = [...writes.values()].filter(({ stored }) => stored).length;
    let members = 0;
    for await (const _ of newMembers(db, cards.groups, ids)) members++;
    const counts = { created: writes.size - updated, updated: updated + members, skipped: keys.length - writes.size };

    if (!dryRun && writes.size + members > 0) {
      await Batch.run(db, async (batch) => {
        batch.require(sql`${tableState} = ${state}`);
        await addImportedCards(context, batch, cards, writes);
        if (members > 0) await addRewrites(batch, asRewrites(context, newMembers(db, cards.groups, ids)));
        const names = files.slice(0, 20).flatMap(({ name }) => name?.slice(0, 200) ?? []);
        batch.add(auditEntry(context, { action: "contact.import", details: { ...counts, files: names } }));
      });
    }
    return { ...counts, ids, warnings: [...cards.warnings, ...repeats.toArray()], dryRun };
  });
}

/** Each card's key, and the stored contacts that share a UID or a fingerprint with any card. */
async function findMatches(
  db: Database,
  cards: AddressBookReader,
): Promise<{ keys: CardKey[]; known: KnownContact[] }> {
  const keys: CardKey[] = [];
  const known = new Map<string, KnownContact>();
  let wanted = { uids: [] as string[], fingerprints: [] as string[], size: 0 };
  const lookUp = async (): Promise<void> => {
    for (const contact of await readKnown(db, wanted.uids, wanted.fingerprints)) known.set(contact.id, contact);
    wanted = { uids: [], fingerprints: [], size: 0 };
  };
  for (const card of cards) {
    const { file, line, photo, dialect, isMappedExport } = card;
    const fingerprint = fingerprintOf(reconcile(card), photoColumns(photo).photoHash);
    // A copy, since a slice of a string keeps the whole card's text alive.
    const uid = card.uid && Buffer.from(card.uid).toString();
    const derivedFrom = uid ? idIn(uid) : undefined;
    const form = dialect ?? (isMappedExport ? "mapped" : undefined);
    keys.push({ file, line, uidHash: uid && shortHash(uid), fingerprint, derivedFrom, form });
    if (uid) wanted.uids.push(uid);
    wanted.fingerprints.push(fingerprint);
    wanted.size += (uid?.length ?? 0) + fingerprint.length;
    if (wanted.size > LOOKUP_SIZE) await lookUp();
  }
  if (wanted.size > 0) await lookUp();
  return { keys, known: [...known.values()] };
}

async function readKnown(db: Database, uids: string[], fingerprints: string[]): Promise<KnownContact[]> {
  const { id, uid, fingerprint, importedFingerprint } = contacts;
  const contents = listOf(fingerprints);
  const rows = await db
    .select({ id, uid, fingerprint, importedFingerprint })
    .from(contacts)
    .where(
      or(
        inArray(uid, listOf(uids)),
        inArray(id, listOf(uids.flatMap((own) => idIn(own) ?? []))),
        inArray(fingerprint, contents),
        inArray(importedFingerprint, contents),
      ),
    );
  return rows.map(({ uid, ...rest }) => ({ ...rest, uidHash: uid && shortHash(uid) }));
}
