import type { Command } from "commander";
import { blockEverywhere } from "../../api/block-everywhere.ts";
import type { Block, BlockedBook } from "../../api/blocks.ts";
import { listFirst } from "../../formats/problem.ts";
import { country } from "../country-argument.ts";
import { defineCommand, run } from "../define.ts";
import type { Invocation } from "../invocation.ts";
import { minuteOf, table } from "../text.ts";

interface Flags {
  country?: number;
  book?: string[];
}

const scopeOf = (books: string[] | undefined): string => books?.join(", ") ?? "every phonebook";

async function block(
  cli: Invocation,
  words: string[],
  { book, ...flags }: Flags & { note?: string; dryRun?: boolean },
): Promise<void> {
  const result = await cli.progress(
    "Blocking",
    blockEverywhere(cli.api, { number: words.join(" "), phonebooks: book, ...flags }),
  );
  const { number, dryRun, phonebooks, warnings } = result;
  const describeBook = ({ name, pops, popCount, version }: BlockedBook): string => {
    const which = listFirst(
      pops.map((pop) => `POP ${pop.index}${pop.name && ` (${pop.name})`}`),
      popCount,
    );
    return `  ${name}: ${dryRun ? "would lose" : version === null ? "still has" : `version ${version} is without`} ${which}`;
  };
  cli.warn(warnings);
  cli.show(result, () => [
    `${dryRun ? "Would block" : "Blocked"} ${number} in ${scopeOf(book)}.`,
    ...phonebooks.map(describeBook),
  ]);
  if (!dryRun && phonebooks.some(({ version }) => version === null)) process.exitCode = 1;
}

async function listBlocks(cli: Invocation): Promise<void> {
  const page = await cli.api("GET /blocks", {});
  const columns: Record<string, (block: Block) => string> = {
    Number: ({ number }) => number,
    Book: ({ phonebook }) => phonebook ?? "(all)",
    Since: ({ blockedAt }) => minuteOf(blockedAt),
    By: ({ blockedBy }) => blockedBy,
    Note: ({ note }) => note,
  };
  cli.show(page, () => table(page.items, columns, "No number is blocked."));
}

async function unblock(cli: Invocation, words: string[], { book, country }: Flags): Promise<void> {
  const result = await cli.api("POST /blocks/lift", { body: { number: words.join(" "), country, phonebooks: book } });
  const { number, lifted, phonebooks, warnings } = result;
  const scopes = lifted.map(({ phonebook }) => phonebook);
  cli.warn(warnings);
  cli.show(
    result,
    () => `Unblocked ${number} in ${scopeOf(scopes.every((scope) => scope !== null) ? scopes : undefined)}.`,
  );
  if (phonebooks.length > 0) cli.note(`It returns with the next publish or rebuild of ${listFirst(phonebooks)}.`);
}

function withNumber(command: Command, bookHelp: string): Command {
  return command
    .argument("<number...>", "in any spelling")
    .option("--country <country>", "that of a number without a calling code", country)
    .option("--book <book>", bookHelp, (name: string, earlier: string[] = []) => [...earlier, name]);
}

export function addBlockCommands(program: Command): void {
  withNumber(
    defineCommand(
      program,
      "block",
      "take a number from every caller now, and keep it out",
      'block "+1 206 555 0104" --note "Rings at a private home"',
    ),
    "only this book; repeats (default: every book, future ones too)",
  )
    .option("-m, --note <text>", "why")
    .option("--dry-run", "show where it is served, and change nothing")
    .action(run(block));
  defineCommand(program, "blocks", "list the blocked numbers", "blocks").action(run(listBlocks));
  withNumber(
    defineCommand(program, "unblock", "let a number return with the next publish", 'unblock "+1 206 555 0104"'),
    "only this book's own block; repeats (default: all the number's blocks)",
  ).action(run(unblock));
}
