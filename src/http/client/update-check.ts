import { logError } from "../../platform/log.ts";
import type { Update } from "../../releases/serving/update-server.ts";
import type { Check } from "../../usage/counter.ts";
import type { EdgeScope } from "../edge.ts";
import { plainText } from "./plain-text.ts";
import type { CheckQuery } from "./read-check.ts";
import { replyBody } from "./reply-body.ts";

const PACKAGE_HEADERS = { "Content-Type": "application/octet-stream", "Cache-Control": "no-cache, no-transform" };
/** Marks Dialbook's own commands. With the value `check`, whose versions are made up, nothing is counted at all. */
const OWN_REQUEST = "Dialbook-Probe";
const NO_SUCH_BOOK = "There is no such phonebook, or it has no release.";

interface Asking extends Check {
  isHead: boolean;
  isCounted: boolean;
}

function send(scope: EdgeScope, check: Asking, update: Update): Response {
  const { bytes } = update;
  if (check.isHead)
    return new Response(null, { headers: { ...PACKAGE_HEADERS, "Content-Length": String(bytes.length) } });
  if (check.isCounted) scope.edge.usage.countUpdate(scope, check, update);
  return new Response(replyBody(bytes), { headers: PACKAGE_HEADERS });
}

async function answerAfterReading(scope: EdgeScope, check: Asking): Promise<Response> {
  const usage = check.isCounted ? scope.edge.usage : undefined;
  try {
    const update = await scope.edge.updates.answer(scope, check.key, check.version);
    if (typeof update !== "string") return send(scope, check, update);
    if (update === "no-release") usage?.countError(scope, check);
    else usage?.countUnknown(scope, check);
    return plainText(404, NO_SUCH_BOOK);
  } catch (error) {
    usage?.countError(scope, check);
    logError("update-check-failed", error, { phonebook: check.key });
    return plainText(503, "The phonebook is unavailable. Try again later.");
  }
}

export function answerUpdateCheck(scope: EdgeScope, request: Request, query: CheckQuery): Response | Promise<Response> {
  const { method } = request;
  if (method !== "GET" && method !== "HEAD") return plainText(405, "Use GET.", { Allow: "GET, HEAD" });
  if (!query.key) return plainText(400, "The pb parameter, the phonebook's name, is missing.");
  const own = request.headers.get(OWN_REQUEST);
  const isHead = method === "HEAD";
  const check: Asking = {
    isHead,
    // Only a monitor sends HEAD.
    isCounted: !isHead && own !== "check",
    key: query.key,
    version: query.version,
    at: Date.now(),
    traits: own === null ? query.traits : undefined,
  };
  const update = scope.edge.updates.answerAtOnce(scope, check.key, check.version, check.at);
  return update ? send(scope, check, update) : answerAfterReading(scope, check);
}
