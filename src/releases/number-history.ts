import { and, eq, inArray } from "drizzle-orm";
import type { HistoryEvent, NumberHistory } from "../api/history.ts";
import { Refusal } from "../api/refusal.ts";
import { dialKey, isSpellingOf } from "../formats/numbers/index.ts";
import { hasFlag } from "../formats/phonebook/flags.ts";
import { coversBook } from "../phonebooks/blocked.ts";
import type { Book } from "../phonebooks/book.ts";
import { readTypedNumber, type TypedNumber } from "../phonebooks/draft/number-search.ts";
import { findPop } from "../phonebooks/draft/pop-search.ts";
import { addTo } from "../phonebooks/draft/tally.ts";
import { changesOfNumber } from "../phonebooks/history/number-changes.ts";
import { type Database, listOf } from "../storage/database.ts";
import { blocks } from "../storage/schema/blocks.ts";
import { releases } from "../storage/schema/releases.ts";
import { type FoundLine, findLines } from "./served-lines.ts";

interface Query {
  number?: string | undefined;
  country?: number | undefined;
  pop?: number | undefined;
}

async function numberOf(db: Database, book: Book, { number, country, pop: index = 0 }: Query): Promise<TypedNumber> {
  if (number !== undefined) {
    const typed = readTypedNumber(number, country);
    // Nothing is changed here, so the local part alone may stand for a number.
    return {
      ...typed,
      isDialledBy: (pop) => typed.isDialledBy(pop) || pop.accessNumber.replace(/[ -]/g, "") === typed.digits,
    };
  }
  const pop = await findPop(db, book, index);
  if (!pop) throw new Refusal(404, "pop-not-found", `${book.name} has no POP ${index}.`);
  const key = dialKey(pop);
  return {
    key,
    digits: (pop.areaCode + pop.accessNumber).replace(/[ -]/g, ""),
    isDialledBy: (other) => dialKey(other) === key,
  };
}

/** The releases with which callers got the number, and lost it. */
async function releaseEvents(db: Database, book: Book, lines: FoundLine[]): Promise<HistoryEvent[]> {
  const growth = new Map<number, number>();
  for (const { introduced, retired } of lines) {
    addTo(growth, introduced, 1);
    if (retired !== null) addTo(growth, retired, -1);
  }
  const turns = new Map<number, boolean>();
  let holders = 0;
  for (const [version, more] of [...growth].sort(([a], [b]) => a - b)) {
    if (holders > 0 !== holders + more > 0) turns.set(version, holders === 0);
    holders += more;
  }
  const { version, kind, publishedAt: at, publishedBy: actor, phonebookId } = releases;
  const rows = await db
    .select({ at, actor, version, kind })
    .from(releases)
    .where(and(eq(phonebookId, book.id), inArray(version, listOf([...turns.keys()]))))
    .orderBy(version);
  return rows.map((row) => ({ type: "release", ...row, isServed: turns.get(row.version) ?? false }));
}

/** Answers why callers had a number, and who took it out. */
export async function numberHistory(db: Database, book: Book, query: Query): Promise<NumberHistory> {
  const typed = await numberOf(db, book, query);
  const { events: changes, omitted } = await changesOfNumber(db, book, typed);
  // Clients ignore a POP that has Sign On off.
  const lines = await findLines(
    db,
    [book],
    [typed.digits],
    (entry) => hasFlag(entry.flags, "signOn") && typed.isDialledBy(entry),
  );
  const known = new Set([typed.key, ...lines.map(({ entry }) => dialKey(entry))]);
  const its = (await db.select().from(blocks).where(coversBook(book))).filter(
    ({ number }) => known.has(number) || (!typed.key && isSpellingOf(typed.digits, number)),
  );
  const blockEvents = its.flatMap(({ phonebook, note, blockedAt, blockedBy, liftedAt, liftedBy }): HistoryEvent[] => [
    { type: "block", at: blockedAt, actor: blockedBy, note, phonebook },
    ...(liftedAt ? [{ type: "unblock" as const, at: liftedAt, actor: liftedBy ?? "", note: "", phonebook }] : []),
  ]);
  // The sort is stable, so a change or a block stays before the release that was made with it.
  const events = [...changes, ...blockEvents, ...(await releaseEvents(db, book, lines))].sort((a, b) =>
    a.at.localeCompare(b.at),
  );
  return {
    isServed: lines.some(({ retired }) => retired === null),
    isBlocked: its.some(({ liftedAt }) => !liftedAt),
    events,
    omitted,
  };
}
