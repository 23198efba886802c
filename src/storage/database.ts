import type { D1Database, D1PreparedStatement } from "@cloudflare/workers-types";
import { type SQL, sql } from "drizzle-orm";
import { type DrizzleD1Database, drizzle } from "drizzle-orm/d1";
import { pause } from "../platform/pause.ts";
import type { Queue } from "../platform/queue.ts";
import { retryPassing } from "../platform/retry.ts";

/** What each batch that changes something must pass. */
export interface ChangeRules {
  /** Changes share it while they commit, and a backup takes it alone. */
  gate?: Queue;
  /** That the caller may still make changes. `refuse` throws the reason if not. */
  permit?: { condition(): SQL; refuse(): Promise<unknown> };
}

export type Database = DrizzleD1Database & { $client: D1Database; $rules?: ChangeRules };

function prepareWithRetries(binding: D1Database, query: string): Pick<D1PreparedStatement, "bind"> {
  const statement = binding.prepare(query);
  if (!isRead(query)) return statement;
  return {
    bind(...values): D1PreparedStatement {
      const bound = statement.bind(...values);
      const [all, raw] = [bound.all.bind(bound), bound.raw.bind(bound)];
      return Object.assign(bound, { all: () => retryPassing(() => all()), raw: () => retryPassing(() => raw()) });
    },
  };
}

export function isRead(query: string): boolean {
  return /^\s*select\b/i.test(query);
}

/** Reads are tried again after a passing error. For writes `Batch` does that, since it can tell whether they were made. */
export function openDatabase(binding: D1Database): Database {
  const client = { prepare: (query: string) => prepareWithRetries(binding, query), batch: binding.batch.bind(binding) };
  return Object.assign(drizzle(client as D1Database), { $client: binding });
}

/** The same database, with further rules for its batches. */
export function withRules(db: Database, rules: ChangeRules): Database {
  return Object.assign(Object.create(db), { $rules: { ...db.$rules, ...rules } });
}

/** For recording what became of a caller's request, which must not depend on the caller's token. */
export function unguarded(db: Database): Database {
  return withRules(db, { permit: undefined });
}

/** Reads a long result in pages, each starting after the last row of the one before. */
export async function* inPages<Row>(
  pageSize: number,
  readPage: (last: Row | undefined, limit: number) => Promise<Row[]>,
): AsyncGenerator<Row[]> {
  for (let last: Row | undefined; ; ) {
    const page = await readPage(last, pageSize);
    if (page.length > 0) yield page;
    if (page.length < pageSize) return;
    last = page.at(-1);
    await pause();
  }
}

/** A list for `inArray` that takes one parameter however long it is: D1 allows only 100. */
export function listOf(values: readonly (string | number)[]): SQL {
  return sql`(select value from json_each(${JSON.stringify(values)}))`;
}
