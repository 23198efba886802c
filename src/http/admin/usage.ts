import type { usageEndpoints } from "../../api/usage.ts";
import { readEvidence } from "../../usage/evidence.ts";
import { readStats } from "../../usage/stats.ts";
import { readUnknownNames } from "../../usage/unknown-names.ts";
import type { Handlers } from "./call.ts";
import { bookOf } from "./call-book.ts";
import { writeMetrics } from "./metrics.ts";

const METRICS_HEADERS = { "Content-Type": "text/plain; version=0.0.4; charset=utf-8", "Content-Disposition": "inline" };

export const usageHandlers: Handlers<typeof usageEndpoints> = {
  "GET /phonebooks/{name}/stats": async (call) => {
    const book = await bookOf(call);
    return call.scope.isolate.usage.read((pending) => readStats(call.context, book, call.query.days, pending));
  },
  "GET /phonebooks/{name}/evidence": async (call) => {
    const book = await bookOf(call);
    const { context, query, scope } = call;
    return (await scope.isolate.usage.read((pending) => readEvidence(context, [book], query.days, pending)))(book);
  },
  "GET /unknown-names": ({ context, query, scope }) =>
    scope.isolate.usage.read((pending) => readUnknownNames(context, query.days, pending)),
  "POST /usage/store": ({ scope }) => scope.isolate.usage.storeNow(scope.db),
  "GET /metrics": async ({ context, caller, scope }) => {
    const text = await scope.isolate.usage.read((pending) => writeMetrics(context, caller.phonebooks, pending));
    return new Response(text, { headers: METRICS_HEADERS });
  },
};
