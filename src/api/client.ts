// Takes only types from the endpoints, so that neither the commands nor the console carry the schemas.

import type { z } from "zod";
import type { ProblemDocument } from "./common.ts";
import type { ParamNames, Reply } from "./endpoint.ts";
import type { Api, Route } from "./endpoints.ts";
import { Refusal } from "./refusal.ts";

export type Arguments<R extends Route> = Record<ParamNames<R>, string | number> & {
  query?: Api[R] extends { query: infer Schema } ? z.input<Schema> : never;
  body?: Api[R] extends { body: infer Schema } ? z.input<Schema> : never;
  upload?: Api[R] extends { upload: true } ? File[] | Blob : never;
  /** The revision that the edit was made against. */
  ifMatch?: number;
  signal?: AbortSignal;
};

/** `api("GET /phonebooks/{name}", { name })` gives the reply, or throws a Refusal. */
export type ApiClient = <R extends Route>(route: R, args: Arguments<R>) => Promise<Reply<Api[R]>>;

export interface ClientOptions {
  url: string;
  token: string;
  fetch?: (request: Request) => Promise<Response>;
}

interface UntypedArguments {
  [param: string]: unknown;
  query?: Record<string, unknown>;
  upload?: File[] | Blob;
  signal?: AbortSignal;
}

function toBody({ upload, body }: UntypedArguments): BodyInit | undefined {
  if (body !== undefined) return new Blob([JSON.stringify(body)], { type: "application/json" });
  if (!Array.isArray(upload)) return upload;
  const form = new FormData();
  for (const file of upload) form.append("file", file);
  return form;
}

function toRequest({ url, token }: ClientOptions, route: string, args: UntypedArguments): Request {
  const [method, template = ""] = route.split(" ");
  const path = template.replace(/{(\w+)}/g, (_, name: string) => encodeURIComponent(String(args[name])));
  const target = new URL(`${url.replace(/\/+$/, "")}/api/v1${path}`);
  for (const [name, value] of Object.entries(args.query ?? {})) {
    for (const item of value === undefined ? [] : [value].flat()) target.searchParams.append(name, String(item));
  }
  const headers = new Headers(token ? { Authorization: `Bearer ${token}` } : {});
  if (args.ifMatch !== undefined) headers.set("If-Match", `"${args.ifMatch}"`);
  return new Request(target, { method, headers, body: toBody(args), signal: args.signal });
}

/** Cloudflare's own errors, which it sends in Dialbook's place. */
const PLATFORM_ERRORS: Record<string, [code: string, message: string]> = {
  1102: [
    "resources-exceeded",
    "Cloudflare stopped the request for taking too much CPU time or memory (error 1102). A change is made whole or not at all: `dialbook audit` shows which. Send less at a time, or move to the Workers Paid plan.",
  ],
  1027: [
    "quota-exceeded",
    "The Free plan's 100,000 Worker requests a day are used up (Cloudflare's error 1027). The quota resets at 00:00 UTC, and the Workers Paid plan has none.",
  ],
};

/** Cloudflare writes the number as plain text, in a page or in JSON, by what the request accepts. */
function toForeignRefusal(status: number, body: string, url: string): Refusal {
  const [, number = ""] = /error(?:[ _-]?code)?(?:<[^<>]{0,200}>|[\s":=>]){1,20}(1\d{3})\b/i.exec(body) ?? [];
  const [code, message] = PLATFORM_ERRORS[number] ?? [
    "unexpected-reply",
    `${url} answered ${status}, but not as Dialbook does. Check the address.`,
  ];
  return new Refusal(status, code, message);
}

async function toRefusal(response: Response, url: string): Promise<Refusal> {
  const { status, headers } = response;
  const body = response.ok ? "" : await response.text().catch(() => "");
  const isProblem = body && headers.get("Content-Type")?.includes("problem+json");
  const { code, detail, problems, groups, reading }: ProblemDocument = isProblem ? JSON.parse(body) : {};
  return code
    ? Object.assign(new Refusal(status, code, detail, problems, groups), { reading })
    : toForeignRefusal(status, body, url);
}

/** `error` is what `fetch` threw. Only Node's says why. */
export function unreachable(url: string, error?: unknown): Refusal {
  const { code = "", message } = Object(Object(error).cause);
  const advice = /CERT|UNABLE_TO_VERIFY/.test(code)
    ? `Its certificate is not accepted: ${message}. To trust a private one, set NODE_EXTRA_CA_CERTS to its file.`
    : "Check the address, and that the server is running.";
  return new Refusal(0, "unreachable", `Cannot reach ${url}. ${advice}`);
}

export function createClient(options: ClientOptions): ApiClient {
  const send = options.fetch ?? ((request: Request) => fetch(request));
  const call = async (route: string, args: UntypedArguments): Promise<unknown> => {
    const response = await send(toRequest(options, route, args)).catch((error: unknown) => {
      if (args.signal?.aborted || error instanceof Refusal) throw error;
      throw unreachable(options.url, error);
    });
    if (response.status === 204) return undefined;
    // Every download says that it is one, a JSON file too.
    if (response.ok && response.headers.has("Content-Disposition")) return response;
    if (response.ok && response.headers.get("Content-Type")?.includes("application/json")) return response.json();
    throw await toRefusal(response, options.url);
  };
  return call as ApiClient;
}
