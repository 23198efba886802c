import type { webhookEndpoints } from "../../api/webhooks.ts";
import { logError } from "../../platform/log.ts";
import { deliverNotices } from "../../webhooks/deliver.ts";
import { addWebhook, hasWebhooks, listWebhooks, removeWebhook, testWebhook } from "../../webhooks/webhooks.ts";
import type { Call, Handlers } from "./call.ts";

/** If this fails, the next trigger sends them. */
function deliverSoon({ scope }: Call): void {
  const delivery = deliverNotices({ db: scope.db, now: new Date() }, scope.env);
  scope.waitUntil(delivery.catch((error: unknown) => logError("notices-not-sent", error)));
}

/** Makes a change that may store notices, and sends them once it is answered. */
export async function withNotices<Reply>(call: Call, change: () => Promise<Reply>): Promise<Reply> {
  const isHeard = await hasWebhooks(call.context.db);
  const reply = await change();
  if (isHeard) deliverSoon(call);
  return reply;
}

export const webhookHandlers: Handlers<typeof webhookEndpoints> = {
  "GET /webhooks": async ({ context }) => ({ items: await listWebhooks(context.db), next: null }),
  "POST /webhooks": ({ context, body, scope }) => addWebhook(context, body.url, scope.env),
  "POST /webhooks/{id}/test": async (call) => {
    const delivery = await testWebhook(call.context, call.params.id, call.scope.env);
    if (delivery.ok) deliverSoon(call);
    return delivery;
  },
  "DELETE /webhooks/{id}": ({ context, params }) => removeWebhook(context, params.id),
};
