import { Buffer } from "node:buffer";
import { createHmac } from "node:crypto";
import type { Delivery } from "../api/webhooks.ts";
import { withDeadline } from "../platform/deadline.ts";
import type { SourceEnv } from "../rebuilds/fetch-feed.ts";
import { sourceFault, splitCredentials } from "../rebuilds/source-rule.ts";
import { type Notice, textOf } from "./text.ts";

const TIMEOUT_MS = 10_000;

export interface Receiver {
  url: string;
  secret: string;
}

/** As Standard Webhooks specifies. The time is the attempt's, since receivers refuse an old one as a replay. */
function signatureHeaders({ secret }: Receiver, messageId: string, body: string): Record<string, string> {
  const timestamp = String(Math.floor(Date.now() / 1000));
  const signature = createHmac("sha256", Buffer.from(secret, "base64")).update(`${messageId}.${timestamp}.${body}`);
  return {
    "webhook-id": messageId,
    "webhook-timestamp": timestamp,
    "webhook-signature": `v1,${signature.digest("base64")}`,
  };
}

async function post(receiver: Receiver, notice: Notice, signal: AbortSignal): Promise<number> {
  const { type, at: timestamp, data } = notice;
  const body = JSON.stringify({ type, timestamp, text: textOf(notice), data });
  const { address, authorization } = splitCredentials(new URL(receiver.url));
  const headers = {
    "Content-Type": "application/json",
    "User-Agent": "Dialbook",
    ...authorization,
    ...signatureHeaders(receiver, notice.messageId, body),
  };
  const response = await fetch(new Request(address, { method: "POST", headers, body, signal, redirect: "manual" }));
  await response.body?.cancel().catch(() => undefined);
  return response.status;
}

/** Makes one attempt, and never throws. Messages name the origin alone: a chat tool's path is its key. */
export async function send(receiver: Receiver, notice: Notice, env: SourceEnv, now: Date): Promise<Delivery> {
  const attempt = { at: now.toISOString(), type: notice.type };
  const fault = sourceFault(receiver.url, env.DIALBOOK_SOURCE_HOSTS, "webhook");
  if (fault) return { ...attempt, ok: false, status: null, message: fault };
  const { origin } = new URL(receiver.url);
  const status = await withDeadline(TIMEOUT_MS, (signal) => post(receiver, notice, signal)).catch(() => null);
  if (status === null) {
    const message = `Cannot reach ${origin}, or it did not answer within ${TIMEOUT_MS / 1000} s.`;
    return { ...attempt, ok: false, status, message };
  }
  const redirect = status >= 300 && status < 400 ? " A notice follows no redirect: add the new address." : "";
  return { ...attempt, ok: status < 300, status, message: `${origin} answered ${status}.${redirect}` };
}
