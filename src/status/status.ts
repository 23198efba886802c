import type { Finding, Status } from "../api/status.ts";
import { type Book, listBooks } from "../phonebooks/book.ts";
import { logError } from "../platform/log.ts";
import type { Context } from "../storage/context.ts";

export interface Survey {
  context: Context;
  /** Those that the caller may see. */
  books: Book[];
  /** False for a token that is limited to some books, which is told nothing about the server. */
  seesServer: boolean;
}

export type Check = (survey: Survey) => Finding[] | Promise<Finding[]>;

/** A check that fails is an alert itself, and the others still run: one of them may know why. */
export async function readStatus(
  context: Context,
  only: string[] | null,
  checks: Record<string, Check>,
): Promise<Status> {
  const failures: Finding[] = [];
  const attempt = async <Item>(check: string, work: () => Item[] | Promise<Item[]>): Promise<Item[]> => {
    try {
      return await work();
    } catch (error) {
      logError("status-check-failed", error, { check });
      const message = `The ${check} could not be checked. The server's log has the cause.`;
      failures.push({ kind: "check-failed", level: "alert", phonebook: null, message });
      return [];
    }
  };
  const books = await attempt("phonebooks", async () => (await listBooks(context.db, { limit: 2 ** 30 }, only)).items);
  const survey = { context, books, seesServer: only === null };
  const found = await Promise.all(Object.entries(checks).map(([name, check]) => attempt(name, () => check(survey))));
  const { alert = [], note = [] } = Object.groupBy([...found.flat(), ...failures], ({ level }) => level);
  const phonebooks = books.map(({ name, version }) => ({ name, version }));
  return { ok: alert.length === 0, phonebooks, findings: [...alert, ...note] };
}
