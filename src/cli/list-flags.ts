import { type Command, InvalidArgumentError } from "commander";
import type { ListOptions } from "../api/list-options.ts";
import { country } from "./country-argument.ts";

function addColumn(text: string, earlier: string[] = []): string[] {
  if (!/^[^=]+=/.test(text)) throw new InvalidArgumentError("Write FIELD=HEADER, such as name=Site or name=A.");
  return [...earlier, text];
}

/** The flags that say how a list is read. One that is not given stays undefined, so that a source's own applies. */
export function addListFlags(command: Command): Command {
  return command
    .option("--default-country <country>", "the country of a list that has no Country column", country)
    .option(
      "--column <field=header>",
      "name a column, as name=Site, name=A or accessNumber=NXX+Line; repeats",
      addColumn,
    )
    .option("--sheet <name>", "the sheet to read, or all")
    .option("--member <name>", "which phonebook of a profile or cabinet that holds several")
    .option("--encoding <name>", "the files' encoding, where they do not show it")
    .option("--fix", "make the repairs that have one sensible result, and list them")
    .option("--no-fix", "do not, although the source says so")
    .option("--skip-invalid", "import the good rows, and list the rest")
    .option("--no-skip-invalid", "do not, although the source says so");
}

/** Takes the reading options from a command's flags. */
export function listOptionsOf(flags: ListOptions): ListOptions {
  const { defaultCountry, encoding, column, sheet, member, fix, skipInvalid } = flags;
  return { defaultCountry, encoding, column, sheet, member, fix, skipInvalid };
}
