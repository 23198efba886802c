import { z } from "zod";
import { typedNumber } from "./blocks.ts";
import { numberedPageQuery, pageSchema, queryNumber } from "./common.ts";
import { changeCountsSchema, popChangeSchema, regionChangesSchema } from "./drafts.ts";
import type { Endpoints } from "./endpoint.ts";

const made = { at: z.iso.datetime(), actor: z.string().describe("A token's name, or `schedule`.") };

const changeHeader = {
  ...made,
  revision: z.int(),
  action: z.string().describe("As in the audit log. `draft.feed` is a feed's list."),
  carriedBy: z.int().nullable().describe("The version that was current once it was published, or null while it waits."),
};

const changeSchema = z
  .object({ ...changeHeader, ...changeCountsSchema.shape, regions: regionChangesSchema })
  .meta({ id: "Change" });

const eventSchema = z
  .discriminatedUnion("type", [
    z.object({
      type: z.literal("change"),
      ...changeHeader,
      ...popChangeSchema.shape,
      kind: z.enum(["added", "changed", "removed", "unlisted", "relisted"]),
      source: z.string().nullable().describe("The POP's, which for a list is whose list it was."),
      overrides: z
        .object({ added: z.array(z.string()), removed: z.array(z.string()) })
        .describe("The fields whose overrides began and ended."),
      listedFields: popChangeSchema.shape.fields.describe("What the source changed behind an override."),
    }),
    z.object({
      type: z.literal("release"),
      ...made,
      version: z.int(),
      kind: z.string().describe("The release's."),
      isServed: z.boolean().describe("Whether callers got the number with this release, or lost it."),
    }),
    z.object({ type: z.enum(["block", "unblock"]), ...made, note: z.string(), phonebook: z.string().nullable() }),
  ])
  .meta({ id: "HistoryEvent" });

const numberHistorySchema = z
  .object({
    isServed: z.boolean().describe("Whether the current release has the number."),
    isBlocked: z.boolean(),
    events: z.array(eventSchema).describe("Oldest first."),
    omitted: z.int().describe("How many earlier changes are left out."),
  })
  .meta({ id: "NumberHistory" });

export type Change = z.output<typeof changeSchema>;
export type HistoryEvent = z.output<typeof eventSchema>;
export type NumberHistory = z.output<typeof numberHistorySchema>;

export const historyEndpoints = {
  "GET /phonebooks/{name}/changes": {
    summary: "List the changes to the draft's POPs and regions, newest first",
    role: "reader",
    query: numberedPageQuery,
    response: pageSchema(changeSchema),
  },
  "GET /phonebooks/{name}/history": {
    summary: "Tell when callers had a number, and who or which list changed its POPs",
    role: "reader",
    query: z
      .object({
        number: typedNumber.optional(),
        country: queryNumber.optional().describe("A TAPI ID, for a number that is written without its calling code."),
        pop: queryNumber.optional().describe("Instead of `number`: the index of a POP that has it."),
      })
      .refine(({ number, pop }) => (number === undefined) !== (pop === undefined), {
        path: ["number"],
        error: "Give a number, or a POP that has it.",
      }),
    response: numberHistorySchema,
  },
} as const satisfies Endpoints;
