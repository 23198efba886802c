import * as z from "zod";
import { pageSchema } from "./common.ts";
import type { Endpoints } from "./endpoint.ts";

const deliverySchema = z
  .object({
    at: z.iso.datetime(),
    type: z.string().describe("The notice's type, such as `rebuild.held`."),
    ok: z.boolean(),
    status: z.int().nullable().describe("The receiver's HTTP status, if it answered."),
    message: z.string(),
  })
  .meta({ id: "Delivery" });

const webhookSchema = z
  .object({
    id: z.string(),
    url: z.string(),
    createdAt: z.iso.datetime(),
    lastDelivery: z.union([deliverySchema, z.null()]),
    waiting: z.int().describe("How many notices have yet to be delivered."),
  })
  .meta({ id: "Webhook" });

export type Delivery = z.output<typeof deliverySchema>;
export type Webhook = z.output<typeof webhookSchema>;

export const webhookEndpoints = {
  "GET /webhooks": {
    summary: "List webhooks, each with its last delivery",
    role: "admin",
    response: pageSchema(webhookSchema),
  },
  "POST /webhooks": {
    summary: "Add a webhook, which hears of each release, rollback, and held or failed rebuild",
    role: "admin",
    body: z.strictObject({ url: z.string().trim().max(2000) }),
    response: z.object({ ...webhookSchema.shape, secret: z.string().describe("Signs each notice. Shown this once.") }),
    statuses: [201],
  },
  "POST /webhooks/{id}/test": { summary: "Send a test notice now", role: "admin", response: deliverySchema },
  "DELETE /webhooks/{id}": { summary: "Remove a webhook and the notices that wait for it", role: "admin" },
} as const satisfies Endpoints;
