import * as z from "zod";
import { queryNumber } from "./common.ts";
import type { Endpoints } from "./endpoint.ts";
import { USAGE_DAYS_KEPT } from "./limits.ts";

const countersSchema = z.object({
  total: z.int().describe("Update checks: the sum of the next four."),
  upToDate: z.int(),
  delta: z.int(),
  full: z.int(),
  errors: z.int(),
  bytesSent: z.int(),
  bytesSaved: z.int().describe("How much more the deltas' clients would have been sent as full packages."),
});

const reportedVersionSchema = z.object({
  version: z
    .int()
    .nullable()
    .describe("0 is a client without the book. Null stands for all that are no release of it."),
  checks: z.int(),
  lastSeen: z.iso.date(),
});

const sampled = z
  .boolean()
  .optional()
  .describe("Present if the server was so busy that these figures include estimates from a sample of the checks.");

const statsSchema = countersSchema
  .extend({
    sampled,
    version: z.int().describe("The current release."),
    days: z
      .array(countersSchema.extend({ day: z.iso.date(), sampled }))
      .describe("Every day asked for, in UTC, ending today."),
    versions: z.array(reportedVersionSchema).describe("What clients said that they held in those days, newest first."),
  })
  .meta({ id: "Stats", description: "The counters at the top cover the book's whole life." });

export const recentUsageSchema = z
  .object({
    total: z.int(),
    errors: z.int(),
    perDay: z.array(z.int()).describe("Each day's total, ending today."),
    sampled,
  })
  .describe("Update checks in the last seven days.");

const rankingSchema = z.array(
  z.object({ value: z.string().nullable().describe("Null stands for all the rarer ones."), checks: z.int() }),
);

const evidenceSchema = z
  .object({
    state: z
      .enum(["none", "waiting", "applied", "not-applied"])
      .describe(
        "`not-applied` is the warning: packages have gone out for days, and nobody has come back with their number.",
      ),
    message: z.string(),
    applied: z
      .object({ version: z.int(), checks: z.int(), lastSeen: z.iso.date() })
      .nullable()
      .describe("The newest version that only Dialbook has published and that callers reported."),
    unconfirmed: z
      .object({ packages: z.int(), since: z.iso.date() })
      .nullable()
      .describe("Packages sent of versions newer than any that a caller has reported."),
    cmver: rankingSchema,
    osver: rankingSchema,
    lcid: rankingSchema,
    sampled,
  })
  .meta({ id: "Evidence", description: "From real callers: Dialbook's own commands do not count." });

const unknownNamesSchema = z.object({
  items: z.array(
    z.object({
      name: z.string().describe("In lower case, cut at 40 characters. Anyone can send any text."),
      checks: z.int(),
      lastSeen: z.iso.date(),
      versions: rankingSchema,
    }),
  ),
  otherChecks: z.int().describe("Checks of rarer names."),
  sampled,
});

export type Counters = z.output<typeof countersSchema>;
export type ReportedVersion = z.output<typeof reportedVersionSchema>;
export type Stats = z.output<typeof statsSchema>;
export type RecentUsage = z.output<typeof recentUsageSchema>;
export type Ranked = z.output<typeof rankingSchema>;
export type Evidence = z.output<typeof evidenceSchema>;
export type UnknownNames = z.output<typeof unknownNamesSchema>;

const period = z.object({ days: queryNumber.min(1).max(USAGE_DAYS_KEPT).default(30) });

export const usageEndpoints = {
  "GET /phonebooks/{name}/stats": {
    summary: "Count a phonebook's update checks",
    role: "reader",
    query: period,
    response: statsSchema,
  },
  "GET /phonebooks/{name}/evidence": {
    summary: "Say whether callers apply a phonebook's packages, and what they run",
    role: "reader",
    query: period,
    response: evidenceSchema,
  },
  "GET /unknown-names": {
    summary: "List the names that callers ask for most and that are no phonebook",
    role: "reader",
    query: period,
    response: unknownNamesSchema,
  },
  "POST /usage/store": {
    summary: "Write the counts that wait in memory, as before a stop",
    role: "admin",
  },
  "GET /metrics": {
    summary: "Give every phonebook's figures in Prometheus' text format",
    role: "reader",
    openToLimitedTokens: true,
    response: ["text/plain"],
  },
} as const satisfies Endpoints;
