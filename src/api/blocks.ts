import { z } from "zod";
import { pageSchema, phonebookName, problemSchema } from "./common.ts";
import type { Endpoints } from "./endpoint.ts";
import { publishResultSchema } from "./releases.ts";

const wholeNumber = z.string().describe("With its calling code, as in +12065550104.");

const blockSchema = z
  .object({
    number: wholeNumber,
    phonebook: z.string().nullable().describe("In lower case. Null for every phonebook, future ones too."),
    note: z.string(),
    blockedBy: z.string(),
    blockedAt: z.iso.datetime(),
  })
  .meta({ id: "Block" });

const blockedBookSchema = z.object({
  name: z.string(),
  pops: z
    .array(z.object({ index: z.int(), name: z.string() }))
    .describe("The first of those that callers had the number from."),
  popCount: z.int(),
  version: z
    .int()
    .nullable()
    .describe("The release without the number. Null in a dry run, and while it is not made yet."),
});

const blockResultSchema = z
  .object({
    number: wholeNumber,
    dryRun: z.boolean(),
    phonebooks: z
      .array(blockedBookSchema)
      .describe("Those that served the number. Call `apply-blocks` for each that has no `version`."),
    warnings: z.array(problemSchema),
  })
  .meta({ id: "BlockResult" });

const unblockedSchema = z.object({
  number: wholeNumber,
  lifted: z.array(blockSchema),
  phonebooks: z.array(z.string()).describe("Those whose next publish or rebuild brings the number back."),
  warnings: z.array(problemSchema),
});

export const typedNumber = z.string().trim().min(1).max(100).describe("In any spelling.");

const blockInput = z.strictObject({
  number: typedNumber,
  country: z.int().min(1).optional().describe("A TAPI ID, for a number that is written without its calling code."),
  phonebooks: z.array(phonebookName).min(1).max(100).optional().describe("Every phonebook unless given."),
});

export type Block = z.output<typeof blockSchema>;
export type BlockInput = z.output<typeof blockInput>;
export type BlockedBook = z.output<typeof blockedBookSchema>;
export type Unblocked = z.output<typeof unblockedSchema>;
export type BlockResult = z.output<typeof blockResultSchema>;

export const blockEndpoints = {
  "GET /blocks": {
    summary: "List the blocked numbers",
    role: "reader",
    openToLimitedTokens: true,
    response: pageSchema(blockSchema),
  },
  "POST /blocks": {
    summary: "Block a number, and publish the first phonebooks that serve it without it",
    role: "publisher",
    openToLimitedTokens: true,
    body: blockInput.extend({ note: z.string().max(2000).default(""), dryRun: z.boolean().default(false) }),
    response: blockResultSchema,
  },
  "POST /blocks/lift": {
    summary: "End a number's blocks. It returns with each phonebook's next publish",
    role: "publisher",
    openToLimitedTokens: true,
    body: blockInput,
    response: unblockedSchema,
  },
  "POST /phonebooks/{name}/apply-blocks": {
    summary: "Publish the current release without its blocked numbers, if it has any",
    role: "publisher",
    response: publishResultSchema,
  },
} as const satisfies Endpoints;
