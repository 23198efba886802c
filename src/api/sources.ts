import * as z from "zod";
import { pageQuery, pageSchema, problemSchema, queryFlag } from "./common.ts";
import type { Endpoints } from "./endpoint.ts";
import { listOptionsSchema } from "./list-options.ts";
import { sourceName } from "./source-name.ts";

export { sourceName };

type Options = typeof listOptionsSchema.shape;
const forgettable = Object.entries(listOptionsSchema.shape).map(([name, option]) => [name, option.nullable()]);
const readingChanges = z.strictObject(
  Object.fromEntries(forgettable) as { [Name in keyof Options]: z.ZodNullable<Options[Name]> },
);

const feedUrl = z.string().max(2000).nullable().describe("A list that each rebuild fetches. Only admins see it whole.");

const FEED_HEADER = /^[\w!#$%&'*+.^`|~-]{1,100}:[ -~]*[!-~][ -~]*$/;

const sourceChanges = z.strictObject({
  feedUrl: feedUrl.optional(),
  headers: z
    .array(z.string().max(4000).regex(FEED_HEADER, "Write NAME: VALUE, in plain ASCII."))
    .max(10)
    .optional()
    .describe(
      "Each as NAME: VALUE, sent to the feed's own origin. They replace the earlier ones, and their values are never shown.",
    ),
  reading: readingChanges.optional().describe("Options that are absent stay, and null forgets one."),
});

const sourceSchema = z
  .object({
    name: z.string(),
    feedUrl,
    headers: z.array(z.string()).describe("The names of those that its feed is asked with."),
    reading: listOptionsSchema.describe("How its list is read, unless an import says otherwise."),
    popCount: z.int(),
    overriddenCount: z.int().describe("How many of its POPs have an override."),
    lastCheck: z
      .object({
        at: z.iso.datetime(),
        outcome: z.enum(["applied", "unchanged", "held", "failed"]),
        message: z.string(),
      })
      .nullable()
      .describe("What the latest rebuild made of its feed."),
  })
  .meta({ id: "Source" });

export type NamedSource = z.output<typeof sourceSchema>;
export type SourceChanges = z.output<typeof sourceChanges>;

export const sourceEndpoints = {
  "GET /phonebooks/{name}/sources": {
    summary: "List the sources of a phonebook's POPs",
    role: "reader",
    query: pageQuery,
    response: pageSchema(sourceSchema),
  },
  "POST /phonebooks/{name}/sources": {
    summary: "Add a source, or give one its first feed, creating the phonebook if it is missing. A feed needs an admin",
    role: "editor",
    conditional: true,
    body: sourceChanges.extend({ name: sourceName }),
    response: sourceSchema,
    statuses: [201],
  },
  "PATCH /phonebooks/{name}/sources/{source}": {
    summary: "Change a source's feed or how its list is read. One with a feed needs an admin",
    role: "editor",
    conditional: true,
    body: sourceChanges,
    response: sourceSchema,
  },
  "PATCH /phonebooks/{name}/own-source": {
    summary: "Change how the nameless source's lists are read, and the headers of the book's `sourceUrl`",
    role: "admin",
    conditional: true,
    body: sourceChanges.omit({ feedUrl: true }),
    response: sourceSchema,
  },
  "DELETE /phonebooks/{name}/sources/{source}": {
    summary: "Remove a source. One with a feed needs an admin",
    role: "editor",
    conditional: true,
    query: z.object({
      deletePops: queryFlag.default(false).describe("Remove its POPs from the draft, instead of leaving them to none."),
    }),
    response: z.object({
      popCount: z.int().describe("How many POPs it had."),
      warnings: z.array(problemSchema).optional(),
    }),
  },
} as const satisfies Endpoints;
