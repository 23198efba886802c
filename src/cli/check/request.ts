// Not `fetch`, which names a browser's headers, unpacks encoded replies unseen and refuses some ports.

import { once } from "node:events";
import { get as getPlain, type IncomingHttpHeaders, type IncomingMessage } from "node:http";
import { get as getSecure } from "node:https";
import { MAX_PHONEBOOK_UPLOAD } from "../../api/limits.ts";

/** Names the command that asks, so that Dialbook does not take the request for evidence of what real callers do. */
export const PROBE_HEADER = "Dialbook-Probe";
export const DEFAULT_TIMEOUT_SECONDS = 30;

export interface Reply {
  status: number;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

export interface NoReply {
  /** `timeout`, `too-large`, `cut-short`, or Node's code for the error. */
  failure: string;
}

export function updateQuery(book: string, version: number): string {
  return `osarch=0&ostype=0&osver=1&cmver=1&lcid=1033&pbver=${version}&pb=${book}`;
}

/** The update service's address, from a host name, a server's address or a profile's PBURL. Nothing if it is none of those. */
export function serviceUrl(address: string): URL | undefined {
  const text = address.includes("://") ? address : `http://${address}`;
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text)) return undefined;
  const { origin, pathname } = new URL(text);
  const path = pathname.replace(/\/+$/, "");
  return new URL(origin + (/\.dll$/i.test(path) ? path : `${path.replace(/\/pbserver$/i, "")}/pbserver/pbserver.dll`));
}

async function readBody(response: IncomingMessage): Promise<Buffer | undefined> {
  if (Number(response.headers["content-length"]) > MAX_PHONEBOOK_UPLOAD) return undefined;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response) {
    size += chunk.length;
    if (size > MAX_PHONEBOOK_UPLOAD) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/**
 * One GET, with no token and no User-Agent: a filter that would turn away an odd client turns this away. The time limit is
 * for the whole reply, so a trickle cannot outlast it.
 */
export async function request(url: URL, seconds: number): Promise<Reply | NoReply> {
  const signal = AbortSignal.timeout(seconds * 1000);
  // Old servers' headers can be sloppy, and the connection is never shared.
  const options = { headers: { [PROBE_HEADER]: "check" }, agent: false, insecureHTTPParser: true, signal };
  const outgoing = (url.protocol === "https:" ? getSecure : getPlain)(url, options).on("error", () => undefined);
  let response: IncomingMessage | undefined;
  try {
    [response] = (await once(outgoing, "response")) as [IncomingMessage];
    const body = await readBody(response);
    signal.throwIfAborted();
    return body ? { status: response.statusCode ?? 0, headers: response.headers, body } : { failure: "too-large" };
  } catch (error) {
    if (signal.aborted) return { failure: "timeout" };
    return { failure: response ? "cut-short" : ((error as NodeJS.ErrnoException).code ?? "failed") };
  } finally {
    outgoing.destroy();
  }
}
