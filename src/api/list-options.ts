import * as z from "zod";
import { MAX_NUMBER } from "../formats/phonebook/entry.ts";
import { HEADING_KINDS } from "../formats/pop-list/roles/kinds.ts";
import { queryFlag, queryNumber } from "./common.ts";

export const fileEncodingQuery = z
  .string()
  .max(40)
  .optional()
  .describe("The files' encoding, where they do not show it.");

const text = z.string().max(1100);

/** An option that may be given several times. */
function repeated<Item extends z.ZodType<string, string>>(
  item: Item,
): z.ZodOptional<z.ZodType<z.output<Item>[], z.input<Item> | z.input<Item>[]>> {
  const asList = (value: z.input<Item> | z.input<Item>[]): unknown => (typeof value === "string" ? [value] : value);
  return z.preprocess(asList, z.array(item).max(100)).optional();
}

/** How a list is read. It serves a query and a JSON body alike, and has no defaults, so that a source can supply them. */
export const listOptionsSchema = z.object({
  defaultCountry: queryNumber
    .min(1)
    .max(MAX_NUMBER)
    .optional()
    .describe("The TAPI ID of the country of a list that has no Country column."),
  encoding: fileEncodingQuery,
  column: repeated(text.regex(/^[^=]+=/, "Write FIELD=HEADER, such as name=Site.")).describe(
    "FIELD=HEADER names a column. It repeats. A letter is a position, + joins, and FIELD= reads none.",
  ),
  numbers: repeated(text).describe(
    "KIND=HEADER makes a POP of each number in a column. A kind is same, modem, isdn, surcharge, old or new.",
  ),
  value: repeated(text).describe("FIELD:TEXT=VALUE reads a carrier's own code, as in inService:D=no."),
  set: repeated(text).describe(
    "FIELD=VALUE gives every row a value, and `FIELD=VALUE if TEXT` the rows that say TEXT.",
  ),
  headings: repeated(z.enum(HEADING_KINDS)).describe("What the headings between the rows, and the sheets' names, are."),
  fillDown: repeated(text).describe("A field whose empty cells take the value above them."),
  skipRows: repeated(text).describe("Leave out the rows that say this in a cell, a mark or their heading."),
  skipSheet: repeated(text).describe("Leave out the sheet of this name."),
  ignoreColumn: repeated(text).describe("Do not read the column with this header."),
  dates: z.enum(["dmy", "mdy"]).optional().describe("The order of a date such as 03/02/2040."),
  sideBySide: queryFlag.optional().describe("Read tables that stand side by side."),
  fixedWidth: queryFlag.optional().describe("Read a text file as columns of fixed width."),
  sheet: z.string().max(200).optional().describe("The name of the sheet to read, or `all` for every visible one."),
  member: z
    .string()
    .max(300)
    .optional()
    .describe("Which phonebook of a profile or cabinet, or which file of an archive, that holds several."),
  fix: queryFlag.optional().describe("Make the repairs that have one sensible result, and list them."),
  skipInvalid: queryFlag.optional().describe("Import the good rows, and list the rest."),
});

export type ListOptions = z.output<typeof listOptionsSchema>;
