import type { Command } from "commander";
import type { Change } from "../../api/history.ts";
import { describeEvent, type FieldWords } from "../../api/history-text.ts";
import { describeField } from "../changes.ts";
import { country } from "../country-argument.ts";
import { defineCommand, run, wholeNumber } from "../define.ts";
import type { Invocation } from "../invocation.ts";
import { count, minuteOf, table } from "../text.ts";

const WORDS: FieldWords = { name: (field) => field, change: describeField };

async function listChanges(cli: Invocation, name: string, limit: number): Promise<void> {
  const page = await cli.api("GET /phonebooks/{name}/changes", { name, query: { limit } });
  const columns: Record<string, (change: Change) => string> = {
    When: ({ at }) => minuteOf(at),
    Who: ({ actor }) => actor,
    What: ({ action }) => action,
    POPs: ({ added, changed, removed }) => `+${added} ~${changed} -${removed}`,
    "Carried by": ({ carriedBy }) => (carriedBy === null ? "nothing yet" : `version ${carriedBy}`),
    Regions: ({ regions }) =>
      [...regions.added.map((region) => `+${region}`), ...regions.removed.map((region) => `-${region}`)].join(", "),
  };
  cli.show(page, () => table(page.items, columns, `No change to ${name} has been recorded.`));
}

async function history(
  cli: Invocation,
  name: string,
  words: string[],
  flags: { country?: number; limit: number },
): Promise<void> {
  if (words.length === 0) return listChanges(cli, name, flags.limit);
  const number = words.join(" ");
  const found = await cli.api("GET /phonebooks/{name}/history", { name, query: { number, country: flags.country } });
  const { events, omitted, isServed, isBlocked } = found;
  const state = `Callers of ${name} ${isServed ? "get" : "do not get"} ${number} now.${isBlocked ? " It is blocked." : ""}`;
  cli.show(found, () => [
    omitted > 0 && `${count(omitted, "earlier change")} not shown.`,
    ...events.flatMap((event) => {
      const [what, ...details] = describeEvent(event, WORDS);
      return [`${minuteOf(event.at)}, ${event.actor}: ${what}`, ...details.map((detail) => `    ${detail}`)];
    }),
    events.length > 0 ? state : `${name} has no record of ${number}.`,
  ]);
}

export function addHistoryCommand(program: Command): void {
  defineCommand(
    program,
    "history <book>",
    "tell why callers had a number and who took it out, or list the draft's changes",
    'history acme "206 555 0104"',
  )
    .argument("[number...]", "in any spelling")
    .option("--country <country>", "that of a number without a calling code (default: each POP's own)", country)
    .option("--limit <number>", "without a number: how many changes", wholeNumber, 50)
    .action(run(history));
}
