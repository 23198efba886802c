import { requireRole } from "../../access/authorize.ts";
import type { Phonebook, phonebookEndpoints, Settings } from "../../api/phonebooks.ts";
import { invalidField } from "../../api/refusal.ts";
import { SETTING_ROLES } from "../../api/roles.ts";
import type { Warning } from "../../formats/warnings.ts";
import { type Book, deleteBook, listBooks } from "../../phonebooks/book.ts";
import { changedSettings, describeBook, hideSecrets, saveSettings } from "../../phonebooks/settings.ts";
import { logError } from "../../platform/log.ts";
import { lastRebuilds } from "../../rebuilds/records.ts";
import { nextRuns } from "../../rebuilds/schedule.ts";
import { sourceFault } from "../../rebuilds/source-rule.ts";
import { readRecentUsage } from "../../usage/stats.ts";
import type { Scope } from "../scope.ts";
import type { Call, Handlers } from "./call.ts";
import { bookOf, changeBook } from "./call-book.ts";

/** Reads the status of all the books in two queries, and gives a function that describes any of them to the caller. */
async function describerOf({ context, caller, scope }: Call, books: Book[]): Promise<(book: Book) => Phonebook> {
  const [rebuilds, usageOf] = await Promise.all([
    lastRebuilds(context.db, books),
    readRecentUsage(context, books, scope.isolate.usage),
  ]);
  return (book) => ({
    ...describeBook(caller.role === "admin" ? book : { ...book, sourceUrl: hideSecrets(book.sourceUrl) }),
    lastRebuild: rebuilds.get(book.id) ?? null,
    recentUsage: usageOf(book),
  });
}

/** Undefined if the changes leave the next run where it is. */
function planNextRebuild(book: Book, changes: Partial<Settings>, now: Date): string | null | undefined {
  if (changes.schedule === undefined && changes.timeZone === undefined) return undefined;
  const { schedule, timeZone } = { ...book, ...changes };
  return schedule && nextRuns({ schedule, timeZone }, now, 1)[0]?.toISOString();
}

/** Spares the next caller the wait. If this fails, that caller's request builds the package. */
async function repackCurrentRelease(scope: Scope, { key, name }: Book): Promise<void> {
  scope.isolate.updates.books.expire(key);
  await scope.isolate.updates
    .getFile(scope, key, "latest", "cab")
    .catch((error: unknown) => logError("repack-failed", error, { phonebook: name }));
}

async function applySettings(
  call: Call<unknown, unknown, Partial<Settings>>,
  before: Book,
): Promise<Phonebook & { warnings: Warning[] }> {
  const { context, caller, scope } = call;
  const changes = changedSettings(before, call.body);
  for (const name of Object.keys(changes) as (keyof Settings)[])
    requireRole(caller, SETTING_ROLES[name], `Changing ${name}`);
  const fault =
    typeof changes.sourceUrl === "string" && sourceFault(changes.sourceUrl, scope.env.DIALBOOK_SOURCE_HOSTS);
  if (fault) throw invalidField("sourceUrl", fault);
  const nextRebuildAt = planNextRebuild(before, changes, context.now);
  // Read first, so that nothing can fail between the change and its reply.
  const describe = await describerOf(call, [before]);
  const { book, warnings } = await saveSettings(context, before, changes, nextRebuildAt);
  if (changes.compression) await repackCurrentRelease(scope, book);
  call.setStatus(before.revision === 0 ? 201 : 200);
  return { ...describe(book), warnings };
}

export const phonebookHandlers: Handlers<typeof phonebookEndpoints> = {
  "GET /phonebooks": async (call) => {
    const { items, next } = await listBooks(call.context.db, call.query, call.caller.phonebooks);
    return { items: items.map(await describerOf(call, items)), next };
  },
  "GET /phonebooks/{name}": async (call) => {
    const book = await bookOf(call);
    return (await describerOf(call, [book]))(book);
  },
  "PUT /phonebooks/{name}": (call) => changeBook(call, (book) => applySettings(call, book), { orNew: true }),
  "PATCH /phonebooks/{name}": (call) => changeBook(call, (book) => applySettings(call, book)),
  "DELETE /phonebooks/{name}": (call) => changeBook(call, (book) => deleteBook(call.context, book)),
};
