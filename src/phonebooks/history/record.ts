// The statements that write the draft's history. They read each POP's earlier state from the table, in the batch that
// replaces it, so a change of the whole book needs no second copy of it in memory.

import { type SQL, type SQLWrapper, sql } from "drizzle-orm";
import type { ChangeCounts } from "../../api/drafts.ts";
import type { Batch } from "../../storage/batch.ts";
import type { Context } from "../../storage/context.ts";
import { changeParts, changes } from "../../storage/schema/changes.ts";
import { phonebooks, pops } from "../../storage/schema/phonebooks.ts";
import { regionChanges } from "../draft/pop-changes.ts";
import { bookColumn, type DraftPop, popToValues, RECORDED_POP } from "../draft/pop-rows.ts";

/** So the history adds two rows, a part and its key, to every hundred that an import writes. */
export const POPS_PER_PART = 100;
const NUMBERS_PER_PART = 10_000;
const REGIONS_NAMED = 20;

/** Which change of which book. */
export interface ChangeKey {
  bookId: number;
  revision: SQL | number;
}

/** Subqueries over the POPs of one change. */
export interface StagedPops {
  /** Each `value` is a part's number and its POPs. One that is removed is only its index. */
  parts: SQL;
  saved: SQL;
  removed: SQL;
}

function* inParts(items: Iterator<unknown>, size: number): Generator<[number, unknown[]]> {
  const rest = Iterator.from({ next: () => items.next() });
  for (let part = 0; ; part++) {
    const entries = rest.take(size).toArray();
    if (entries.length === 0) return;
    yield [part, entries];
  }
}

export async function stagePops(
  batch: Batch,
  bookId: number,
  saved: DraftPop[],
  removed: number[],
): Promise<StagedPops> {
  function* rows(): Generator<unknown[]> {
    for (const pop of saved) yield popToValues(pop);
    for (const index of removed) yield [index];
  }
  const staged = await batch.rows(inParts(rows(), POPS_PER_PART));
  const lastIndex = bookColumn(bookId, phonebooks.lastIndex);
  const parts =
    saved[0]?.index === 0
      ? sql`(select json_replace(value, '$[1][0][0]', ${lastIndex}) as value from ${staged})`
      : staged;
  const eachPop = sql`from ${parts} as part, json_each(part.value, '$[1]') as pop`;
  return {
    parts,
    saved: sql`(select pop.value as value ${eachPop} where json_array_length(pop.value) > 1)`,
    removed: sql`(select pop.value ->> 0 ${eachPop} where json_array_length(pop.value) = 1)`,
  };
}

function insertParts({ bookId, revision }: ChangeKey, kind: string, parts: SQL, entries: SQL): SQL {
  return sql`insert into ${changeParts} (phonebook_id, kind, revision, part, entries)
    select ${bookId}, ${kind}, ${revision}, part.value ->> 0, ${entries} from ${parts} as part`;
}

/** `stagedAre` says on which side of the change the staged POPs are. The stored ones are on the other. */
export function recordPops(key: ChangeKey, { parts }: StagedPops, stagedAre: "before" | "after" = "after"): SQL {
  const stored = sql`json((select ${RECORDED_POP} from ${pops}
    where ${pops.phonebookId} = ${key.bookId} and ${pops.index} = pop.value ->> 0))`;
  // The last value is the name for searches, which is made from the others.
  const staged = sql`json(iif(json_array_length(pop.value) > 1, json_remove(pop.value, '$[#-1]'), null))`;
  const entry = stagedAre === "after" ? sql`json_array(${stored}, ${staged})` : sql`json_array(${staged}, ${stored})`;
  return insertParts(
    key,
    "pops",
    parts,
    sql`(select json_group_array(${entry}) from json_each(part.value, '$[1]') as pop)`,
  );
}

export async function recordNumbers(
  batch: Batch,
  key: ChangeKey,
  numbers: Partial<Record<"withdrawn" | "restored", string[]>>,
): Promise<void> {
  for (const kind of ["withdrawn", "restored"] as const) {
    const keys = numbers[kind] ?? [];
    if (keys.length > 0)
      batch.add(
        insertParts(key, kind, await batch.rows(inParts(keys.values(), NUMBERS_PER_PART)), sql`part.value -> 1`),
      );
  }
}

/** The change's own row, and the list of regions if it takes any from it. */
export function recordChange(
  { db, actor, now }: Context,
  { bookId: phonebookId, revision }: ChangeKey,
  action: string,
  counts: ChangeCounts,
  regions: { before: string[]; after: string[] },
): SQLWrapper[] {
  const { added, removed } = regionChanges(regions.before, regions.after);
  const summary = {
    ...counts,
    regions: { added: added.slice(0, REGIONS_NAMED), removed: removed.slice(0, REGIONS_NAMED) },
  };
  const by = { at: now.toISOString(), actor: actor.name, tokenId: actor.tokenId };
  const header = db.insert(changes).values({ phonebookId, revision, ...by, action, summary });
  if (removed.length === 0) return [header];
  return [
    header,
    db.insert(changeParts).values({ phonebookId, kind: "regions", revision, part: 0, entries: regions.before }),
  ];
}
