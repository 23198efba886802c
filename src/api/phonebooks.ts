import * as z from "zod";
import { BOOK_ENCODINGS } from "../formats/phonebook/encoding-names.ts";
import { pageQuery, pageSchema, problemSchema } from "./common.ts";
import type { Endpoints } from "./endpoint.ts";
import { rebuildSchema } from "./rebuilds.ts";
import { recentUsageSchema } from "./usage.ts";

export const encodingSchema = z.enum(BOOK_ENCODINGS);
export const compressionSchema = z.enum(["none", "mszip", "lzx"]);

const settingsSchema = z.strictObject({
  description: z.string().max(500),
  encoding: encodingSchema.describe("How names are written for clients."),
  compression: compressionSchema,
  paused: z.boolean().describe("While a book is paused, every client is told that it is up to date."),
  schedule: z.string().trim().min(1).max(100).nullable().describe("A cron expression: when to rebuild the book."),
  timeZone: z.string().max(64).describe("An IANA name. It applies to the schedule and to POPs' valid dates."),
  sourceUrl: z.string().max(2000).nullable().describe("A list that each rebuild fetches. Only admins see it whole."),
  sourceOverrides: z
    .boolean()
    .describe("Whether edits of POPs without a named source are overrides, which `sourceUrl` does not undo."),
  maxRemovedPercent: z.int().min(0).max(100).describe("A rebuild that would remove more of the POPs is held."),
});

const phonebookSchema = z
  .object({
    name: z.string(),
    ...settingsSchema.shape,
    version: z.int().describe("The current release, or 0 before the first."),
    revision: z.int().describe("Rises with every change to the draft or the settings. Also sent as the ETag."),
    popCount: z.int(),
    regionCount: z.int(),
    hasUnpublishedChanges: z.boolean(),
    isRolledBack: z.boolean().describe("Automatic publishing waits for the next manual publish."),
    createdAt: z.iso.datetime(),
    nextRebuildAt: z.iso.datetime().nullable().describe("When the schedule is next due."),
    lastRebuild: z.union([rebuildSchema, z.null()]),
    recentUsage: recentUsageSchema,
  })
  .meta({ id: "Phonebook" });

const savedPhonebookSchema = z.object({ ...phonebookSchema.shape, warnings: z.array(problemSchema) });

export type Settings = z.output<typeof settingsSchema>;
export type Phonebook = z.output<typeof phonebookSchema>;

export const phonebookEndpoints = {
  "GET /phonebooks": {
    summary: "List phonebooks",
    role: "reader",
    openToLimitedTokens: true,
    query: pageQuery,
    response: pageSchema(phonebookSchema),
  },
  "GET /phonebooks/{name}": { summary: "Read a phonebook", role: "reader", response: phonebookSchema },
  "PUT /phonebooks/{name}": {
    summary: "Create a phonebook, or change the given settings if it exists",
    role: "editor",
    conditional: true,
    body: settingsSchema.partial(),
    response: savedPhonebookSchema,
    statuses: [200, 201],
  },
  "PATCH /phonebooks/{name}": {
    summary: "Change a phonebook's settings",
    role: "editor",
    conditional: true,
    body: settingsSchema.partial(),
    response: savedPhonebookSchema,
  },
  "DELETE /phonebooks/{name}": {
    summary: "Delete a phonebook with all its releases",
    role: "admin",
    conditional: true,
  },
} as const satisfies Endpoints;
