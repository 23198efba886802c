import * as z from "zod";
import { queryNumber } from "./common.ts";
import type { Endpoints } from "./endpoint.ts";
import { DEFAULT_SKIP, MAX_RESTORE_BODY, MAX_SKIP } from "./limits.ts";

export const BACKUP_MEDIA_TYPE = "application/jsonl";

const numberingSchema = z.object({
  skipped: z.int(),
  phonebooks: z.array(
    z.object({
      name: z.string(),
      version: z.int().describe("The current release, or 0 before the first."),
      nextVersion: z.int(),
    }),
  ),
  firstVersion: z.int().describe("Where a name that has had no release here starts."),
});

const restoredSchema = numberingSchema
  .extend({ backupCreatedAt: z.iso.datetime(), contacts: z.int() })
  .meta({ id: "Restored" });

const restoreProgressSchema = z.object({
  nextLine: z.int().describe("The first line of the backup that the server does not have yet."),
  restored: restoredSchema.nullable().describe("Null until a part brings the closing line."),
});

const restoreQuery = z.object({
  skipAhead: queryNumber
    .max(MAX_SKIP)
    .default(DEFAULT_SKIP)
    .describe("How many version numbers to leave out, since clients may hold releases newer than the backup."),
});

export type Numbering = z.output<typeof numberingSchema>;
export type Restored = z.output<typeof restoredSchema>;
export type RestoreProgress = z.output<typeof restoreProgressSchema>;

export const backupEndpoints = {
  "GET /backup": {
    summary: "Download a backup of everything but tokens",
    role: "admin",
    response: [BACKUP_MEDIA_TYPE],
  },
  "POST /restore": {
    summary: "Restore a backup into an empty server",
    role: "admin",
    upload: true,
    maxBody: MAX_RESTORE_BODY,
    query: restoreQuery,
    response: restoredSchema,
  },
  "POST /restore/parts": {
    summary: "Restore in parts: each is the backup's first line, then any number of its lines from `line` on",
    role: "admin",
    upload: true,
    maxBody: MAX_RESTORE_BODY,
    query: restoreQuery.extend({ line: queryNumber.min(2).default(2) }),
    response: restoreProgressSchema,
  },
  "POST /skip-ahead": {
    summary: "Leave out version numbers, after the database was taken back in time",
    role: "admin",
    body: z.strictObject({ by: z.int().min(1).max(MAX_SKIP).default(DEFAULT_SKIP) }),
    response: numberingSchema,
  },
} as const satisfies Endpoints;
