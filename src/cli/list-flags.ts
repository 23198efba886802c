import { type Command, InvalidArgumentError, Option } from "commander";
import type { ListOptions } from "../api/list-options.ts";
import { remediesOf, withRemedy } from "../api/remedies.ts";
import { countryName, findCountry } from "../formats/countries.ts";
import { HEADING_KINDS } from "../formats/pop-list/roles/kinds.ts";
import type { Problem } from "../formats/problem.ts";
import { country } from "./country-argument.ts";

const REMEDIES_SHOWN = 6;

const collect = (text: string, earlier: string[] = []): string[] => [...earlier, text];

function addColumn(text: string, earlier?: string[]): string[] {
  if (!/^[^=]+=/.test(text)) throw new InvalidArgumentError("Write FIELD=HEADER, such as name=Site or name=A.");
  return collect(text, earlier);
}

function addHeadings(text: string, earlier?: string[]): string[] {
  if (!HEADING_KINDS.some((kind) => kind === text))
    throw new InvalidArgumentError(`Use one of ${HEADING_KINDS.join(", ")}.`);
  return collect(text, earlier);
}

/** A flag without an argument is a switch, and has a `--no-` form for a source that remembers it. */
interface ListFlag {
  argument?: string;
  help: string;
  parse?: (text: string, earlier: never) => unknown;
  choices?: string[];
}

const LIST_FLAGS: Record<keyof ListOptions, ListFlag> = {
  defaultCountry: { argument: "country", help: "the country of a list that has no Country column", parse: country },
  column: {
    argument: "field=header",
    help: "name a column, as name=Site, name=A or accessNumber=NXX+Line; repeats",
    parse: addColumn,
  },
  numbers: {
    argument: "kind=header",
    help: "make POPs of a column of numbers: same, modem, isdn, surcharge, old or new; repeats",
    parse: collect,
  },
  ignoreColumn: { argument: "header", help: "do not read this column; repeats", parse: collect },
  value: {
    argument: "field:text=value",
    help: "read a carrier's own code, as inService:D=no; repeats",
    parse: collect,
  },
  set: {
    argument: "rule",
    help: 'give rows a value, as surcharge=yes or "inService=no if Closed"; repeats',
    parse: collect,
  },
  headings: {
    argument: "kind",
    help: `read headings and sheets' names as ${HEADING_KINDS.join(", ")}; repeats`,
    parse: addHeadings,
  },
  fillDown: { argument: "field", help: "give its empty cells the value above them; repeats", parse: collect },
  skipRows: {
    argument: "text",
    help: "leave out the rows that say this in a cell, a mark or their heading; repeats",
    parse: collect,
  },
  dates: { argument: "order", help: "how to read 03/02/2040", choices: ["dmy", "mdy"] },
  sheet: { argument: "name", help: "the sheet to read, or all" },
  skipSheet: { argument: "name", help: "leave out this sheet; repeats", parse: collect },
  member: { argument: "name", help: "which phonebook of a profile or cabinet, or which file of an archive" },
  encoding: { argument: "name", help: "the files' encoding, where they do not show it" },
  sideBySide: { help: "read tables that stand side by side" },
  fixedWidth: { help: "read a text file as columns of fixed width" },
  fix: { help: "make the repairs that have one sensible result, and list them" },
  skipInvalid: { help: "import the good rows, and list the rest" },
};

const OPTIONS = Object.keys(LIST_FLAGS) as (keyof ListOptions)[];
const flagOf = (option: string): string => option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** By its flag, without the dashes. */
export const OPTION_OF_FLAG: ReadonlyMap<string, keyof ListOptions> = new Map(
  OPTIONS.map((option) => [flagOf(option), option]),
);

/** The flags that say how a list is read. One that is not given stays undefined, so that a source's own applies. */
export function addListFlags(command: Command): Command {
  for (const [flag, name] of OPTION_OF_FLAG) {
    const { argument, help, parse, choices } = LIST_FLAGS[name];
    const option = new Option(argument ? `--${flag} <${argument}>` : `--${flag}`, help);
    if (parse) option.argParser(parse as (text: string, earlier: unknown) => unknown);
    command.addOption(choices ? option.choices(choices) : option);
    if (!argument) command.option(`--no-${flag}`, "do not, although the source says so");
  }
  return command;
}

/** Takes the reading options from a command's flags. */
export function listOptionsOf(flags: ListOptions): ListOptions {
  return Object.fromEntries(OPTIONS.map((option) => [option, flags[option]]));
}

/** A carrier's words end up in these flags, so nothing in them may reach the shell. */
function quoteForShell(text: string): string {
  if (/^[\w=+.:/-]+$/.test(text)) return text;
  return /["$`\\!]/.test(text) ? `'${text.replaceAll("'", "'\\''")}'` : `"${text}"`;
}

/** As the flags that say so. */
export function describeReading(reading: ListOptions): string {
  const flags = OPTIONS.flatMap((option) => {
    const [value, flag] = [reading[option], `--${flagOf(option)}`];
    if (!value) return [];
    if (value === true) return flag;
    const texts =
      typeof value === "number" ? [findCountry(value) ? countryName(value) : String(value)] : [value].flat();
    return texts.map((text) => `${flag}${text.startsWith("-") ? "=" : " "}${quoteForShell(text)}`);
  });
  return flags.join(" ");
}

/** Each with the whole set of flags, since a flag that repeats replaces all that a source remembers of it. `lead` goes before them. */
export function describeRemedies(problems: readonly Problem[], reading: ListOptions | undefined, lead = ""): string[] {
  return remediesOf(problems)
    .slice(0, REMEDIES_SHOWN)
    .flatMap((remedy) => [
      `Remedy: ${remedy.label}:`,
      `  ${lead}${describeReading(withRemedy(reading ?? {}, remedy))}`,
    ]);
}
