import { MAX_VERSION, PHONEBOOK_NAME } from "../../api/limits.ts";
import { logError } from "../../platform/log.ts";
import type { Scope } from "../scope.ts";
import { plainText } from "./plain-text.ts";
import { replyBody } from "./reply-body.ts";

/** IIS ignores letter case, so profiles in the field spell the path and the parameters in every way. */
export const UPDATE_CHECK_URL = /^\w+:\/\/[^/]*\/+pbserver\/+pbserver\.dll(?:\?|$)/i;

const PACKAGE_HEADERS = { "Content-Type": "application/octet-stream", "Cache-Control": "no-cache, no-transform" };
const NO_SUCH_BOOK = "There is no such phonebook, or it has no release.";

function readParameter(url: string, pattern: RegExp): string {
  const value = pattern.exec(url)?.[1] ?? "";
  return /[%+]/.test(value) ? (new URLSearchParams(`value=${value}`).get("value")?.trim() ?? "") : value;
}

function readVersion(text: string): number {
  return /^\d+$/.test(text) && Number(text) <= MAX_VERSION ? Number(text) : 0;
}

export async function answerUpdateCheck(scope: Scope, { method, url }: Request): Promise<Response> {
  if (method !== "GET" && method !== "HEAD") return plainText(405, "Use GET.", { Allow: "GET, HEAD" });
  const name = readParameter(url, /[?&]pb=([^&]*)/i);
  if (!name) return plainText(400, "The pb parameter, the phonebook's name, is missing.");
  const key = name.toLowerCase();
  const clientVersion = readVersion(readParameter(url, /[?&]pbver=([^&]*)/i));
  if (!PHONEBOOK_NAME.test(name)) return plainText(404, NO_SUCH_BOOK);
  // Only a monitor sends HEAD.
  const usage = method === "GET" ? scope.isolate.usage : undefined;
  try {
    const update = await scope.isolate.updates.answer(scope, key, clientVersion);
    if (!update) {
      usage?.countError(scope, key);
      return plainText(404, NO_SUCH_BOOK);
    }
    usage?.countUpdate(scope, key, clientVersion, update);
    if (method === "GET") return new Response(replyBody(update.bytes), { headers: PACKAGE_HEADERS });
    return new Response(null, { headers: { ...PACKAGE_HEADERS, "Content-Length": String(update.bytes.length) } });
  } catch (error) {
    usage?.countError(scope, key);
    logError("update-check-failed", error, { phonebook: key });
    return plainText(503, "The phonebook is unavailable. Try again later.");
  }
}
