import { and, asc, count, eq, gt, inArray, isNotNull, isNull, or, type SQL, sql } from "drizzle-orm";
import { type Page, toPage } from "../../api/page.ts";
import type { PopQuery, StoredPop } from "../../api/pops.ts";
import { Refusal } from "../../api/refusal.ts";
import type { NumberSet } from "../../formats/numbers/index.ts";
import { findUnpublishable, spellForClients } from "../../formats/phonebook/encoding.ts";
import { FLAG_BITS, type FlagName } from "../../formats/phonebook/flags.ts";
import { isLiveOn } from "../../formats/phonebook/pop.ts";
import type { Context } from "../../storage/context.ts";
import { type Database, listOf } from "../../storage/database.ts";
import { pops } from "../../storage/schema/phonebooks.ts";
import { blockedNumbers } from "../blocked.ts";
import type { Book } from "../book.ts";
import { dayIn } from "../book.ts";
import { endsLike, numberIn, numberMatcher, SHORTEST_WHOLE_NUMBER, STORED_DIGITS, TAIL } from "./number-search.ts";
import { asListed, overriddenFields } from "./overrides.ts";
import { pagesWhere } from "./pages.ts";
import { type DraftPop, PACKED_POP, unpackPop } from "./pop-rows.ts";
import { RegionList } from "./region-list.ts";

function whyNotLive(pop: DraftPop, today: string, blocked: NumberSet): StoredPop["notLive"] {
  if (pop.unlisted) return "unlisted";
  if (blocked.find(pop)) return "blocked";
  if (!pop.inService) return "out-of-service";
  if (isLiveOn(pop, today)) return null;
  return (pop.validFrom ?? today) > today ? "not-yet-valid" : "expired";
}

/** Reads the book's blocks, and gives a function that describes any of its POPs. */
export async function popDescriber({ db, now }: Context, book: Book): Promise<(pop: DraftPop) => StoredPop> {
  const [today, blocked] = [dayIn(book, now), await blockedNumbers(db, book)];
  return (pop) => {
    const { unlisted: _, ...fields } = pop;
    const listed = asListed(pop);
    const overrides = overriddenFields(pop).map((field) => ({ field, value: pop[field], sourceValue: listed[field] }));
    return { ...fields, overrides, notLive: whyNotLive(pop, today, blocked) };
  };
}

async function selectPops(db: Database, where: SQL | undefined, limit: number): Promise<DraftPop[]> {
  const rows = await db.select({ packed: PACKED_POP }).from(pops).where(where).orderBy(asc(pops.index)).limit(limit);
  return rows.map((row) => unpackPop(row.packed));
}

export function isPop(book: Book, index: number): SQL | undefined {
  return and(eq(pops.phonebookId, book.id), eq(pops.index, index));
}

/** The POP at this index, even if it is unlisted. */
export async function findPop(db: Database, book: Book, index: number): Promise<DraftPop | undefined> {
  return (await selectPops(db, isPop(book, index), 1))[0];
}

export async function requirePop(db: Database, book: Book, index: number): Promise<DraftPop> {
  const pop = await findPop(db, book, index);
  if (!pop || pop.unlisted) throw new Refusal(404, "pop-not-found", `${book.name} has no POP ${index}.`);
  return pop;
}

function fold(text: string): string {
  return (findUnpublishable(text, "ascii") ? text : spellForClients(text, "ascii")).toLowerCase();
}

const MAX_CANDIDATES = 5000;

async function findByNumber(db: Database, book: Book, text: string): Promise<number[]> {
  const number = numberIn(text);
  if (number.length < SHORTEST_WHOLE_NUMBER) return [];
  const { index, country, areaCode, accessNumber } = pops;
  const candidates = await db
    .select({ index, country, areaCode, accessNumber })
    .from(pops)
    .where(and(eq(pops.phonebookId, book.id), sql`substr(${STORED_DIGITS}, ${-TAIL}) = ${number.slice(-TAIL)}`))
    // Those that share more of its digits first, since a carrier may end all its numbers alike.
    .orderBy(sql`instr(${STORED_DIGITS}, ${number.slice(-SHORTEST_WHOLE_NUMBER)}) = 0`)
    .limit(MAX_CANDIDATES);
  return candidates.filter(numberMatcher(text)).map((pop) => pop.index);
}

/** The listed POPs that dial any of these numbers. */
export async function popsDialling(db: Database, book: Book, numbers: NumberSet): Promise<DraftPop[]> {
  const endsAlike = endsLike(STORED_DIGITS, numbers.keys);
  const found: DraftPop[][] = [];
  for await (const page of pagesWhere(db, book, and(eq(pops.unlisted, false), endsAlike)))
    found.push(page.filter((pop) => numbers.find(pop)));
  return found.flat();
}

// instr rather than LIKE, which has wildcards and which D1 limits to 50 bytes.
async function matchesText(db: Database, book: Book, text: string): Promise<SQL | undefined> {
  const folded = fold(text);
  const regions = book.regions.filter((region) => fold(region).includes(folded));
  const digits = numberIn(text).replace("+", "");
  const dialling = await findByNumber(db, book, text);
  return or(
    sql`instr(lower(${pops.name} || char(10) || coalesce(${pops.searchName}, '') || char(10) || ${pops.dialupEntry} || char(10) || ${pops.accessNumber}), ${folded})`,
    sql`instr(${pops.dialupEntry}, ${text})`,
    inArray(pops.region, listOf(regions)),
    digits ? sql`instr(${STORED_DIGITS}, ${digits})` : undefined,
    dialling.length > 0 ? inArray(pops.index, listOf(dialling)) : undefined,
    /^\d{1,10}$/.test(text) ? eq(pops.index, Number(text)) : undefined,
  );
}

function offers(service: FlagName): SQL {
  const { mask, inverted } = FLAG_BITS[service];
  return sql`${pops.flags} & ${mask} = ${inverted ? 0 : mask}`;
}

export async function searchPops(
  context: Context,
  book: Book,
  query: PopQuery,
): Promise<Page<StoredPop> & { total: number }> {
  const {
    q,
    country,
    region,
    inService,
    service,
    contactId,
    source,
    overridden,
    unlisted = false,
    limit,
    cursor,
  } = query;
  const { db } = context;
  if (unlisted && book.unlistedCount === 0) return { items: [], next: null, total: 0 };
  const filter = and(
    q ? await matchesText(db, book, q) : undefined,
    country === undefined ? undefined : eq(pops.country, country),
    region === undefined
      ? undefined
      : eq(pops.region, new RegionList(book.regions, book.encoding).find(region) ?? region),
    inService === undefined ? undefined : eq(pops.inService, inService),
    service && offers(service),
    contactId === undefined ? undefined : eq(pops.contactId, contactId),
    source === undefined ? undefined : sql`${pops.source} is ${source || null}`,
    overridden === undefined ? undefined : (overridden ? isNotNull : isNull)(pops.overrides),
  );
  const matches = and(eq(pops.phonebookId, book.id), eq(pops.unlisted, unlisted), filter);
  const found = await selectPops(db, and(matches, gt(pops.index, Number(cursor ?? 0))), limit + 1);
  const [counted] = filter ? await db.select({ total: count() }).from(pops).where(matches) : [];
  const total = counted?.total ?? (unlisted ? book.unlistedCount : book.popCount);
  return { ...toPage(found.map(await popDescriber(context, book)), limit, (pop) => pop.index), total };
}
