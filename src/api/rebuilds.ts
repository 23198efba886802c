import * as z from "zod";
import { numberedPageQuery, pageSchema, problemSchema, queryFlag, queryNumber } from "./common.ts";
import { changeCountsSchema, draftEndpoints } from "./drafts.ts";
import type { Endpoints } from "./endpoint.ts";
import { listOptionsSchema } from "./list-options.ts";

export const REBUILD_OUTCOMES = ["published", "unchanged", "held", "failed"] as const;

const GUARD_REASONS = ["too-many-removed", "empty", "column-lost", "revives-number", "new-risk"] as const;
const HELD_CAUSES = ["rolled-back", "unpublished-edits", ...GUARD_REASONS] as const;
const FAILED_CAUSES = [
  "source-refused",
  "source-unreachable",
  "source-slow",
  "source-too-large",
  "source-cut-short",
  "source-unreadable",
  "conflict",
  "store-unavailable",
  "interrupted",
  "internal-error",
] as const;

const causeSchema = z.enum([...HELD_CAUSES, ...FAILED_CAUSES]).nullable();
const feedName = z.string().nullable().describe("The source's name, or null for the book's `sourceUrl`.");

const brief = z.string().nullish().describe("The cause in words, without the advice that `message` adds.");

const feedResultSchema = changeCountsSchema
  .extend({
    source: feedName,
    outcome: z.enum(["applied", "unchanged", "held", "failed"]),
    cause: causeSchema,
    message: z.string(),
    brief,
    skipped: z.int().describe("How many of the list's rows are left out."),
    problems: z.array(problemSchema),
    reading: listOptionsSchema
      .optional()
      .describe("For a list that is held or unreadable: the options in force, to which a remedy adds."),
  })
  .meta({ id: "FeedResult" });

const { items, regions } = draftEndpoints["GET /phonebooks/{name}/diff"].response.shape;

const holdSchema = changeCountsSchema
  .extend({
    kind: z.enum(["feed", "release"]).describe("Whether one feed is held, or the release as a whole."),
    source: feedName,
    reasons: z.array(z.enum(GUARD_REASONS)),
    message: z.string(),
    fingerprint: z.string().describe("Stands for all its changes. An acceptance lets only these through."),
    changes: items.describe("The first of each kind."),
    regions,
    warnings: z.array(problemSchema).describe("The first of those that the feed's list, or the release, would give."),
  })
  .meta({ id: "Hold" });

export const rebuildSchema = z
  .object({
    id: z.int(),
    startedAt: z.iso.datetime(),
    trigger: z.enum(["schedule", "manual"]),
    outcome: z.enum(REBUILD_OUTCOMES),
    cause: causeSchema.describe(
      "Why it was held or failed, or one of its feeds while the others were published. Stable, for scripts.",
    ),
    feedsOnly: z.boolean().describe("Whether only feeds were held or failed, and not the rebuild as a whole."),
    message: z.string().describe("What happened, and what to do about it."),
    brief,
    version: z.int().describe("The book's current release afterwards, or 0."),
    added: z.int(),
    changed: z.int(),
    removed: z.int().describe("These three count what was published, or what a held rebuild would have changed."),
    problems: z.array(problemSchema).describe("The first of the feeds' faults, and then of the warnings."),
    feeds: z.array(feedResultSchema),
  })
  .meta({ id: "Rebuild" });

const reportSchema = z
  .object({
    ...rebuildSchema.shape,
    holds: z.array(holdSchema).describe("What can be accepted. A book's ten latest held rebuilds keep theirs."),
    draftRevision: z.int().nullable().describe("The draft's revision afterwards."),
  })
  .meta({ id: "RebuildReport" });

export type FeedResult = z.output<typeof feedResultSchema>;
export type Hold = z.output<typeof holdSchema>;
export type RebuildReport = z.output<typeof reportSchema>;
export type Rebuild = z.output<typeof rebuildSchema>;
export type RebuildCause = NonNullable<Rebuild["cause"]>;

export const rebuildEndpoints = {
  "POST /phonebooks/{name}/rebuild": {
    summary: "Run the scheduled job now: fetch the feeds, apply valid dates, and publish if anything differs",
    role: "publisher",
    query: z.object({
      dryRun: queryFlag.default(false).describe("Say how it would end, and store nothing. The reply has the id 0."),
    }),
    response: reportSchema,
  },
  "GET /phonebooks/{name}/rebuilds": {
    summary: "List the latest rebuilds, newest first",
    role: "reader",
    query: numberedPageQuery,
    response: pageSchema(rebuildSchema),
  },
  "GET /phonebooks/{name}/rebuilds/{run}": {
    summary: "Read a rebuild, with the diff of what it held",
    role: "reader",
    response: reportSchema,
  },
  "POST /phonebooks/{name}/rebuilds/{run}/accept": {
    summary: "Publish just the changes that a rebuild held. If they differ now, it is held again or refused with 409",
    role: "publisher",
    body: z.strictObject({
      source: feedName.optional().describe("Accept only this feed: a name, or null for `sourceUrl`."),
    }),
    response: reportSchema,
  },
  "GET /schedule-preview": {
    summary: "Check a schedule, and list its next runs",
    role: "reader",
    openToLimitedTokens: true,
    query: z.object({
      schedule: z.string().trim().min(1).max(100),
      timeZone: z.string().max(64).default("UTC"),
      count: queryNumber.min(1).max(20).default(5),
    }),
    response: z.object({ runs: z.array(z.iso.datetime()) }),
  },
} as const satisfies Endpoints;
