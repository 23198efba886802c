import { Buffer } from "node:buffer";
import { asc, count, eq, sql } from "drizzle-orm";
import { randomText } from "../access/tokens.ts";
import { invalidField, Refusal } from "../api/refusal.ts";
import type { Delivery, Webhook } from "../api/webhooks.ts";
import { quote } from "../formats/problem.ts";
import { hideSecrets } from "../phonebooks/settings.ts";
import type { SourceEnv } from "../rebuilds/fetch-feed.ts";
import { sourceFault } from "../rebuilds/source-rule.ts";
import { Batch } from "../storage/batch.ts";
import { auditEntry, type Context } from "../storage/context.ts";
import type { Database } from "../storage/database.ts";
import { notices, webhooks } from "../storage/schema/webhooks.ts";
import { send } from "./send.ts";

/** So that one change's notices go out together, within the Free plan's fetches. */
const MAX_WEBHOOKS = 10;

export async function listWebhooks(db: Database): Promise<Webhook[]> {
  const { id, url, createdAt, lastDelivery } = webhooks;
  return db
    .select({ id, url, createdAt, lastDelivery, waiting: count(notices.id) })
    .from(webhooks)
    .leftJoin(notices, eq(notices.webhookId, id))
    .groupBy(id)
    .orderBy(asc(createdAt), asc(id));
}

export async function hasWebhooks(db: Database): Promise<boolean> {
  return (await db.select({ id: webhooks.id }).from(webhooks).limit(1)).length > 0;
}

export async function addWebhook(context: Context, url: string, env: SourceEnv): Promise<Webhook & { secret: string }> {
  const { db, now } = context;
  const fault = sourceFault(url, env.DIALBOOK_SOURCE_HOSTS, "webhook");
  if (fault) throw invalidField("url", fault);
  const others = await listWebhooks(db);
  const twin = others.find((other) => other.url === url);
  if (twin) {
    const message = `The webhook ${twin.id} has this address. For a new secret, remove it and add it again.`;
    throw new Refusal(409, "webhook-exists", message);
  }
  if (others.length >= MAX_WEBHOOKS)
    throw new Refusal(422, "too-many-webhooks", `A server has at most ${MAX_WEBHOOKS} webhooks.`);
  const webhook = { id: randomText(6, "hex"), url, createdAt: now.toISOString(), lastDelivery: null };
  const secret = Buffer.from(crypto.getRandomValues(new Uint8Array(32))).toString("base64");
  await Batch.run(db, (batch) => {
    batch.require(sql`(select count(*) from ${webhooks}) < ${MAX_WEBHOOKS}`);
    batch.require(sql`not exists (select 1 from ${webhooks} where ${eq(webhooks.url, url)})`);
    batch.add(
      db.insert(webhooks).values({ ...webhook, secret }),
      auditEntry(context, { action: "webhook.add", details: { id: webhook.id, url: hideSecrets(url) } }),
    );
  });
  return { ...webhook, waiting: 0, secret: `whsec_${secret}` };
}

async function requireWebhook(db: Database, id: string): Promise<typeof webhooks.$inferSelect> {
  const [webhook] = await db.select().from(webhooks).where(eq(webhooks.id, id));
  if (webhook) return webhook;
  const message = `There is no webhook with the id ${quote(id)}. \`dialbook webhooks\` lists them.`;
  throw new Refusal(404, "webhook-not-found", message);
}

/** A test that gets through shows that the receiver is back, so what waits for it becomes due. */
export async function testWebhook(context: Context, id: string, env: SourceEnv): Promise<Delivery> {
  const { db, now } = context;
  const notice = { messageId: `msg_${randomText(16, "hex")}`, type: "webhook.test", at: now.toISOString(), data: {} };
  const lastDelivery = await send(await requireWebhook(db, id), notice, env, now);
  await Batch.run(db, (batch) => {
    batch.add(
      db.update(webhooks).set({ lastDelivery }).where(eq(webhooks.id, id)),
      auditEntry(context, { action: "webhook.test", details: { id, ok: lastDelivery.ok } }),
    );
    const hasFailed = sql`${eq(notices.webhookId, id)} and ${notices.attempts} > 0`;
    if (lastDelivery.ok) batch.add(db.update(notices).set({ dueAt: now.toISOString() }).where(hasFailed));
  });
  return lastDelivery;
}

export async function removeWebhook(context: Context, id: string): Promise<void> {
  const { db } = context;
  const { url } = await requireWebhook(db, id);
  await Batch.run(db, (batch) => {
    batch.require(sql`exists (select 1 from ${webhooks} where ${eq(webhooks.id, id)})`);
    batch.add(
      db.delete(webhooks).where(eq(webhooks.id, id)),
      auditEntry(context, { action: "webhook.remove", details: { id, url: hideSecrets(url) } }),
    );
  });
}
