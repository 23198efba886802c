import { type Command, Option } from "commander";
import { MAX_PAGE_SIZE } from "../../api/limits.ts";
import { allItems } from "../../api/page.ts";
import type { Phonebook, Settings } from "../../api/phonebooks.ts";
import { BOOK_ENCODINGS } from "../../formats/phonebook/encoding-names.ts";
import { defineCommand, emptyAsNull, run, wholeNumber } from "../define.ts";
import type { Invocation } from "../invocation.ts";
import { count, fieldList, minuteOf, table } from "../text.ts";

type SettingFlags = Partial<Settings> & { schedule?: string; sourceUrl?: string };

function statusOf({ paused, isRolledBack, hasUnpublishedChanges }: Phonebook): string {
  return [paused && "paused", isRolledBack && "rolled back", hasUnpublishedChanges && "unpublished changes"]
    .filter(Boolean)
    .join(", ");
}

function lastRebuildOf({ lastRebuild }: Phonebook): string {
  return lastRebuild ? `${lastRebuild.outcome}, ${minuteOf(lastRebuild.startedAt)}` : "";
}

function describeBook(book: Phonebook): string[] {
  const { lastRebuild, recentUsage } = book;
  return fieldList({
    ...book,
    lastRebuild: lastRebuild && `${lastRebuildOf(book)}: ${lastRebuild.message}`,
    recentUsage: `${count(recentUsage.total, "update check")} in ${recentUsage.perDay.length} days${recentUsage.sampled ? ", from a sample" : ""}`,
  });
}

async function listBooks(cli: Invocation): Promise<void> {
  const items = await allItems((cursor) => cli.api("GET /phonebooks", { query: { cursor, limit: MAX_PAGE_SIZE } }));
  const columns: Record<string, (book: Phonebook) => string | number> = {
    Name: ({ name }) => name,
    Version: ({ version }) => version,
    POPs: ({ popCount }) => popCount,
    Status: statusOf,
    "Last rebuild": lastRebuildOf,
    Description: ({ description }) => description,
  };
  cli.show({ items, next: null }, () =>
    table(items, columns, "There is no phonebook yet. `dialbook import BOOK FILE` creates one."),
  );
}

async function showBook(cli: Invocation, name: string): Promise<void> {
  const book = await cli.api("GET /phonebooks/{name}", { name });
  cli.show(book, () => describeBook(book));
}

async function saveBook(cli: Invocation, method: "PUT" | "PATCH", name: string, flags: SettingFlags): Promise<void> {
  const body = { ...flags, schedule: emptyAsNull(flags.schedule), sourceUrl: emptyAsNull(flags.sourceUrl) };
  const saved = await cli.progress("Saving", cli.api(`${method} /phonebooks/{name}`, { name, body }));
  const { warnings, ...book } = saved;
  cli.warn(warnings);
  cli.show(saved, () => describeBook(book));
}

async function setPaused(cli: Invocation, name: string, paused: boolean): Promise<void> {
  const book = await cli.api("PATCH /phonebooks/{name}", { name, body: { paused } });
  cli.show(book, () =>
    paused ? `${name} is paused: every client is told that it is up to date.` : `${name} is served again.`,
  );
}

async function deleteBook(cli: Invocation, name: string, { yes }: { yes?: boolean }): Promise<void> {
  await cli.confirm(`Delete ${name} with all its releases?`, yes);
  await cli.api("DELETE /phonebooks/{name}", { name });
  cli.show({ deleted: name }, () => `Deleted ${name}.`);
}

function withSettings(command: Command): Command {
  return command
    .option("--description <text>", "what the book is for")
    .addOption(new Option("--encoding <name>", "how names are written for clients").choices(BOOK_ENCODINGS))
    .addOption(new Option("--compression <method>", "how packages are packed").choices(["none", "mszip", "lzx"]))
    .option("--schedule <cron>", 'when to rebuild the book; "" for never')
    .option("--time-zone <name>", "the zone of the schedule and of POPs' valid dates, such as Europe/Berlin")
    .option("--source-url <url>", 'a list that each rebuild fetches; "" for none')
    .option("--source-overrides", "keep hand edits from being undone by that list, as a named source does")
    .option("--no-source-overrides", "let it undo them again")
    .option("--max-removed-percent <number>", "hold a rebuild that would remove more of the POPs", wholeNumber);
}

export function addBookCommands(program: Command): void {
  const books = defineCommand(
    program,
    "books",
    "list, create, set up, pause and delete phonebooks",
    "books set acme --encoding windows-1252",
  );
  defineCommand(books, "list", "list the phonebooks", "books").action(run(listBooks));
  defineCommand(books, "show <book>", "show a book's settings and state", "books show acme").action(run(showBook));
  withSettings(
    defineCommand(books, "create <book>", "create a book", 'books create acme --description "Dial-up for staff"'),
  ).action(run((cli, name: string, flags: SettingFlags) => saveBook(cli, "PUT", name, flags)));
  withSettings(
    defineCommand(
      books,
      "set <book>",
      "change a book's settings",
      'books set acme --schedule "0 3 * * *" --time-zone Europe/London',
    ),
  ).action(run((cli, name: string, flags: SettingFlags) => saveBook(cli, "PATCH", name, flags)));
  defineCommand(books, "pause <book>", "tell every client that it is up to date", "books pause acme").action(
    run((cli, name: string) => setPaused(cli, name, true)),
  );
  defineCommand(books, "resume <book>", "serve a paused book again", "books resume acme").action(
    run((cli, name: string) => setPaused(cli, name, false)),
  );
  defineCommand(books, "delete <book>", "delete a book with all its releases", "books delete acme --yes")
    .option("-y, --yes", "do not ask")
    .action(run(deleteBook));
}
