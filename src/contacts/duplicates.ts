import { gt, inArray, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import type { DuplicatePair, Duplicates } from "../api/contact-duplicates.ts";
import { displayNameOf } from "../formats/vcard/contact.ts";
import { shortened } from "../formats/vcard/whole/describe.ts";
import { type Database, inPages, listOf } from "../storage/database.ts";
import { contacts } from "../storage/schema/contacts.ts";
import { loadPages } from "./pages.ts";
import { fold } from "./search.ts";

type Reason = DuplicatePair["reasons"][number];

/** What one contact can be recognised by. */
interface Traits {
  id: string;
  /** The display name, and the given name with the surname: "Dr. Eve Fox" may be "Eve Fox". */
  names: string[];
  numbers: string[];
  emails: string[];
}

const ROWS_PER_QUERY = 5000;
/** Of each search column. Only a contact with dozens of numbers has more, and all are held at once. */
const COMPARED_LENGTH = 1000;
const NAME_LENGTH = 100;
/** Shorter numbers are extensions and short codes, which strangers share. */
const MIN_DIGITS = 7;
/** What more contacts than this share is a switchboard or a role's address, and no sign that two are one. */
const MAX_SHARERS = 8;
const WEIGHTS: Record<Reason["kind"], number> = { email: 4, number: 3, name: 2 };

function inWordOrder(name: string): string {
  return (name.match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).sort().join(" ");
}

async function readTraits(db: Database): Promise<Traits[]> {
  const { id, sortName, searchDigits, searchText, properties } = contacts;
  // Null unless there are both.
  const parts = sql<
    string | null
  >`substr((${properties} ->> 'PidTagGivenName') || ' ' || (${properties} ->> 'PidTagSurname'), 1, ${NAME_LENGTH})`;
  const start = (column: SQLWrapper): SQL<string> => sql`substr(${column}, 1, ${COMPARED_LENGTH})`;
  const pages = inPages<{ id: string; sortName: string; parts: string | null; digits: string; text: string }>(
    ROWS_PER_QUERY,
    (last, limit) =>
      db
        .select({ id, sortName, parts, digits: start(searchDigits), text: start(searchText) })
        .from(contacts)
        .where(last && gt(id, last.id))
        .orderBy(id)
        .limit(limit),
  );
  const all: Traits[] = [];
  for await (const page of pages) {
    for (const row of page) {
      // Without the zeros of a trunk or international prefix, the shorter spelling is the end of the longer.
      const numbers = row.digits.split(" ").map((digits) => digits.replace(/^0+/, ""));
      all.push({
        id: row.id,
        names: [...new Set([row.sortName, fold(row.parts ?? "")].map(inWordOrder))].filter(Boolean),
        numbers: [...new Set(numbers.filter(({ length }) => length >= MIN_DIGITS))],
        emails: [...new Set(row.text.split("\n").filter((word) => /^[^\s@]+@[^\s@]+$/.test(word)))],
      });
    }
  }
  return all;
}

function reasonsFor(a: Traits, b: Traits): Reason[] {
  const email = a.emails.find((address) => b.emails.includes(address));
  const number = a.numbers.find((own) => b.numbers.some((other) => own.endsWith(other) || other.endsWith(own)));
  const found = { email, number, name: a.names.find((name) => b.names.includes(name)) };
  return (Object.keys(found) as Reason["kind"][]).flatMap((kind) => (found[kind] ? { kind, value: found[kind] } : []));
}

/** Pairs of positions that share something. Each comes once. */
function* candidates(all: Traits[]): Generator<[number, number]> {
  const seen = new Set<number>();
  const keysOf: Record<Reason["kind"], (traits: Traits) => string[]> = {
    email: ({ emails }) => emails,
    number: ({ numbers }) => numbers.map((digits) => digits.slice(-MIN_DIGITS)),
    name: ({ names }) => names,
  };
  for (const [kind, keys] of Object.entries(keysOf)) {
    const sharers = new Map<string, number[]>();
    for (const [position, traits] of all.entries()) {
      for (const key of new Set(keys(traits))) if (!sharers.get(key)?.push(position)) sharers.set(key, [position]);
    }
    for (const group of sharers.values()) {
      // Many of one name may well be copies. Each is paired with the next, which keeps the list as short as the group.
      const reach = group.length <= MAX_SHARERS ? MAX_SHARERS : kind === "name" ? 1 : 0;
      for (const [at, first] of group.entries()) {
        for (const second of group.slice(at + 1, at + 1 + reach)) {
          const pair = first * all.length + second;
          if (!seen.has(pair)) yield [first, second];
          seen.add(pair);
        }
      }
    }
  }
}

/** The likeliest pairs first. */
export async function findDuplicates(db: Database, limit: number): Promise<Duplicates> {
  const all = await readTraits(db);
  const byScore = new Map<number, { ids: string[]; reasons: Reason[] }[]>();
  let total = 0;
  for (const positions of candidates(all)) {
    const [a, b] = positions.map((position) => all[position]) as [Traits, Traits];
    const reasons = reasonsFor(a, b);
    if (reasons.length === 0) continue;
    total++;
    const score = reasons.reduce((sum, { kind }) => sum + WEIGHTS[kind], 0);
    const equals = byScore.get(score) ?? [];
    if (equals.length < limit) equals.push({ ids: [a.id, b.id], reasons });
    byScore.set(score, equals);
  }
  const best = [...byScore]
    .sort(([a], [b]) => b - a)
    .flatMap(([, pairs]) => pairs)
    .slice(0, limit);

  const named = new Map<string, DuplicatePair["contacts"][number]>();
  const where = inArray(contacts.id, listOf(best.flatMap(({ ids }) => ids)));
  for await (const page of loadPages(db, where, false)) {
    for (const { row, properties } of page) {
      const [name = "", company = ""] = [displayNameOf(properties), properties.PidTagCompanyName].map((text) =>
        shortened(text ?? ""),
      );
      named.set(row.id, { id: row.id, name, company, createdAt: row.createdAt });
    }
  }
  const items = best.flatMap(({ ids, reasons }) => {
    const [older, newer] = ids
      .flatMap((id) => named.get(id) ?? [])
      .sort((a, b) => a.createdAt.localeCompare(b.createdAt));
    return older && newer ? { contacts: [older, newer], reasons } : [];
  });
  return { items, total };
}
