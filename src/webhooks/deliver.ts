import { and, asc, eq, inArray, lte, type SQLWrapper, sql } from "drizzle-orm";
import type { Delivery } from "../api/webhooks.ts";
import { logEvent } from "../platform/log.ts";
import type { SourceEnv } from "../rebuilds/fetch-feed.ts";
import { Batch } from "../storage/batch.ts";
import type { Context } from "../storage/context.ts";
import { notices, webhooks } from "../storage/schema/webhooks.ts";
import { type Receiver, send } from "./send.ts";
import type { Notice } from "./text.ts";

type Moment = Pick<Context, "db" | "now">;
type Claimed = Notice & Receiver & { webhookId: string; id: number; attempts: number };

/** The Free plan allows an invocation 50 fetches. */
const MAX_NOTICES = 20;
/** No attempt starts later than this, so that slow receivers do not hold up the trigger. */
const MAX_SENDING_MS = 15_000;
/** After this, another sender takes over the notices of one that died. */
const LEASE_MINUTES = 2;
/** After each failed attempt: about three days in all. */
const BACK_OFF_MINUTES = [1, 5, 30, 120, 300, 600, 840, 1200, 1440];

const minutesAfter = (now: Date, minutes: number): string => new Date(now.getTime() + minutes * 60_000).toISOString();

/** First attempts go first, so that one dead receiver's backlog delays no news. */
async function claimDueNotices({ db, now }: Moment, claim: string): Promise<Claimed[]> {
  const dueAt = minutesAfter(now, LEASE_MINUTES);
  const due = db
    .select({ id: notices.id })
    .from(notices)
    .where(lte(notices.dueAt, now.toISOString()))
    .orderBy(asc(notices.attempts), asc(notices.id))
    .limit(MAX_NOTICES);
  const [, claimed] = await Batch.run(db, (batch) => {
    batch.repeatable();
    batch.add(
      db.update(notices).set({ dueAt, claim }).where(inArray(notices.id, due)),
      sql`select notices.id, webhook_id as webhookId, message_id as messageId, type, at, data, attempts, url, secret
        from ${notices} join ${webhooks} on webhooks.id = webhook_id
        where due_at = ${dueAt} and claim = ${claim} order by notices.id limit ${MAX_NOTICES}`,
    );
  });
  const rows = (claimed?.results ?? []) as (Claimed & { data: string })[];
  return rows.map((row) => ({ ...row, data: JSON.parse(row.data) }));
}

/** Sends one webhook's notices in order, and gives the statements that record what came of each. */
async function deliverTo({ db, now }: Moment, env: SourceEnv, queue: Claimed[]): Promise<SQLWrapper[]> {
  const startedAt = Date.now();
  const statements: SQLWrapper[] = [];
  let last: Delivery | undefined;
  for (const notice of queue) {
    // SQLite gives a deleted row's id out again.
    const isThis = and(eq(notices.id, notice.id), eq(notices.messageId, notice.messageId));
    if (Date.now() - startedAt > MAX_SENDING_MS) {
      statements.push(db.update(notices).set({ dueAt: now.toISOString() }).where(isThis));
      continue;
    }
    const delivery = await send(notice, notice, env, now);
    // A failure is not hidden by a later success of the same moment.
    if (last?.ok !== false) last = delivery;
    const wait = delivery.ok ? undefined : BACK_OFF_MINUTES[notice.attempts];
    const attempts = notice.attempts + 1;
    statements.push(
      wait === undefined
        ? db.delete(notices).where(isThis)
        : db
            .update(notices)
            .set({ attempts, dueAt: minutesAfter(now, wait) })
            .where(isThis),
    );
    if (delivery.ok) continue;
    const facts = { webhook: notice.webhookId, type: notice.type, status: delivery.status, attempts };
    logEvent(wait === undefined ? "notice-given-up" : "notice-not-delivered", { level: "warn", ...facts });
  }
  const isThisWebhook = eq(webhooks.id, queue[0]?.webhookId ?? "");
  return last ? [...statements, db.update(webhooks).set({ lastDelivery: last }).where(isThisWebhook)] : statements;
}

/**
 * Sends the notices that are due, in one query if there are none and otherwise two. Several senders may run at once.
 * Gives true if another invocation should go on at once: more may be due, and no receiver is holding things up.
 */
export async function deliverNotices(moment: Moment, env: SourceEnv): Promise<boolean> {
  const startedAt = Date.now();
  const claimed = await claimDueNotices(moment, crypto.randomUUID());
  if (claimed.length === 0) return false;
  const queues = Map.groupBy(claimed, (notice) => notice.webhookId).values();
  const statements = await Promise.all(queues.map((queue) => deliverTo(moment, env, queue)));
  await Batch.run(moment.db, (batch) => {
    batch.repeatable();
    batch.add(...statements.flat());
  });
  return claimed.length === MAX_NOTICES && Date.now() - startedAt < MAX_SENDING_MS;
}
