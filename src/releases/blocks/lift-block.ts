import { and, eq, inArray, isNull, type SQL, sql } from "drizzle-orm";
import type { BlockInput, Unblocked } from "../../api/blocks.ts";
import { Refusal } from "../../api/refusal.ts";
import { dialKey, isSpellingOf } from "../../formats/numbers/index.ts";
import { isLiveOn } from "../../formats/phonebook/pop.ts";
import { quote } from "../../formats/problem.ts";
import { warning } from "../../formats/warnings.ts";
import { type Book, dayIn, listBooks, withMemory } from "../../phonebooks/book.ts";
import { endsLike, readTypedNumber, STORED_DIGITS } from "../../phonebooks/draft/number-search.ts";
import { PACKED_POP, unpackPop } from "../../phonebooks/draft/pop-rows.ts";
import { Batch } from "../../storage/batch.ts";
import type { Context } from "../../storage/context.ts";
import { listOf } from "../../storage/database.ts";
import { blocks } from "../../storage/schema/blocks.ts";
import { phonebooks, pops } from "../../storage/schema/phonebooks.ts";
import { describeBlock, readBlocks, reportBlock, requireOneNumber } from "./blocks.ts";

/** The books whose drafts have the number in a live POP. */
async function booksWith({ db, now }: Context, books: Book[], number: string): Promise<Book[]> {
  const rows = await db
    .select({ bookId: pops.phonebookId, packed: PACKED_POP })
    .from(pops)
    .where(
      and(
        inArray(pops.phonebookId, listOf(books.map(({ id }) => id))),
        eq(pops.unlisted, false),
        endsLike(STORED_DIGITS, [number]),
      ),
    );
  const byBook = Map.groupBy(rows, ({ bookId }) => bookId);
  return books.filter((book) =>
    byBook
      .get(book.id)
      ?.map(({ packed }) => unpackPop(packed))
      .some((pop) => dialKey(pop) === number && isLiveOn(pop, dayIn(book, now))),
  );
}

/** Ends the number's blocks in the books with these keys, or all its blocks. Nothing is published. */
export async function liftBlock(
  context: Context,
  keys: string[] | null,
  input: Omit<BlockInput, "phonebooks">,
): Promise<Unblocked> {
  const { db, actor, now } = context;
  const typed = readTypedNumber(input.number, input.country);
  const all = await readBlocks(db, keys);
  const number =
    typed.key ??
    requireOneNumber(
      input.number,
      new Set(all.map((block) => block.number).filter((key) => isSpellingOf(typed.digits, key))),
    );
  const standing = all.filter((block) => block.number === number);
  const lifted = standing.filter(({ phonebook }) => !keys || phonebook !== null);
  if (number === undefined || standing.length === 0)
    throw new Refusal(
      404,
      "block-not-found",
      `${quote(input.number)} is not blocked${keys ? " there" : ""}. \`dialbook blocks\` lists the numbers that are.`,
    );
  const stillBlocked = `${number} is blocked in every phonebook, and only unblocking it in all of them ends that.`;
  if (lifted.length === 0) throw new Refusal(409, "still-blocked", stillBlocked);

  const isStillBlocked = lifted.length < standing.length;
  const scopes = lifted.map(({ phonebook }) => phonebook);
  const freed = scopes.every((key) => key !== null) ? scopes : null;
  const { items: books } = await listBooks(db, { limit: 2 ** 30 }, freed);
  const regaining = isStillBlocked ? [] : await booksWith(context, books, number);
  const isAmong = (some: Book[]): SQL => inArray(phonebooks.id, listOf(some.map(({ id }) => id)));
  const hasNumber = sql`exists (select 1 from ${pops} where ${pops.phonebookId} = ${phonebooks.id} and ${endsLike(STORED_DIGITS, [number])})`;
  await Batch.run(db, (batch) => {
    const areLifted = and(inArray(blocks.id, listOf(lifted.map(({ id }) => id))), isNull(blocks.liftedAt));
    batch.require(sql`(select count(*) from ${blocks} where ${areLifted}) = ${lifted.length}`);
    batch.add(
      db.update(blocks).set({ liftedBy: actor.name, liftedAt: now.toISOString() }).where(areLifted),
      db
        .update(phonebooks)
        .set({ rebuildMemory: withMemory("settled", null) })
        .where(and(isAmong(books), hasNumber)),
      db.update(phonebooks).set({ hasUnpublishedChanges: true }).where(isAmong(regaining)),
      ...reportBlock(context, "unblock", freed, { number }),
    );
  });
  const warnings = isStillBlocked ? [warning("still-blocked", stillBlocked)] : [];
  return { number, lifted: lifted.map(describeBlock), phonebooks: regaining.map(({ name }) => name), warnings };
}
