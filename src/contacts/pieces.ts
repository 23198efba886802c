import { Buffer } from "node:buffer";
import { and, between, eq, inArray, lte, sql } from "drizzle-orm";
import { concat } from "../formats/bytes.ts";
import type { Contact } from "../formats/vcard/contact.ts";
import { type Database, listOf } from "../storage/database.ts";
import { contactPieces } from "../storage/schema/contacts.ts";

type Piece = typeof contactPieces.$inferSelect;

/** 512 KiB in base64. A multiple of three, so that each piece decodes by itself. */
const PIECE_BYTES = 384 * 1024;
const PIECE_LENGTH = (PIECE_BYTES / 3) * 4;
/** Text can take three bytes for each of these. */
const TEXT_PIECE_LENGTH = PIECE_LENGTH / 4;
const PIECES_PER_QUERY = 8;

export function* photoPieces(contactId: string, photo: Contact["photo"]): Generator<Piece> {
  const base64 = photo?.PidTagAttachDataBinary ?? "";
  for (let part = 0; part * PIECE_LENGTH < base64.length; part++) {
    yield { contactId, kind: "photo", part, data: base64.slice(part * PIECE_LENGTH, (part + 1) * PIECE_LENGTH) };
  }
}

export function* originalPieces(contactId: string, source: Uint8Array): Generator<Piece> {
  const bytes = Buffer.from(source.buffer, source.byteOffset, source.length);
  for (let part = 0; part * PIECE_BYTES < bytes.length; part++) {
    yield {
      contactId,
      kind: "original",
      part,
      data: bytes.toString("base64", part * PIECE_BYTES, (part + 1) * PIECE_BYTES),
    };
  }
}

export function* linePieces(contactId: string, json: string): Generator<Piece> {
  for (let start = 0, part = 0; start < json.length; part++) {
    let data = json.slice(start, start + TEXT_PIECE_LENGTH);
    // Half of a surrogate pair would not survive being stored.
    if (!data.isWellFormed()) data = data.slice(0, -1);
    yield { contactId, kind: "lines", part, data };
    start += data.length;
  }
}

/** By contact, the JSON of its lines and its photo in base64. Without `withPhotos`, only the start of the photo. */
export async function readPieces(
  db: Database,
  contactIds: string[],
  withPhotos: boolean,
): Promise<Map<string, Partial<Record<Piece["kind"], string>>>> {
  const found = new Map<string, Partial<Record<Piece["kind"], string>>>();
  if (contactIds.length === 0) return found;
  const { contactId, kind, part } = contactPieces;
  const data = withPhotos
    ? contactPieces.data
    : sql<string>`iif(${kind} = 'lines', data, iif(${part} = 0, substr(data, 1, 12), ''))`;
  const pieces = await db
    .select({ contactId, kind, data })
    .from(contactPieces)
    .where(and(inArray(contactId, listOf(contactIds)), inArray(kind, ["lines", "photo"])))
    .orderBy(contactId, kind, part);
  for (const piece of pieces) {
    const own = found.get(piece.contactId) ?? {};
    own[piece.kind] = (own[piece.kind] ?? "") + piece.data;
    found.set(piece.contactId, own);
  }
  return found;
}

/** The cards as imported, by contact. `beforeLarge` is awaited before one of many pieces is read. */
export async function readOriginals(
  db: Database,
  contactIds: string[],
  beforeLarge: (bytes: number) => Promise<void>,
): Promise<Map<string, Uint8Array>> {
  const { contactId, kind, part, data } = contactPieces;
  const starts = await db
    .select({ contactId, part, data })
    .from(contactPieces)
    .where(and(inArray(contactId, listOf(contactIds)), eq(kind, "original"), lte(part, PIECES_PER_QUERY)))
    .orderBy(contactId, part);
  const originals = new Map<string, Uint8Array>();
  for (const [id, own] of Map.groupBy(starts, (piece) => piece.contactId)) {
    const isLarge = own.length > PIECES_PER_QUERY;
    if (isLarge) await beforeLarge(own.length * PIECE_BYTES);
    const pieces = isLarge
      ? await Array.fromAsync(readOriginal(db, id))
      : own.map((piece) => Buffer.from(piece.data, "base64"));
    const whole = concat(pieces);
    // A plain view, because a Buffer's `slice` does not copy.
    originals.set(id, new Uint8Array(whole.buffer, whole.byteOffset, whole.length));
  }
  return originals;
}

export async function* readOriginal(db: Database, contactId: string): AsyncGenerator<Uint8Array> {
  for (let first = 0; ; first += PIECES_PER_QUERY) {
    const parts = between(contactPieces.part, first, first + PIECES_PER_QUERY - 1);
    const pieces = await db
      .select({ data: contactPieces.data })
      .from(contactPieces)
      .where(and(eq(contactPieces.contactId, contactId), eq(contactPieces.kind, "original"), parts))
      .orderBy(contactPieces.part);
    for (const { data } of pieces) yield Buffer.from(data, "base64");
    if (pieces.length < PIECES_PER_QUERY) return;
  }
}
