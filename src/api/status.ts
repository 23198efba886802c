import * as z from "zod";
import type { Endpoints } from "./endpoint.ts";

const findingSchema = z
  .object({
    kind: z.string().describe("Stable, for scripts: `feed-held`, `schedule-stopped` and so on. More may be added."),
    level: z.enum(["alert", "note"]).describe("An alert is something held, failed or stopped."),
    phonebook: z.string().nullable().describe("Null for what concerns the whole server."),
    source: z.string().optional(),
    message: z.string(),
  })
  .meta({ id: "Finding" });

const statusSchema = z.object({
  ok: z.boolean().describe("Whether there is no alert."),
  phonebooks: z.array(z.object({ name: z.string(), version: z.int() })),
  findings: z.array(findingSchema).describe("Alerts first."),
});

export type Finding = z.output<typeof findingSchema>;
export type Status = z.output<typeof statusSchema>;

export const statusEndpoints = {
  "GET /status": {
    summary: "List what needs attention, in every phonebook and on the server",
    role: "reader",
    openToLimitedTokens: true,
    response: statusSchema,
  },
} as const satisfies Endpoints;
