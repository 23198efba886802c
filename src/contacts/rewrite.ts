import { type SQL, sql } from "drizzle-orm";
import type { Batch } from "../storage/batch.ts";
import { contactPieces, contacts } from "../storage/schema/contacts.ts";
import { linePieces } from "./pieces.ts";
import { CONTENT_KEYS, type ContactRow, type Content } from "./record.ts";

export interface Rewrite extends Content {
  /** The row as it is to be, but for its content. */
  row: Pick<ContactRow, "id" | (typeof OTHER_KEYS)[number]>;
}

const OTHER_KEYS = ["revision", "updatedAt", "importedFingerprint"] as const;

/** Rows and pieces travel in one list, as `[kind, id, …]`. This stores the pieces. */
export function insertPieces(rows: SQL): SQL {
  return sql`insert into ${contactPieces} (kind, contact_id, part, data)
    select value ->> 0, value ->> 1, value ->> 2, value ->> 3 from ${rows} where value ->> 0 != 'contact'`;
}

async function* rowsOf(rewrites: Iterable<Rewrite> | AsyncIterable<Rewrite>): AsyncGenerator<unknown[]> {
  for await (const { row, columns, lines } of rewrites) {
    yield ["contact", row.id, ...OTHER_KEYS.map((key) => row[key]), ...CONTENT_KEYS.map((key) => columns[key])];
    for (const { kind, part, data } of linePieces(row.id, lines)) yield [kind, row.id, part, data];
  }
}

/** Adds the statements that give many stored contacts new properties and lines. Photos and imported cards stay. */
export async function addRewrites(batch: Batch, rewrites: Iterable<Rewrite> | AsyncIterable<Rewrite>): Promise<void> {
  const rows = await batch.rows(rowsOf(rewrites));
  const settings = [...OTHER_KEYS, ...CONTENT_KEYS].map(
    (key, position) => `${contacts[key].name} = given.value ->> ${position + 2}`,
  );
  batch.add(
    sql`update ${contacts} set ${sql.raw(settings.join(", "))} from ${rows} as given
      where given.value ->> 0 = 'contact' and id = given.value ->> 1`,
    sql`delete from ${contactPieces} where kind = 'lines' and contact_id in (select value ->> 1 from ${rows})`,
    insertPieces(rows),
  );
}
