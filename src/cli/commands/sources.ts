import { type Command, InvalidArgumentError } from "commander";
import type { ListOptions } from "../../api/list-options.ts";
import type { NamedSource, SourceChanges } from "../../api/sources.ts";
import { defineCommand, emptyAsNull, run } from "../define.ts";
import type { Invocation } from "../invocation.ts";
import { addListFlags, describeReading, listOptionsOf, OPTION_OF_FLAG } from "../list-flags.ts";
import { count, minuteOf, table } from "../text.ts";

type SourceFlags = ListOptions & { feed?: string; header?: string[]; forget?: (keyof ListOptions)[] };

function forgotten(flag: string, earlier: (keyof ListOptions)[] = []): (keyof ListOptions)[] {
  if (flag === "all") return [...OPTION_OF_FLAG.values()];
  const option = OPTION_OF_FLAG.get(flag);
  if (!option) throw new InvalidArgumentError(`Use all, or one of ${[...OPTION_OF_FLAG.keys()].join(", ")}.`);
  return [...earlier, option];
}

function changesOf(flags: SourceFlags): SourceChanges {
  const reading: NonNullable<SourceChanges["reading"]> = listOptionsOf(flags);
  for (const option of flags.forget ?? []) reading[option] ??= null;
  return { feedUrl: emptyAsNull(flags.feed), headers: flags.header?.filter(Boolean), reading };
}

const COLUMNS: Record<string, (source: NamedSource) => string | number | null> = {
  Source: ({ name }) => name,
  POPs: ({ popCount }) => popCount,
  Overridden: ({ overriddenCount }) => overriddenCount,
  Feed: ({ feedUrl, headers }) =>
    [feedUrl, headers.length > 0 && `(with ${headers.join(", ")})`].filter(Boolean).join(" "),
  "Last check": ({ lastCheck }) => (lastCheck ? `${lastCheck.outcome}, ${minuteOf(lastCheck.at)}` : ""),
  "Read with": ({ reading }) => describeReading(reading),
};

async function listSources(cli: Invocation, name: string): Promise<void> {
  const page = await cli.api("GET /phonebooks/{name}/sources", { name, query: {} });
  const troubles = page.items.map(
    ({ name, lastCheck }) =>
      (lastCheck?.outcome === "held" || lastCheck?.outcome === "failed") && `${name}: ${lastCheck.message}`,
  );
  const none = `${name} has no sources. \`dialbook import ${name} FILE --source NAME\` or \`dialbook sources add\` makes one.`;
  cli.show(page, () => [...table(page.items, COLUMNS, none), ...troubles]);
}

async function addSource(cli: Invocation, name: string, source: string, flags: SourceFlags): Promise<void> {
  const saved = await cli.api("POST /phonebooks/{name}/sources", { name, body: { name: source, ...changesOf(flags) } });
  cli.show(saved, () => table([saved], COLUMNS, ""));
  cli.note(
    saved.feedUrl
      ? `\`dialbook rebuild ${name}\` fetches the feed now, and \`dialbook books set ${name} --schedule CRON\` regularly.`
      : `\`dialbook import ${name} FILE --source ${saved.name}\` gives it POPs.`,
  );
}

async function setSource(cli: Invocation, name: string, source: string, flags: SourceFlags): Promise<void> {
  if (Object.keys(flags).length === 0) cli.wrongUsage("Give at least one thing to change.");
  if (source === "" && flags.feed !== undefined)
    cli.wrongUsage("The nameless source's feed is `dialbook books set --source-url`.");
  const body = changesOf(flags);
  const saved = await (source === ""
    ? cli.api("PATCH /phonebooks/{name}/own-source", { name, body })
    : cli.api("PATCH /phonebooks/{name}/sources/{source}", { name, source, body }));
  cli.show(saved, () => table([saved], COLUMNS, ""));
}

async function removeSource(
  cli: Invocation,
  name: string,
  source: string,
  { deletePops }: { deletePops?: boolean },
): Promise<void> {
  const { popCount, warnings = [] } = await cli.api("DELETE /phonebooks/{name}/sources/{source}", {
    name,
    source,
    query: { deletePops },
  });
  cli.warn(warnings);
  const fate = deletePops ? "removed from the draft" : "left in the draft, without a source";
  cli.show({ removed: source, popCount }, () => `Removed the source ${source}: ${count(popCount, "POP")} ${fate}.`);
}

const HEADER_FLAG = [
  "--header <name: value>",
  'a secret to send with each request to the feed; repeats, and "" removes all',
  (header: string, earlier: string[] = []): string[] => [...earlier, header],
] as const;

export function addSourceCommands(program: Command): void {
  const sources = defineCommand(
    program,
    "sources",
    "list and set up the carriers whose lists make a book",
    "sources add acme west --feed https://west.example.com/pops.csv",
  );
  defineCommand(sources, "list <book>", "list the sources", "sources list acme").action(run(listSources));
  addListFlags(
    defineCommand(
      sources,
      "add <book> <source>",
      "add a source, or give one its first feed",
      "sources add acme west --feed https://west.example.com/pops.csv --default-country US",
    )
      .option("--feed <url>", "a list that each rebuild fetches")
      .option(...HEADER_FLAG),
  ).action(run(addSource));
  addListFlags(
    defineCommand(
      sources,
      "set <book> <source>",
      'change a source\'s feed, or how its list is read; "" is the nameless source',
      "sources set acme west --column name=Site --forget sheet",
    )
      .option("--feed <url>", 'a list that each rebuild fetches; "" for none')
      .option(...HEADER_FLAG),
  )
    .option("--forget <flag>", "forget a flag, such as sheet, or all; repeats", forgotten)
    .action(run(setSource));
  defineCommand(sources, "remove <book> <source>", "remove a source", "sources remove acme west --delete-pops")
    .alias("delete")
    .option("--delete-pops", "remove its POPs too, which otherwise stay without a source")
    .action(run(removeSource));
}
