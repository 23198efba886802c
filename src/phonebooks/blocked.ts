import { and, eq, isNull, or, type SQL, sql } from "drizzle-orm";
import { NumberSet } from "../formats/numbers/index.ts";
import { isLiveOn } from "../formats/phonebook/pop.ts";
import type { Context } from "../storage/context.ts";
import type { Database } from "../storage/database.ts";
import { blocks } from "../storage/schema/blocks.ts";
import { type Book, dayIn, readOnce } from "./book.ts";
import type { DraftPop } from "./draft/pop-rows.ts";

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

/** Tells whether callers could dial a POP, if it were published today. */
export async function dialableTest({ db, now }: Context, book: Book): Promise<(pop: DraftPop) => boolean> {
  const [today, blocked] = [dayIn(book, now), await blockedNumbers(db, book)];
  return (pop) => pop.signOn && !pop.unlisted && isLiveOn(pop, today) && !blocked.find(pop);
}
