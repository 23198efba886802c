import type { ProblemDocument } from "../api/common.ts";
import { Refusal, refusalFor } from "../api/refusal.ts";
import { FormatError, type Problem } from "../formats/problem.ts";
import { withCode } from "../formats/warnings.ts";
import { logError, rootCause } from "../platform/log.ts";
import { ConflictError } from "../storage/batch.ts";
import { StoreError } from "../storage/object-store.ts";
import type { Env } from "./env.ts";
import { answerBeforeUploadEnds } from "./linger.ts";
import { findOutage } from "./outages.ts";

const TITLES: Record<number, string> = {
  400: "Bad Request",
  401: "Unauthorized",
  403: "Forbidden",
  404: "Not Found",
  405: "Method Not Allowed",
  409: "Conflict",
  412: "Precondition Failed",
  413: "Content Too Large",
  422: "Unprocessable Content",
  500: "Internal Server Error",
  503: "Service Unavailable",
  507: "Insufficient Storage",
};

function toRefusal(error: unknown, request: Request): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof FormatError) return refusalFor(error);
  if (error instanceof ConflictError)
    return new Refusal(409, "conflict", `${error.message} Nothing was changed: try again.`);
  logError("request-failed", error, { method: request.method, path: new URL(request.url).pathname });
  if (error instanceof StoreError)
    return new Refusal(503, "store-unavailable", `Nothing was changed. ${error.message}`);
  if (rootCause(error).includes("no such table")) {
    return new Refusal(503, "not-migrated", "The database lacks its migrations. `npm run deploy` applies them.");
  }
  return new Refusal(500, "internal-error", "The server failed. Its log has the cause.");
}

/** The one place where errors become HTTP: RFC 9457 problem documents. */
export function toProblemResponse(error: unknown, request: Request, headers: Record<string, string> = {}): Response {
  const { status, code, message, problems, groups, reading } = toRefusal(error, request);
  const listed: Problem[] = problems.length === 0 && status === 422 ? [{ message }] : problems;
  const document: ProblemDocument = {
    type: "about:blank",
    title: TITLES[status] ?? "Error",
    status,
    code,
    detail: message,
    ...(listed.length > 0 && {
      problems: listed.map((problem) => ({ ...withCode(problem, code), remedies: problem.remedies ?? [] })),
    }),
    ...(groups && { groups }),
    ...(reading && { reading: { ...reading } }),
  };
  return Response.json(document, {
    status,
    headers: {
      "Content-Type": "application/problem+json",
      "Cache-Control": "no-store",
      "X-Content-Type-Options": "nosniff",
      ...(status === 401 && { "WWW-Authenticate": "Bearer" }),
      ...headers,
    },
  });
}

/** `known` is the refusal to give unless an outage explains the error. */
export async function answerFailure(error: unknown, request: Request, env: Env, known?: Refusal): Promise<Response> {
  const refusal = known ?? toRefusal(error, request);
  const outage = refusal.status >= 500 ? await findOutage(error, env) : undefined;
  return answerBeforeUploadEnds(request, toProblemResponse(outage ?? refusal, request));
}

export function noSuchRoute(request: Request): Response {
  const refusal = new Refusal(404, "not-found", "There is no such route. /api/v1/openapi.json lists them.");
  return toProblemResponse(refusal, request);
}
