import { and, eq, isNull, or, type SQL, sql } from "drizzle-orm";
import { NumberSet } from "../formats/numbers/index.ts";
import type { Database } from "../storage/database.ts";
import { blocks } from "../storage/schema/blocks.ts";
import { type Book, readOnce } from "./book.ts";

export function coversBook({ key }: Book): SQL | undefined {
  return or(isNull(blocks.phonebook), eq(blocks.phonebook, key));
}

const isInForce = (book: Book): SQL | undefined => and(coversBook(book), isNull(blocks.liftedAt));

/** The numbers that no release of this book may have. */
export function blockedNumbers(db: Database, book: Book): Promise<NumberSet> {
  return readOnce(book, "blocked", async () => {
    const rows = await db.select({ number: blocks.number }).from(blocks).where(isInForce(book));
    return new NumberSet(rows.map((row) => row.number));
  });
}

/** For a batch: that the book's blocks are still these. */
export function areBlocksAsRead(book: Book, { keys }: NumberSet): SQL {
  const inForce = sql`select distinct ${blocks.number} from ${blocks} where ${isInForce(book)} order by 1`;
  return sql`(select json_group_array(number) from (${inForce})) = ${JSON.stringify([...keys].sort())}`;
}
