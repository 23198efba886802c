import { type SQL, sql } from "drizzle-orm";
import type { Card } from "../formats/vcard/read.ts";
import type { Batch } from "../storage/batch.ts";
import type { Context } from "../storage/context.ts";
import { contactPieces, contacts } from "../storage/schema/contacts.ts";
import type { Target } from "./import-plan.ts";
import { linePieces, originalPieces, photoPieces } from "./pieces.ts";
import { CONTENT_KEYS, contentOf, photoColumns } from "./record.ts";
import { insertPieces } from "./rewrite.ts";

const FROM_CARD = ["uid", "importedFingerprint", "photoHash", "photoSize", ...CONTENT_KEYS] as const;
const COLUMNS = FROM_CARD.map((key) => contacts[key].name);

/** Contacts and their pieces travel in one list, so that one reading of the cards gives both: `[kind, id, …]`. */
function* rowsOf(cards: Iterable<Card>, writes: Map<number, Target>): Generator<unknown[]> {
  let position = 0;
  for (const card of cards) {
    const target = writes.get(position++);
    if (!target) continue;
    const { id, fingerprint, keepsUid, stored } = target;
    // The card without a UID that the contact first came from must still find it.
    const importedFingerprint = (keepsUid && stored?.importedFingerprint) || fingerprint;
    const photo = photoColumns(card.photo);
    const { columns, lines } = contentOf(card, photo.photoHash, fingerprint);
    const row = { uid: keepsUid ? null : card.uid, importedFingerprint, ...photo, ...columns };
    yield ["contact", id, ...FROM_CARD.map((key) => row[key])];
    for (const pieces of [linePieces(id, lines), photoPieces(id, card.photo), originalPieces(id, card.source)]) {
      for (const { kind, part, data } of pieces) yield [kind, id, part, data];
    }
  }
}

function eachColumn(write: (column: string, position: number) => string): SQL {
  return sql.raw(COLUMNS.map(write).join(", "));
}

/** Adds the statements that store the cards at the positions in `writes`, each in place of what its contact held. */
export async function addImportedCards(
  { now }: Context,
  batch: Batch,
  cards: Iterable<Card>,
  writes: Map<number, Target>,
): Promise<void> {
  const replaced = await batch.rows([...writes.values()].flatMap(({ stored }) => stored?.id ?? []));
  const rows = await batch.rows(rowsOf(cards, writes));
  const at = now.toISOString();
  batch.add(
    sql`delete from ${contactPieces} where contact_id in ${replaced}`,
    sql`insert into ${contacts} (id, revision, created_at, updated_at, ${eachColumn((column) => column)})
      select value ->> 1, 1, ${at}, ${at}, ${eachColumn((_, position) => `value ->> ${position + 2}`)}
      from ${rows} where value ->> 0 = 'contact'
      on conflict (id) do update set revision = revision + 1, updated_at = excluded.updated_at,
        ${eachColumn((column) => (column === "uid" ? "uid = ifnull(excluded.uid, uid)" : `${column} = excluded.${column}`))}`,
    insertPieces(rows),
  );
}
