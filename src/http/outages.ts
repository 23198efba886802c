// Failures that are nobody's mistake, and that the administrator can do something about.

import { Refusal } from "../api/refusal.ts";
import type { Finding } from "../api/status.ts";
import { rootCause } from "../platform/log.ts";
import { DAY_MS } from "../usage/days.ts";
import type { Env } from "./env.ts";

const QUOTAS: [pattern: RegExp, name: string][] = [
  [/free tier daily row read/i, "D1's 5 million rows read"],
  [/free tier daily row write/i, "D1's 100,000 rows written"],
  [/requests in Durable Objects free tier/i, "100,000 requests to Durable Objects"],
  [/duration in Durable Objects free tier/i, "13,000 GB-s of Durable Objects' running time"],
  [/rows read in Durable Objects free tier/i, "5 million rows read in Durable Objects"],
  [/rows written in Durable Objects free tier/i, "100,000 rows written in Durable Objects"],
];

/** With less than this, SQLite's next pages may not fit. */
const FULL_BELOW_BYTES = 2 ** 20;

export function outOfRoom(env: Env): Refusal {
  const remedy = env.DISK
    ? "The disk that holds the data folder is full, so nothing can be stored. Free some space on it."
    : "The database or its disk is full, so nothing can be stored. Delete what is not needed, or raise the limit.";
  return new Refusal(507, "disk-full", `${remedy} Callers are still served.`);
}

/** Undefined where that cannot be known. */
export async function freeBytes({ DISK }: Env): Promise<number | undefined> {
  const reply = DISK?.fetch("http://disk/").then((response) => response.json());
  return (await reply?.catch(() => undefined))?.freeBytes;
}

export const isFull = (free: number | undefined): boolean => free !== undefined && free < FULL_BELOW_BYTES;

export function quotaRefusal(error: unknown): Refusal | undefined {
  const [, quota] = QUOTAS.find(([pattern]) => pattern.test(rootCause(error))) ?? [];
  if (!quota) return undefined;
  const now = Date.now();
  const minutes = Math.ceil((DAY_MS - (now % DAY_MS)) / 60_000);
  const message =
    `The Free plan's daily quota of ${quota} is used up. It resets at 00:00 UTC, in ${Math.floor(minutes / 60)} h ` +
    `${minutes % 60} min, or when the account moves to Workers Paid. Callers are still served where that is possible.`;
  return new Refusal(503, "quota-exceeded", message);
}

/** The local runtime often hides the cause of a failed write, so the disk is asked too. */
export async function findOutage(error: unknown, env: Env): Promise<Refusal | undefined> {
  const saysFull = /SQLITE_FULL|disk is full|No space left|Exceeded maximum DB size|maximum account storage/i;
  return (
    quotaRefusal(error) ??
    (saysFull.test(rootCause(error)) || isFull(await freeBytes(env)) ? outOfRoom(env) : undefined)
  );
}

/** For the status, whose other checks can only say that they failed. */
export async function checkOutages(env: Env): Promise<Finding[]> {
  const failure = await env.DB.prepare("select 1 from phonebooks limit 1")
    .all()
    .then(
      () => undefined,
      (error: unknown) => error,
    );
  const outage = await findOutage(failure, env);
  return outage ? [{ kind: outage.code, level: "alert", phonebook: null, message: outage.message }] : [];
}
