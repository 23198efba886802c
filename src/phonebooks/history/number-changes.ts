import { and, eq, inArray, type SQL, sql } from "drizzle-orm";
import type { HistoryEvent } from "../../api/history.ts";
import { type Database, listOf } from "../../storage/database.ts";
import { changeParts, changes } from "../../storage/schema/changes.ts";
import type { Book } from "../book.ts";
import { TAIL, type TypedNumber, withoutGaps } from "../draft/number-search.ts";
import { asListed, overriddenFields } from "../draft/overrides.ts";
import { draftPopChange, fieldChanges } from "../draft/pop-changes.ts";
import type { DraftPop } from "../draft/pop-rows.ts";
import { isAnotherPop } from "../lists/checks/row-doubts.ts";
import { type Entry, isPartOf, readEntry } from "./entries.ts";

const MAX_READ = 20_000;
/** A national number can be that of a thousand POPs. */
const MAX_EVENTS = 1000;
const LONGER_TAIL = 7;

type ChangeEvent = Extract<HistoryEvent, { type: "change" }>;
type DatedEntry = Entry & { revision: number };

/** `mayHold` is asked of a whole part first, so that SQLite takes apart only the few that matter. */
async function selectEntries(
  db: Database,
  book: Book,
  mayHold: (text: SQL) => SQL,
  first?: SQL,
): Promise<DatedEntry[]> {
  const rows = await db.all<{ revision: number; text: string }>(sql`
    select ${changeParts.revision} as revision, entry.value as text from ${changeParts}, json_each(${changeParts.entries}) as entry
    where ${and(isPartOf(book, "pops"), mayHold(sql`${changeParts.entries}`), mayHold(sql`entry.value`))}
    order by ${first && sql`${first},`} ${changeParts.revision} desc limit ${MAX_READ}`);
  return rows.map(({ revision, text }) => ({ revision, ...readEntry(JSON.parse(text)) })).reverse();
}

/** Splits an index's entries where another POP takes its place. */
function livesOf(entries: DatedEntry[]): DatedEntry[][] {
  const lives: DatedEntry[][] = [[]];
  for (const entry of entries) {
    const { before, after } = entry;
    if (before && after && isAnotherPop(before, after) && isAnotherPop(asListed(before), asListed(after))) {
      lives.at(-1)?.push({ ...entry, after: undefined });
      lives.push([{ ...entry, before: undefined }]);
    } else if (before) lives.at(-1)?.push(entry);
    else lives.push([entry]);
  }
  return lives;
}

function describe({
  before,
  after,
}: Entry): Omit<ChangeEvent, "type" | "at" | "actor" | "revision" | "action" | "carriedBy"> {
  const [had, has] = [before ?? after, after ?? before] as [DraftPop, DraftPop];
  const listing = had.unlisted === has.unlisted ? "changed" : has.unlisted ? "unlisted" : "relisted";
  const [overridden, overrides] = [new Set(before && overriddenFields(before)), new Set(overriddenFields(has))];
  const isHidden = ({ field }: { field: string }): boolean =>
    field in (had.overrides ?? {}) && field in (has.overrides ?? {});
  return {
    ...draftPopChange("changed", has, had),
    kind: !before ? "added" : after ? listing : "removed",
    source: has.source,
    overrides: { added: [...overrides.difference(overridden)], removed: [...overridden.difference(overrides)] },
    listedFields: fieldChanges(asListed(had), asListed(has)).filter(isHidden),
  };
}

/** Every change to each POP that has ever had the number, in force or behind an override. Oldest first. */
export async function changesOfNumber(
  db: Database,
  book: Book,
  typed: TypedNumber,
): Promise<{ events: ChangeEvent[]; omitted: number }> {
  const hasNumber = ({ before, after }: Entry): boolean =>
    [before, after].some((pop) => pop && (typed.isDialledBy(pop) || typed.isDialledBy(asListed(pop))));
  // The area code and the number are neighbours in an entry, and a quote ends them. Within overrides it is escaped.
  const digitsIn = (text: SQL): SQL => withoutGaps(sql`replace(replace(${text}, '\\', ''), '","', '')`);
  const digits = typed.digits.replace(/[+#]/g, "");
  const mentions = await selectEntries(
    db,
    book,
    (text) => sql`instr(${digitsIn(text)}, ${`${digits.slice(-TAIL)}"`})`,
    // A carrier may end all its numbers alike.
    sql`instr(${digitsIn(sql`entry.value`)}, ${digits.slice(-LONGER_TAIL)}) = 0`,
  );
  const indexes = [...new Set(mentions.filter(hasNumber).map(({ index }) => index))].slice(0, MAX_EVENTS);
  if (indexes.length === 0) return { events: [], omitted: 0 };

  const starts = listOf(indexes.map((index) => `[${index},`));
  const entries = await selectEntries(
    db,
    book,
    (text) => sql`exists (select 1 from ${starts} as start where instr(${text}, start.value))`,
  );
  const lives = [...Map.groupBy(entries, ({ index }) => index).values()].flatMap(livesOf);
  const all = lives.filter((life) => life.some(hasNumber)).flat();
  // Where one change moves the number to another index, it leaves the old one first.
  const shown = all
    .sort((a, b) => a.revision - b.revision || Number(!b.after) - Number(!a.after) || a.index - b.index)
    .slice(-MAX_EVENTS);

  const { revision, at, actor, action, carriedBy } = changes;
  const headers = await db
    .select({ revision, at, actor, action, carriedBy })
    .from(changes)
    .where(and(eq(changes.phonebookId, book.id), inArray(revision, listOf(shown.map((entry) => entry.revision)))));
  const byRevision = Map.groupBy(shown, (entry) => entry.revision);
  const events = headers
    .sort((a, b) => a.revision - b.revision)
    .flatMap(
      (header) =>
        byRevision.get(header.revision)?.map((entry) => ({ type: "change" as const, ...header, ...describe(entry) })) ??
        [],
    );
  return { events, omitted: all.length - shown.length };
}
