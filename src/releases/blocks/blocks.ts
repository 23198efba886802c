import { and, asc, eq, inArray, isNull, or, type SQL, type SQLWrapper } from "drizzle-orm";
import type { Block } from "../../api/blocks.ts";
import { Refusal } from "../../api/refusal.ts";
import { type Book, listBooks, noSuchBook } from "../../phonebooks/book.ts";
import { auditEntry, type Context } from "../../storage/context.ts";
import { type Database, listOf } from "../../storage/database.ts";
import { blocks } from "../../storage/schema/blocks.ts";
import { noticeEntry } from "../notice.ts";

export type StoredBlock = typeof blocks.$inferSelect;

/** Whether a block is in force, and covers one of these books if any are given. */
function isInForce(only: string[] | null): SQL | undefined {
  return and(
    isNull(blocks.liftedAt),
    only ? or(isNull(blocks.phonebook), inArray(blocks.phonebook, listOf(only))) : undefined,
  );
}

export function isBlockOf(number: string, only: string[] | null): SQL | undefined {
  return and(eq(blocks.number, number), isInForce(only));
}

export function readBlocks(db: Database, only: string[] | null): Promise<StoredBlock[]> {
  return db.select().from(blocks).where(isInForce(only)).orderBy(asc(blocks.number), asc(blocks.phonebook));
}

export function describeBlock({ number, phonebook, note, blockedBy, blockedAt }: StoredBlock): Block {
  return { number, phonebook, note, blockedBy, blockedAt };
}

/** The books with these keys, or all. A misspelt name would leave the number where it is, so that is refused. */
export async function requireBooks(db: Database, keys: string[] | null): Promise<Book[]> {
  const { items } = await listBooks(db, { limit: 2 ** 30 }, keys);
  const missing = keys?.find((key) => !items.some((book) => book.key === key));
  if (missing) throw noSuchBook(missing);
  return items;
}

/** For a number without a calling code: the one that it turned out to be. */
export function requireOneNumber(text: string, found: Set<string>): string | undefined {
  if (found.size <= 1) return [...found][0];
  throw new Refusal(
    422,
    "ambiguous-number",
    `${text} can be ${[...found].sort().join(" or ")}. Write it with its calling code.`,
  );
}

/** The audit entries and the notice. Each book that was named gets an entry, which a token that is limited to it can read. */
export function reportBlock(
  context: Context,
  verb: "block" | "unblock",
  keys: string[] | null,
  details: { number: string; note?: string },
): SQLWrapper[] {
  return [
    ...(keys ?? [undefined]).map((phonebook) => auditEntry(context, { action: `number.${verb}`, phonebook, details })),
    noticeEntry(context, `number.${verb}ed`, { ...details, phonebooks: keys, by: context.actor.name }),
  ];
}
