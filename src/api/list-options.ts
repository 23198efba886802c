import * as z from "zod";
import { MAX_NUMBER } from "../formats/phonebook/entry.ts";
import { queryFlag, queryNumber } from "./common.ts";

export const fileEncodingQuery = z
  .string()
  .max(40)
  .optional()
  .describe("The files' encoding, where they do not show it.");

/** How a list is read. It serves a query and a JSON body alike, and has no defaults, so that a source can supply them. */
export const listOptionsSchema = z.object({
  defaultCountry: queryNumber
    .min(1)
    .max(MAX_NUMBER)
    .optional()
    .describe("The TAPI ID of the country of a list that has no Country column."),
  encoding: fileEncodingQuery,
  column: z
    .preprocess(
      (value: string | string[]) => (typeof value === "string" ? [value] : value),
      z
        .array(
          z
            .string()
            .max(300)
            .regex(/^[^=]+=/, "Write FIELD=HEADER, such as name=Site."),
        )
        .max(50),
    )
    .optional()
    .describe("FIELD=HEADER names a column. It repeats. A letter is a position, + joins, and FIELD= reads none."),
  sheet: z.string().max(200).optional().describe("The name of the sheet to read, or `all` for every visible one."),
  member: z.string().max(300).optional().describe("Which phonebook of a profile or cabinet that holds several."),
  fix: queryFlag.optional().describe("Make the repairs that have one sensible result, and list them."),
  skipInvalid: queryFlag.optional().describe("Import the good rows, and list the rest."),
});

export type ListOptions = z.output<typeof listOptionsSchema>;
