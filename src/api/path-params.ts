import * as z from "zod";
import { MAX_NUMBER } from "../formats/phonebook/entry.ts";
import { phonebookName, queryNumber, versionNumber } from "./common.ts";

/** A name in a route's path means the same in every route. Any other is plain text. */
const PATH_PARAMS = {
  name: phonebookName,
  version: versionNumber,
  index: queryNumber.min(1).max(MAX_NUMBER),
  run: queryNumber.min(1),
};

export type PathParam<Name> = Name extends keyof typeof PATH_PARAMS ? z.output<(typeof PATH_PARAMS)[Name]> : string;

export function pathSchema(path: string): z.ZodObject {
  const known: Record<string, z.ZodType> = PATH_PARAMS;
  const names = Array.from(path.matchAll(/{(\w+)}/g), ([, name = ""]) => name);
  return z.object(Object.fromEntries(names.map((name) => [name, known[name] ?? z.string()])));
}
