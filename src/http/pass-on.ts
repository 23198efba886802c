import { Refusal } from "../api/refusal.ts";
import { logError } from "../platform/log.ts";
import type { CoreCalls, Step } from "./core-calls.ts";
import { type EdgeScope, isReset } from "./edge.ts";
import { answerFailure } from "./problems.ts";

/** Their figures include this isolate's latest counts. */
const READS_USAGE = /\/(stats|evidence|unknown-names|metrics|status|usage\/store)$/;
/** Their success does not show that there is room again. */
const STORES_NOTHING = /[?&]dryRun=(true|1)|\/vcard\/|\/import-layout/;

function interrupted(isChange: boolean): Refusal {
  const outcome = isChange ? "The change was made whole or not at all: `dialbook audit` shows which." : "Try it again.";
  return new Refusal(503, "interrupted", `The server was restarted during this request. ${outcome}`);
}

/** Hands an admin request to the object. Both bodies stay streams, which cost the edge no CPU time. */
export async function passOn(scope: EdgeScope, request: Request, path: string): Promise<Response> {
  const { edge } = scope;
  const isChange = request.method !== "GET" && request.method !== "HEAD";
  if (READS_USAGE.test(path)) await edge.usage.flush(scope);
  const send = (core: CoreCalls): Promise<Response> => core.fetch(request);
  const response = await (isChange ? scope.call(send) : scope.callTwice(send)).catch((error: unknown) => {
    if (isReset(error)) logError("object-reset", error, { method: request.method, path });
    return answerFailure(error, request, scope.env, isReset(error) ? interrupted(isChange) : undefined);
  });
  // After a failure too, since the batch may have committed before its answer was lost.
  if (isChange && response.status !== 401) {
    edge.updates.books.expire(/^\/api\/v1\/phonebooks\/([\w-]+)(?:\/(?!promote)|$)/.exec(path)?.[1]?.toLowerCase());
    if (response.status === 507) edge.isOutOfRoom = true;
    else if (response.ok && !STORES_NOTHING.test(request.url)) edge.isOutOfRoom = false;
  }
  return response;
}

/** The cron trigger's work, in as many calls as it takes. A step that fails is logged, and the others still run. */
export async function runSchedule(scope: EdgeScope, scheduledTime: number): Promise<void> {
  async function run(step: Step, progress?: unknown): Promise<unknown> {
    const result = await scope
      .call((core) => core.runStep(step, scheduledTime, progress))
      .catch((error: unknown) => logError("trigger-failed", error, { step }));
    if (result?.changed) scope.edge.updates.books.expire(result.changed);
    return result?.next;
  }
  await scope.edge.usage.flush(scope);
  for (let round = await run("rebuild"); round; round = await run("rebuild", round)) await run("notices");
  while (await run("notices"));
  for (let left = await run("upkeep"); left; ) left = await run("upkeep", left);
}
