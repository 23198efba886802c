import { route } from "./app.ts";
import { Edge, EdgeScope, type IsolateOptions } from "./edge.ts";
import type { Env, Execution } from "./env.ts";
import { runSchedule } from "./pass-on.ts";

export interface DialbookWorker {
  fetch(request: Request, env: Env, execution: Execution): Response | Promise<Response>;
  scheduled(trigger: { scheduledTime: number }, env: Env, execution: Execution): Promise<void>;
}

/** Each Worker has its own caches, so tests can stand several side by side, as Cloudflare does. */
export function createWorker(options?: IsolateOptions): DialbookWorker {
  const edge = new Edge(options);
  return {
    fetch: (request, env, execution) => route(request, new EdgeScope(edge, env, execution)),
    scheduled: (trigger, env, execution) => runSchedule(new EdgeScope(edge, env, execution), trigger.scheduledTime),
  };
}
