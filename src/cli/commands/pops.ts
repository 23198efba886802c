import { type Command, Option } from "commander";
import { MAX_PAGE_SIZE } from "../../api/limits.ts";
import { allItems } from "../../api/page.ts";
import type { Override, PopInput, PopQuery, SavedPop, StoredPop } from "../../api/pops.ts";
import { countryName } from "../../formats/countries.ts";
import { country } from "../country-argument.ts";
import { defineCommand, emptyAsNull, run, wholeNumber } from "../define.ts";
import { findContact } from "../find-contact.ts";
import type { Invocation } from "../invocation.ts";
import { count, fieldList, table } from "../text.ts";
import { addPopUpdateCommand } from "./pops-update.ts";

const SERVICES = ["modem", "isdn", "multicast", "surcharge", "signUp"] as const;
const SWITCHES = {
  modem: "takes modem calls",
  isdn: "takes ISDN calls",
  multicast: "offers multicast",
  surcharge: "costs extra",
  "sign-on": "is for signing on",
  "sign-up": "is for signing up",
  "in-service": "is in service",
};

type PopFlags = Omit<PopInput, "validFrom" | "validUntil" | "source"> & {
  source?: string;
  validFrom?: string;
  validUntil?: string;
  contact?: string;
  number?: string;
  ifMatch?: number;
};

async function toInput(
  cli: Invocation,
  { validFrom, validUntil, contact, number, ifMatch: _, ...fields }: PopFlags,
): Promise<PopInput> {
  return {
    ...fields,
    accessNumber: number,
    source: emptyAsNull(fields.source),
    validFrom: emptyAsNull(validFrom),
    validUntil: emptyAsNull(validUntil),
    contactId: contact ? await findContact(cli, contact) : emptyAsNull(contact),
  };
}

function whyNotLive({ notLive, validFrom, validUntil }: StoredPop): string {
  if (notLive === "not-yet-valid") return `not valid until ${validFrom}`;
  return notLive === "expired" ? `expired after ${validUntil}` : (notLive ?? "").replaceAll("-", " ");
}

async function listPops(
  cli: Invocation,
  name: string,
  { search: q, ...filter }: Partial<PopQuery> & { search?: string },
): Promise<void> {
  const readAll = allItems((cursor) =>
    cli.api("GET /phonebooks/{name}/pops", { name, query: { ...filter, q, cursor, limit: MAX_PAGE_SIZE } }),
  );
  const items = await cli.progress("Reading", readAll);
  const columns: Record<string, (pop: StoredPop) => string | number> = {
    Index: (pop) => pop.index,
    Country: (pop) => countryName(pop.country),
    Region: (pop) => pop.region,
    Name: (pop) => pop.name,
    Area: (pop) => pop.areaCode,
    Number: (pop) => pop.accessNumber,
    Speed: (pop) => pop.maxSpeed,
    Services: (pop) => SERVICES.filter((service) => pop[service]).join(", "),
    ...(items.some((pop) => pop.notLive) && { "Not live": whyNotLive }),
    ...(items.some((pop) => pop.source) && { Source: (pop: StoredPop) => pop.source ?? "" }),
    ...(items.some((pop) => pop.overrides.length > 0) && {
      Overrides: (pop: StoredPop) => pop.overrides.map(({ field }) => field).join(", "),
    }),
  };
  cli.show({ items, next: null, total: items.length }, () => table(items, columns, "No POP matches."));
}

function describeOverrides({ source, overrides }: StoredPop): string[] {
  return overrides.map(({ field, value, sourceValue }) =>
    source === null && field === "inService" && !value
      ? "Override: inService is false, whatever a source's list says."
      : `Override: ${field} is ${JSON.stringify(value)}, and ${source ?? "the feed"} says ${JSON.stringify(sourceValue)}.`,
  );
}

async function showPop(cli: Invocation, name: string, index: number): Promise<void> {
  const pop = await cli.api("GET /phonebooks/{name}/pops/{index}", { name, index });
  const { overrides: _, ...fields } = pop;
  const country = `${pop.country} (${countryName(pop.country)})`;
  cli.show(pop, () => [...fieldList({ ...fields, country }), ...describeOverrides(pop)]);
}

function showSaved(cli: Invocation, verb: string, pop: SavedPop): void {
  cli.warn(pop.warnings);
  cli.show(pop, () => [
    `${verb} POP ${pop.index} in the draft: ${pop.name}  ${pop.areaCode} ${pop.accessNumber}`,
    ...describeOverrides(pop),
    pop.notLive === "blocked" && "Its number is blocked, so no release has it. `dialbook blocks` says why.",
  ]);
}

async function addPop(cli: Invocation, name: string, flags: PopFlags): Promise<void> {
  const { country, accessNumber, ...fields } = await toInput(cli, flags);
  if (country === undefined || accessNumber === undefined)
    return cli.wrongUsage("A new POP needs --country and --number.");
  showSaved(
    cli,
    "Added",
    await cli.api("POST /phonebooks/{name}/pops", { name, body: { ...fields, country, accessNumber } }),
  );
}

async function editPop(cli: Invocation, name: string, index: number, flags: PopFlags): Promise<void> {
  if (Object.keys(flags).length === 0) cli.wrongUsage("Give at least one field to change.");
  showSaved(
    cli,
    "Saved",
    await cli.api("PATCH /phonebooks/{name}/pops/{index}", {
      name,
      index,
      body: await toInput(cli, flags),
      ifMatch: flags.ifMatch,
    }),
  );
}

async function dropOverrides(cli: Invocation, name: string, index: number, fields: Override["field"][]): Promise<void> {
  const body = fields.length > 0 ? { fields } : {};
  showSaved(cli, "Saved", await cli.api("POST /phonebooks/{name}/pops/{index}/drop-overrides", { name, index, body }));
}

async function deletePops(cli: Invocation, name: string, indexes: number[]): Promise<void> {
  const result = await cli.api("POST /phonebooks/{name}/pops/bulk", { name, body: { action: "delete", indexes } });
  cli.warn(result.warnings ?? []);
  cli.show(result, () => `Removed ${count(result.count, "POP")} from the draft.`);
}

async function forgetPops(cli: Invocation, name: string, indexes: number[], { all }: { all?: boolean }): Promise<void> {
  if (Boolean(all) === indexes.length > 0) cli.wrongUsage("Give either the POPs' indexes or --all.");
  const result = await cli.api("POST /phonebooks/{name}/pops/forget", { name, body: all ? {} : { indexes } });
  cli.show(
    result,
    () => `Forgot ${count(result.count, "unlisted POP")}. A list that has one again brings it without overrides.`,
  );
}

const indexList = (text: string, earlier: number[] = []): number[] => [...earlier, wholeNumber(text)];

function withFields(command: Command): Command {
  command
    .option("--country <country>", "a name, ISO code, +44 or TAPI ID", country)
    .option("--region <name>", 'added to the book if it is new; "" for every region')
    .option("--name <name>", "what callers see, usually the town")
    .option("--area-code <digits>", "published as written; leave out the trunk prefix")
    .option("--number <number>", "the access number; a whole one is split, unless --area-code is given")
    .option("--min-speed <bit/s>", "the lowest speed", wholeNumber)
    .option("--max-speed <bit/s>", "the highest speed", wholeNumber)
    .option("--dialup-entry <name>", "the profile's dial-up networking entry to use")
    .option("--valid-from <date>", 'the first day on which a publish includes it; "" for none')
    .option("--valid-until <date>", "the last such day")
    .option("--contact <contact>", 'whom to call when it is down, by name or ID; "" for nobody')
    .option("--source <name>", 'whose lists keep it up to date; "" for none');
  for (const [flag, meaning] of Object.entries(SWITCHES)) {
    command
      .option(`--${flag}`, `it ${meaning}; --no-${flag} for the opposite`)
      .addOption(new Option(`--no-${flag}`).hideHelp());
  }
  return command;
}

export function addPopCommands(program: Command): void {
  const pops = defineCommand(
    program,
    "pops",
    "list, search, add, edit and delete the draft's POPs",
    "pops acme --search leeds",
  );
  defineCommand(pops, "list <book>", "list or search POPs", "pops list acme --country GB --service isdn")
    .option("-s, --search <text>", "part of a name, region or number, or a whole number in any spelling")
    .option("--country <country>", "a name, ISO code, +44 or TAPI ID", country)
    .option("--region <name>", "only this region's")
    .addOption(new Option("--service <service>", "only those that offer it").choices(SERVICES))
    .option("--in-service", "only those in service")
    .option("--no-in-service", "only those out of service")
    .option("--source <name>", 'only this source\'s; "" for those that have none')
    .option("--overridden", "only those with an override")
    .option("--unlisted", "instead, those that are gone and are kept for their overrides")
    .action(run(listPops));
  defineCommand(pops, "show <book>", "show every field of a POP", "pops show acme 12")
    .argument("<index>", "the POP's index", wholeNumber)
    .action(run(showPop));
  withFields(
    defineCommand(
      pops,
      "add <book>",
      "add a POP",
      "pops add acme --country GB --name Leeds --area-code 113 --number 496-0123",
    ),
  )
    .option("--index <index>", "an index of your choice (default: the next unused)", wholeNumber)
    .action(run(addPop));
  withFields(
    defineCommand(
      pops,
      "edit <book>",
      "change some of a POP's fields",
      "pops edit acme 12 --max-speed 56000 --no-in-service",
    ),
  )
    .argument("<index>", "the POP's index", wholeNumber)
    .option("--if-match <revision>", "refuse the edit if the POP has changed since this revision", wholeNumber)
    .action(run(editPop));
  addPopUpdateCommand(pops);
  defineCommand(
    pops,
    "drop-override <book>",
    "give a POP its source's values again",
    "pops drop-override acme 12 inService",
  )
    .argument("<index>", "the POP's index", wholeNumber)
    .argument("[fields...]", "as `pops show` names them (default: all)")
    .action(run(dropOverrides));
  defineCommand(pops, "delete <book>", "remove POPs from the draft", "pops delete acme 12 13")
    .argument("<indexes...>", "the POPs' indexes", indexList)
    .action(run(deletePops));
  defineCommand(pops, "forget <book>", "remove unlisted POPs for good, with their overrides", "pops forget acme 12")
    .argument("[indexes...]", "as `pops list --unlisted` shows them", indexList)
    .option("--all", "every unlisted POP")
    .action(run(forgetPops));
}
