import * as z from "zod";
import { numberedPageQuery, pageSchema, phonebookName, problemSchema, queryFlag, versionNumber } from "./common.ts";
import { changeCountsSchema, fileEncodingQuery } from "./drafts.ts";
import type { Endpoints } from "./endpoint.ts";
import { MAX_PHONEBOOK_UPLOAD } from "./limits.ts";
import { compressionSchema, encodingSchema } from "./phonebooks.ts";

const packageSchema = z
  .object({
    kind: z.enum(["full", "delta"]),
    from: z.int().nullable().describe("The version that a delta starts from."),
    size: z.int(),
    modemSeconds: z.number().describe("The package alone, at 33,600 bit/s."),
  })
  .meta({ id: "Package" });

const releaseSchema = changeCountsSchema
  .extend({
    version: z.int(),
    kind: z.enum(["publish", "rollback", "adopt", "rebuild", "promote", "block"]),
    restoredVersion: z.int().nullable(),
    note: z.string(),
    publishedBy: z.string(),
    publishedAt: z.iso.datetime(),
    encoding: encodingSchema,
    compression: compressionSchema,
    popCount: z.int(),
    packages: z.array(packageSchema),
  })
  .meta({ id: "Release" });

const publishedSchema = z.object({
  ...releaseSchema.shape,
  unchanged: z.literal(false),
  dryRun: z.boolean(),
  needsForce: z.string().optional().describe("In a dry run: why the publish would be refused without `force`."),
  warnings: z.array(problemSchema),
});

export const publishResultSchema = z
  .discriminatedUnion("unchanged", [
    publishedSchema,
    z.object({ version: z.int(), unchanged: z.literal(true), warnings: z.array(problemSchema).optional() }),
  ])
  .meta({ id: "PublishResult" });

const adoptionSchema = publishedSchema.extend({
  adoptedVersion: z.int().describe("The old server's version."),
  exact: z.boolean().describe("Whether its clients hold just what was stored. If not, `version` is the next one."),
  reasons: z.array(problemSchema).describe("What had to change."),
});

// The two switches are taken in the body and in the query alike.
const publishRequest = {
  role: "publisher",
  conditional: true,
  query: z.object({ dryRun: queryFlag.optional(), force: queryFlag.optional() }),
  body: z.strictObject({
    note: z.string().max(2000).optional(),
    dryRun: z.boolean().optional(),
    force: z.boolean().optional().describe("Publish a draft that is empty or removes more than half of the POPs."),
  }),
  response: publishResultSchema,
  statuses: [200, 201],
} as const;

export type PackageSummary = z.output<typeof packageSchema>;
export type Release = z.output<typeof releaseSchema>;
export type Published = z.output<typeof publishedSchema>;
export type PublishResult = z.output<typeof publishResultSchema>;
export type Adoption = z.output<typeof adoptionSchema>;

export const releaseEndpoints = {
  "GET /phonebooks/{name}/releases": {
    summary: "List releases, newest first",
    role: "reader",
    query: numberedPageQuery,
    response: pageSchema(releaseSchema),
  },
  "GET /phonebooks/{name}/releases/{version}": { summary: "Read a release", role: "reader", response: releaseSchema },
  "POST /phonebooks/{name}/releases": { summary: "Publish the draft", ...publishRequest },
  "POST /phonebooks/{name}/releases/{version}/rollback": {
    summary: "Publish an earlier release's content under a new version",
    ...publishRequest,
  },
  "POST /phonebooks/{name}/promote": {
    summary: "Publish another phonebook's current release as this one's next, creating it if it is missing",
    ...publishRequest,
    body: publishRequest.body.extend({
      from: phonebookName,
      fromVersion: versionNumber.optional().describe("Refuse with 412 unless this is still its current release."),
      force: z.boolean().optional().describe("Discard unpublished edits, or remove more than half of the POPs."),
    }),
  },
  "POST /phonebooks/{name}/adopt": {
    summary: "Take over an old server's phonebook and continue its numbering",
    role: "publisher",
    conditional: true,
    upload: true,
    maxBody: MAX_PHONEBOOK_UPLOAD,
    query: z.object({
      version: versionNumber.optional().describe("The old server's version. A cabinet carries its own."),
      member: z.string().max(300).optional().describe("Which phonebook of a profile or cabinet that holds several."),
      encoding: fileEncodingQuery,
      bookEncoding: encodingSchema
        .optional()
        .describe("Also set the book's encoding, to keep the old server's code page."),
      dryRun: queryFlag.default(false),
    }),
    response: adoptionSchema,
    statuses: [200, 201],
  },
} as const satisfies Endpoints;
