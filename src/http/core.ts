import { Hono } from "hono";
import { recallBook } from "../releases/serving/book-copies.ts";
import type { Scratch } from "../storage/scratch.ts";
import { adminRoutes } from "./admin/routes.ts";
import type { CoreCalls } from "./core-calls.ts";
import type { Env, Execution } from "./env.ts";
import { answerFailure, noSuchRoute } from "./problems.ts";
import { runStep } from "./scheduled.ts";
import { Isolate, openScope, type RouteEnv } from "./scope.ts";

const api = new Hono<RouteEnv>()
  .route("/api/v1", adminRoutes)
  .notFound((c) => noSuchRoute(c.req.raw))
  .onError((error, c) => answerFailure(error, c.req.raw, c.env.env));

/** Opens the object's calls for one invocation. */
export type OpenCore = (env: Env, execution: Execution) => CoreCalls;

/** The object's side of Dialbook: the admin API, the schedule, and packages that must be built or unpacked. */
export function createCore(scratch?: Scratch): OpenCore {
  const isolate = new Isolate(scratch);
  return (env, execution) => {
    const scope = openScope(isolate, env, execution);
    return {
      async fetch(request): Promise<Response> {
        const answer = Promise.resolve(api.fetch(request, scope));
        // So that a caller who hangs up leaves no place in a queue taken.
        scope.waitUntil(answer);
        return answer;
      },
      runStep: (step, scheduledTime, progress) => runStep(scope, step, scheduledTime, progress),
      report: (report) => isolate.usage.add(scope.db, report),
      getPackage: (order) => isolate.updates.packages.get(scope, order),
      recallBook: async (key) => scratch && recallBook(scratch, key),
    };
  };
}
