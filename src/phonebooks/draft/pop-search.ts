import { and, asc, count, eq, gt, inArray, isNotNull, isNull, or, type SQL, sql } from "drizzle-orm";
import { type Page, toPage } from "../../api/page.ts";
import type { PopQuery, StoredPop } from "../../api/pops.ts";
import { Refusal } from "../../api/refusal.ts";
import { type Dialled, dialKey } from "../../formats/numbers/index.ts";
import { findUnpublishable, spellForClients } from "../../formats/phonebook/encoding.ts";
import { FLAG_BITS, type FlagName } from "../../formats/phonebook/flags.ts";
import { plainDigits } from "../../formats/pop-list/clean-cell.ts";
import { type Database, listOf } from "../../storage/database.ts";
import { pops } from "../../storage/schema/phonebooks.ts";
import type { Book } from "../book.ts";
import { asListed, overriddenFields } from "./overrides.ts";
import { type DraftPop, POP_COLUMNS, popFromValues } from "./pop-rows.ts";
import { RegionList } from "./region-list.ts";

export function describePop(pop: DraftPop): StoredPop {
  const listed = asListed(pop);
  const overrides = overriddenFields(pop).map((field) => ({ field, value: pop[field], sourceValue: listed[field] }));
  return { ...pop, overrides };
}

async function selectPops(db: Database, where: SQL | undefined, limit: number): Promise<DraftPop[]> {
  const rows = await db.select(POP_COLUMNS).from(pops).where(where).orderBy(asc(pops.index)).limit(limit).values();
  return rows.map(popFromValues);
}

export function isPop(book: Book, index: number): SQL | undefined {
  return and(eq(pops.phonebookId, book.id), eq(pops.index, index));
}

export async function findPop(db: Database, book: Book, index: number): Promise<DraftPop | undefined> {
  return (await selectPops(db, isPop(book, index), 1))[0];
}

export async function requirePop(db: Database, book: Book, index: number): Promise<DraftPop> {
  const pop = await findPop(db, book, index);
  if (!pop) throw new Refusal(404, "pop-not-found", `${book.name} has no POP ${index}.`);
  return pop;
}

function fold(text: string): string {
  return (findUnpublishable(text, "ascii") ? text : spellForClients(text, "ascii")).toLowerCase();
}

/** Every spelling of a number ends in the same few digits, which spares reading most POPs' numbers by their plan. */
const TAIL = 4;
const SHORTEST_WHOLE_NUMBER = 7;
const MAX_CANDIDATES = 5000;
const STORED_DIGITS = sql`replace(replace(${pops.areaCode} || ${pops.accessNumber}, '-', ''), ' ', '')`;

/** The digits of a text that is nothing but a number, after its plus if it has one. */
function numberIn(text: string): string {
  const plain = plainDigits(text).replace(/^tel:/i, "");
  return /^[\d ()./+-]+$/.test(plain) ? (/^\D*\+/.test(plain) ? "+" : "") + plain.replace(/\D/g, "") : "";
}

/** Tells whether a POP dials this whole number, as written in the POP's country or abroad. */
export function numberMatcher(text: string): (pop: Required<Dialled>) => boolean {
  const accessNumber = numberIn(text);
  if (accessNumber.length < SHORTEST_WHOLE_NUMBER) return () => false;
  const tail = accessNumber.slice(-TAIL);
  return (pop) =>
    (pop.areaCode + pop.accessNumber).replace(/\D/g, "").endsWith(tail) &&
    dialKey(pop) === dialKey({ country: pop.country, accessNumber });
}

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
  db: Database,
  book: Book,
  query: PopQuery,
): Promise<Page<StoredPop> & { total: number }> {
  const { q, country, region, inService, service, contactId, source, overridden, limit, cursor } = query;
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
  const matches = and(eq(pops.phonebookId, book.id), filter);
  const found = await selectPops(db, and(matches, gt(pops.index, Number(cursor ?? 0))), limit + 1);
  const [counted] = filter ? await db.select({ total: count() }).from(pops).where(matches) : [];
  return { ...toPage(found.map(describePop), limit, (pop) => pop.index), total: counted?.total ?? book.popCount };
}
