import * as z from "zod";
import { MAX_POPS } from "../formats/phonebook/pop.ts";
import { withFewFaults } from "./common.ts";
import { draftEndpoints } from "./drafts.ts";
import type { Endpoints } from "./endpoint.ts";
import { editableFields, popIndex } from "./pops.ts";

const conditions = { index: popIndex, ...editableFields.shape };
type Conditions = {
  [Field in keyof typeof conditions]: z.ZodUnion<[(typeof conditions)[Field], z.ZodArray<(typeof conditions)[Field]>]>;
};
const anyOf = Object.entries(conditions).map(([field, value]) => [field, value.or(z.array(value).min(1).max(1000))]);

const popUpdate = z
  .strictObject({
    where: z
      .strictObject(Object.fromEntries(anyOf) as Conditions)
      .partial()
      .default({})
      .describe("A POP must match every field. A list of values matches any of them."),
    indexes: withFewFaults(z.array(popIndex).min(1).max(MAX_POPS)).optional().describe("Only among these POPs."),
    set: editableFields.partial().refine((fields) => Object.keys(fields).length > 0, "Give at least one field to set."),
    dryRun: z.boolean().default(false),
  })
  .refine(({ where, indexes }) => indexes || Object.keys(where).length > 0, {
    path: ["where"],
    message: "Say which POPs to change, with `where` or `indexes`.",
  });

const updateReport = draftEndpoints["POST /phonebooks/{name}/import"].response.extend({
  matched: z.int().describe("How many POPs were chosen, changed or not."),
});

export type PopUpdate = z.output<typeof popUpdate>;
export type UpdateReport = z.output<typeof updateReport>;

export const popUpdateEndpoints = {
  "POST /phonebooks/{name}/pops/update": {
    summary: "Set fields of all the POPs that match, or of none if one would be invalid",
    role: "editor",
    conditional: true,
    body: popUpdate,
    response: updateReport,
  },
} as const satisfies Endpoints;
