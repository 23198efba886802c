import { type Command, InvalidArgumentError } from "commander";
import type { ListOptions } from "../../api/list-options.ts";
import type { NamedSource, SourceChanges } from "../../api/sources.ts";
import { countryName } from "../../formats/countries.ts";
import { defineCommand, emptyAsNull, run } from "../define.ts";
import type { Invocation } from "../invocation.ts";
import { addListFlags, listOptionsOf } from "../list-flags.ts";
import { count, minuteOf, table } from "../text.ts";

const OPTION_OF_FLAG: Record<string, keyof ListOptions> = {
  "default-country": "defaultCountry",
  column: "column",
  sheet: "sheet",
  encoding: "encoding",
  fix: "fix",
  "skip-invalid": "skipInvalid",
};

type SourceFlags = ListOptions & { feed?: string; forget?: (keyof ListOptions)[] };

function forgotten(flag: string, earlier: (keyof ListOptions)[] = []): (keyof ListOptions)[] {
  if (flag === "all") return Object.values(OPTION_OF_FLAG);
  const option = Object.hasOwn(OPTION_OF_FLAG, flag) && OPTION_OF_FLAG[flag];
  if (!option) throw new InvalidArgumentError(`Use all, or one of ${Object.keys(OPTION_OF_FLAG).join(", ")}.`);
  return [...earlier, option];
}

function changesOf(flags: SourceFlags): SourceChanges {
  const reading: NonNullable<SourceChanges["reading"]> = listOptionsOf(flags);
  for (const option of flags.forget ?? []) reading[option] ??= null;
  return { feedUrl: emptyAsNull(flags.feed), reading };
}

/** As the flags that say so. */
function describeReading({ defaultCountry, column = [], sheet, encoding, fix, skipInvalid }: ListOptions): string {
  const flag = (name: string, value: string | undefined): string | undefined =>
    value && `--${name} ${/^[\w=+.-]+$/.test(value) ? value : JSON.stringify(value)}`;
  return [
    flag("default-country", defaultCountry ? countryName(defaultCountry) : undefined),
    ...column.map((pair) => flag("column", pair)),
    flag("sheet", sheet),
    flag("encoding", encoding),
    fix && "--fix",
    skipInvalid && "--skip-invalid",
  ]
    .filter(Boolean)
    .join(" ");
}

const COLUMNS: Record<string, (source: NamedSource) => string | number | null> = {
  Source: ({ name }) => name,
  POPs: ({ popCount }) => popCount,
  Overridden: ({ overriddenCount }) => overriddenCount,
  Feed: ({ feedUrl }) => feedUrl ?? "",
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
  const saved = await cli.api("PATCH /phonebooks/{name}/sources/{source}", { name, source, body: changesOf(flags) });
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
    ).option("--feed <url>", "a list that each rebuild fetches"),
  ).action(run(addSource));
  addListFlags(
    defineCommand(
      sources,
      "set <book> <source>",
      "change a source's feed, or how its list is read",
      "sources set acme west --column name=Site --forget sheet",
    ).option("--feed <url>", 'a list that each rebuild fetches; "" for none'),
  )
    .option("--forget <flag>", "forget a flag, such as sheet, or all; repeats", forgotten)
    .action(run(setSource));
  defineCommand(sources, "remove <book> <source>", "remove a source", "sources remove acme west --delete-pops")
    .alias("delete")
    .option("--delete-pops", "remove its POPs too, which otherwise stay without a source")
    .action(run(removeSource));
}
