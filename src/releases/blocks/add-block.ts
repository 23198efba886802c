import { and, gt, inArray, notInArray, sql } from "drizzle-orm";
import { warningsOfBook } from "../../api/block-everywhere.ts";
import type { BlockedBook, BlockInput, BlockResult } from "../../api/blocks.ts";
import { invalidField } from "../../api/refusal.ts";
import { dialKey, isWholeNumber } from "../../formats/numbers/index.ts";
import { fromPublishedText } from "../../formats/phonebook/encoding.ts";
import { quote } from "../../formats/problem.ts";
import { risksFirst, type Warning, warning } from "../../formats/warnings.ts";
import type { Book } from "../../phonebooks/book.ts";
import { readTypedNumber } from "../../phonebooks/draft/number-search.ts";
import { logError } from "../../platform/log.ts";
import { Batch, retryOnConflict } from "../../storage/batch.ts";
import type { Context } from "../../storage/context.ts";
import { listOf } from "../../storage/database.ts";
import { blocks } from "../../storage/schema/blocks.ts";
import { phonebooks } from "../../storage/schema/phonebooks.ts";
import { type FoundLine, servedLines } from "../served-lines.ts";
import { applyBlocks } from "./apply-blocks.ts";
import { isBlockOf, readBlocks, reportBlock, requireBooks, requireOneNumber } from "./blocks.ts";

const POPS_NAMED = 10;
/** What one request publishes, within the Free plan's 50 queries. The first book is taken whatever its size. */
const BOOKS_AT_ONCE = 2;
const POPS_AT_ONCE = 20_000;

type Request = Omit<BlockInput, "phonebooks"> & { note: string; dryRun: boolean };

/** A block that matches nothing would look like success, so the number must be served or be a whole one. */
async function findNumber(
  { db }: Context,
  books: Book[],
  { number: text, country }: Request,
): Promise<{ number: string; lines: FoundLine[] }> {
  const typed = readTypedNumber(text, country);
  const lines = await servedLines(db, books, [typed.digits], typed.isDialledBy);
  const number = typed.key ?? requireOneNumber(text, new Set(lines.map(({ entry }) => dialKey(entry))));
  if (number === undefined)
    throw invalidField(
      "country",
      `No phonebook serves ${quote(text)}, so its country is unknown. Write it with its area code and calling code, as in +1 206 555 0104.`,
    );
  if (lines.length === 0 && !isWholeNumber(number))
    throw invalidField(
      "number",
      `No phonebook serves ${quote(text)}, and it is not a whole number. Check its digits, and write it with its area code.`,
    );
  return { number, lines };
}

async function storeBlock(
  context: Context,
  books: Book[],
  serving: Book[],
  keys: string[] | null,
  details: { number: string; note: string },
): Promise<void> {
  const { db, actor, now } = context;
  const standing = (await readBlocks(db, keys)).filter(({ number }) => number === details.number);
  const scopes = (keys ?? [null]).filter((key) => !standing.some(({ phonebook }) => phonebook === key));
  // A book that has published since it was searched may have the number now.
  const clean = listOf(books.filter((book) => !serving.includes(book)).map(({ id, version }) => `${id} ${version}`));
  const mayServe = and(
    gt(phonebooks.version, 0),
    keys ? inArray(phonebooks.key, listOf(keys)) : undefined,
    notInArray(sql`${phonebooks.id} || ' ' || ${phonebooks.version}`, clean),
  );
  await Batch.run(db, (batch) => {
    batch.require(sql`(select count(*) from ${blocks} where ${isBlockOf(details.number, keys)}) = ${standing.length}`);
    batch.add(db.update(phonebooks).set({ awaitsBlock: true }).where(mayServe));
    if (scopes.length === 0) return;
    const by = { blockedBy: actor.name, blockedAt: now.toISOString() };
    batch.add(
      ...scopes.map((phonebook) => db.insert(blocks).values({ id: crypto.randomUUID(), phonebook, ...details, ...by })),
      ...reportBlock(context, "block", keys && scopes.filter((key) => key !== null), details),
    );
  });
}

function describeBook(book: Book, lines: FoundLine[]): BlockedBook {
  const own = lines.filter(({ phonebookId }) => phonebookId === book.id);
  const pops = own
    .slice(0, POPS_NAMED)
    .map(({ index, entry }) => ({ index, name: fromPublishedText(entry.name, book.encoding) }));
  return { name: book.name, pops, popCount: own.length, version: null };
}

/**
 * Blocks a number in the books with these keys, or in all. The first few that serve it get their release at once. The
 * caller asks for the others', and the cron trigger makes any that are left.
 */
export async function addBlock(context: Context, keys: string[] | null, request: Request): Promise<BlockResult> {
  const { note, dryRun } = request;
  const books = await requireBooks(context.db, keys);
  const { number, lines } = await findNumber(context, books, request);
  const serving = books.filter(({ id }) => lines.some(({ phonebookId }) => phonebookId === id));
  if (!dryRun) await retryOnConflict(() => storeBlock(context, books, serving, keys, { number, note }));

  const warnings: Warning[] = [];
  if (serving.length === 0)
    warnings.push(
      warning("not-served", `No phonebook${keys ? " that was named" : ""} serves ${number}. Check its digits.`),
    );
  const described: BlockedBook[] = [];
  let pops = 0;
  for (const [position, book] of serving.entries()) {
    const entry = describeBook(book, lines);
    described.push(entry);
    pops += book.popCount;
    if (position >= BOOKS_AT_ONCE || (position > 0 && pops > POPS_AT_ONCE)) continue;
    // The block stands whatever happens here, so a failure must not hide which books are left.
    const result = await applyBlocks(context, { ...book, awaitsBlock: true }, dryRun ? number : undefined).catch(
      (error: unknown) => logError("block-not-applied", error, { phonebook: book.name }),
    );
    if (!result) continue;
    if (!dryRun) entry.version = result.version;
    warnings.push(...warningsOfBook(book.name, result));
  }
  return { number, dryRun, phonebooks: described, warnings: risksFirst(warnings) };
}
