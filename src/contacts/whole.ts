import type { WholeContact } from "../formats/vcard/whole/edit.ts";
import type { Database } from "../storage/database.ts";
import { readPieces } from "./pieces.ts";
import { type ContactRow, storedLines, storedProperties } from "./record.ts";

/** A row with all that is kept beside it, but for the card as imported. */
export interface LoadedContact extends WholeContact {
  row: ContactRow;
  uid: string | null;
}

/** One query for all the rows. Without `withPhotos`, a photo is only its first bytes, which tell its type. */
export async function loadContacts(db: Database, rows: ContactRow[], withPhotos = true): Promise<LoadedContact[]> {
  const pieces = await readPieces(
    db,
    rows.map(({ id }) => id),
    withPhotos,
  );
  return rows.map((row) => {
    const { lines, photo } = pieces.get(row.id) ?? {};
    return {
      row,
      uid: row.uid,
      properties: storedProperties(row),
      photo: photo ? { PidTagAttachDataBinary: photo } : null,
      lines: storedLines(lines),
    };
  });
}
