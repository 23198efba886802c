import { MAX_VERSION, PHONEBOOK_NAME } from "../../api/limits.ts";
import { logError } from "../../platform/log.ts";
import type { Update } from "../../releases/serving/update-server.ts";
import type { Check } from "../../usage/counter.ts";
import { OTHERS } from "../../usage/ranking.ts";
import type { EdgeScope } from "../edge.ts";
import { plainText } from "./plain-text.ts";
import { replyBody } from "./reply-body.ts";

/** IIS ignores letter case, so profiles in the field spell the path and the parameters in every way. */
export const UPDATE_CHECK_URL = /^\w+:\/\/[^/]*\/+pbserver\/+pbserver\.dll(?:\?|$)/i;

const PACKAGE_HEADERS = { "Content-Type": "application/octet-stream", "Cache-Control": "no-cache, no-transform" };
/** Marks Dialbook's own commands. With the value `check`, whose versions are made up, nothing is counted at all. */
const OWN_REQUEST = "Dialbook-Probe";
const MAX_NAME_KEPT = 40;
const NO_SUCH_BOOK = "There is no such phonebook, or it has no release.";

function readParameter(url: string, pattern: RegExp): string {
  const value = pattern.exec(url)?.[1] ?? "";
  return /[%+]/.test(value) ? (new URLSearchParams(`value=${value}`).get("value")?.trim() ?? "") : value;
}

function readVersion(text: string): number {
  return /^\d+$/.test(text) && Number(text) <= MAX_VERSION ? Number(text) : 0;
}

function readTrait(url: string, pattern: RegExp): string | undefined {
  const value = readParameter(url, pattern);
  if (!value) return undefined;
  return /^[\w.-]{1,20}$/.test(value) ? value : OTHERS;
}

/** A name that no book can have is kept as short, harmless text, which is never a book's key. */
function toKey(name: string): string {
  if (PHONEBOOK_NAME.test(name)) return name.toLowerCase();
  const text = name.slice(0, MAX_NAME_KEPT).toWellFormed();
  return text.replace(/[A-Z]/g, (letter) => letter.toLowerCase()).replace(/[\p{C}\p{Zl}\p{Zp}]/gu, "\uFFFD");
}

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

export function answerUpdateCheck(scope: EdgeScope, request: Request, url = request.url): Response | Promise<Response> {
  const { method } = request;
  if (method !== "GET" && method !== "HEAD") return plainText(405, "Use GET.", { Allow: "GET, HEAD" });
  const name = readParameter(url, /[?&]pb=([^&]*)/i);
  if (!name) return plainText(400, "The pb parameter, the phonebook's name, is missing.");
  const own = request.headers.get(OWN_REQUEST);
  const isHead = method === "HEAD";
  const check: Asking = {
    isHead,
    // Only a monitor sends HEAD.
    isCounted: !isHead && own !== "check",
    key: toKey(name),
    version: readVersion(readParameter(url, /[?&]pbver=([^&]*)/i)),
    at: Date.now(),
    traits:
      own !== null
        ? undefined
        : {
            cmver: readTrait(url, /[?&]cmver=([^&]*)/i),
            osver: readTrait(url, /[?&]osver=([^&]*)/i),
            lcid: readTrait(url, /[?&]lcid=([^&]*)/i),
          },
  };
  const update = scope.edge.updates.answerAtOnce(scope, check.key, check.version, check.at);
  return update ? send(scope, check, update) : answerAfterReading(scope, check);
}
