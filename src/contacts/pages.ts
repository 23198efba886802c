import { Buffer } from "node:buffer";
import { and, inArray, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import { type Page, toPage } from "../api/page.ts";
import { type Database, listOf } from "../storage/database.ts";
import { contacts } from "../storage/schema/contacts.ts";
import type { ContactRow } from "./record.ts";
import { type LoadedContact, loadContacts } from "./whole.ts";

/** A page ends early at this size, so that a thousand long notes or large photos are never in memory together. */
const PAGE_SIZE = 3_000_000;
export const LARGE_PAGE_ROWS = 2000;

function cursorOf({ id, sortName }: Pick<ContactRow, "id" | "sortName">): string {
  return `${id}.${Buffer.from(sortName).toString("base64url")}`;
}

function after(cursor: string | undefined): SQL | undefined {
  if (!cursor) return undefined;
  const [id, name = ""] = cursor.split(".");
  return sql`(${contacts.sortName}, ${contacts.id}) > (${Buffer.from(name, "base64url").toString()}, ${id})`;
}

/** The contacts that meet the condition, by name. `rowSize` is how much the caller will hold for each. */
export async function readPage(
  db: Database,
  { where, cursor, limit }: { where: SQL | undefined; cursor?: string | undefined; limit: number },
  rowSize: SQLWrapper,
): Promise<Page<ContactRow>> {
  const candidates = await db
    .select({ id: contacts.id, sortName: contacts.sortName, size: sql<number>`${rowSize}` })
    .from(contacts)
    .where(and(where, after(cursor)))
    .orderBy(contacts.sortName, contacts.id)
    .limit(limit + 1);
  if (candidates.length === 0) return { items: [], next: null };
  let size = 0;
  const fitting = candidates.filter((row) => {
    size += row.size;
    return size - row.size < PAGE_SIZE;
  });
  const { items: chosen, next } = toPage(candidates, Math.min(limit, fitting.length), cursorOf);
  const ids = listOf(chosen.map(({ id }) => id));
  const items = await db
    .select()
    .from(contacts)
    .where(inArray(contacts.id, ids))
    .orderBy(contacts.sortName, contacts.id);
  return { items, next };
}

/** Every contact that meets the condition, with its lines, a page at a time. */
export async function* loadPages(
  db: Database,
  where: SQL | undefined,
  withPhotos: boolean,
): AsyncGenerator<LoadedContact[]> {
  const rowSize = sql`${contacts.propertiesSize} + ifnull(${contacts.linesSize}, 0) + ${withPhotos ? contacts.photoSize : 0}`;
  for (let cursor: string | null | undefined; cursor !== null; ) {
    const page: Page<ContactRow> = await readPage(db, { where, cursor, limit: LARGE_PAGE_ROWS }, rowSize);
    yield await loadContacts(db, page.items, withPhotos);
    cursor = page.next;
  }
}
