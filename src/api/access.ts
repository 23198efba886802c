import * as z from "zod";
import { numberedPageQuery, pageQuery, pageSchema, phonebookName } from "./common.ts";
import type { Endpoints } from "./endpoint.ts";
import { ROLES } from "./roles.ts";

const identitySchema = z.object({
  name: z.string(),
  role: z.enum(ROLES),
  phonebooks: z.array(z.string()).nullable().describe("The books that the token is limited to, or null for all."),
});

const tokenSchema = identitySchema
  .extend({ id: z.string(), createdAt: z.iso.datetime(), expiresAt: z.iso.datetime().nullable() })
  .meta({ id: "Token" });

const tokenInput = z.strictObject({
  name: z.string().trim().min(1).max(100),
  role: z.enum(ROLES),
  phonebooks: z.array(phonebookName).min(1, "Name at least one book, or leave the list out.").max(500).nullish(),
  expiresAt: z.union([z.iso.datetime({ offset: true }), z.iso.date()], "Use a date or an ISO 8601 time.").nullish(),
});

const auditEntrySchema = z
  .object({
    id: z.int(),
    at: z.iso.datetime(),
    actor: z.string(),
    tokenId: z.string().nullable(),
    action: z.string(),
    phonebook: z.string().nullable(),
    details: z.record(z.string(), z.unknown()),
  })
  .meta({ id: "AuditEntry" });

const auditQuery = numberedPageQuery.extend({
  phonebook: phonebookName.optional(),
  actor: z.string().optional(),
  action: z.string().optional(),
});

export type Identity = z.output<typeof identitySchema>;
export type Token = z.output<typeof tokenSchema>;
export type TokenInput = z.output<typeof tokenInput>;
export type AuditEntry = z.output<typeof auditEntrySchema>;
export type AuditQuery = z.output<typeof auditQuery>;

export const accessEndpoints = {
  "GET /me": {
    summary: "Say what the token may do",
    role: "reader",
    openToLimitedTokens: true,
    response: identitySchema,
  },
  "GET /tokens": { summary: "List tokens", role: "admin", query: pageQuery, response: pageSchema(tokenSchema) },
  "POST /tokens": {
    summary: "Create a token",
    role: "admin",
    body: tokenInput,
    response: z.object({ ...tokenSchema.shape, token: z.string().describe("Shown this once.") }),
    statuses: [201],
  },
  "DELETE /tokens/{id}": { summary: "Revoke a token", role: "admin" },
  "GET /audit": {
    summary: "List who changed what, newest first",
    role: "admin",
    openToLimitedTokens: true,
    query: auditQuery,
    response: pageSchema(auditEntrySchema),
  },
} as const satisfies Endpoints;
