// A Dialbook in workerd, on real D1 and R2, with the limits of Cloudflare's D1 that the local one does not enforce.
import { applyD1Migrations, createExecutionContext, reset, waitOnExecutionContext } from "cloudflare:test";
import { env as bindings } from "cloudflare:workers";
import { createClient } from "../../src/api/client.ts";
import { createWorker } from "../../src/http/create-worker.ts";
import { startObject } from "./object.ts";
import { watchBucket, watchDatabase } from "./watched-storage.ts";

export const ADMIN_TOKEN = "test-admin-token";
const ORIGIN = "https://dialbook.test";

/**
 * Another isolate on the same storage, with caches and a Durable Object of its own. `options.object` gives it another's.
 * - `api(route, args)` is the typed client as admin, `as(token)` as anyone, and `fetch(path, init)` is plain HTTP.
 * - `invoke((worker, env, execution) => …)` runs any handler as one invocation and waits for its background work.
 * - `trigger(time)` fires the cron trigger. Usage is stored by that or by reading it, unless `options` set a delay.
 * - `calls` lists each D1 and store call as { to: "db" | "store", what, rowsRead, rowsWritten, invocation }.
 * - `hooks.before(call)` and `hooks.after(call)` may wait or throw, to stage races and faults.
 */
export function startIsolate(settings = {}, { object = startObject(), ...options } = {}) {
  const worker = createWorker({ usageFlushMs: null, ...options });
  const watcher = { calls: [], hooks: {} };
  const openEnv = (watching = watcher) => ({
    DB: watchDatabase(bindings.DB, watching),
    PACKAGES: watchBucket(bindings.PACKAGES, watching),
    DIALBOOK_ADMIN_TOKEN: ADMIN_TOKEN,
    ...settings,
  });

  async function invoke(run) {
    const execution = createExecutionContext();
    const result = await run(worker, { CORE: object.bind(watcher, openEnv, execution), ...openEnv() }, execution);
    await waitOnExecutionContext(execution);
    return result;
  }

  const send = (request) => invoke((_, env, execution) => worker.fetch(request, env, execution));
  const as = (token) => createClient({ url: ORIGIN, token, fetch: send });
  const fetch = (path, init) => send(new Request(new URL(path, ORIGIN), init));
  /** Plain HTTP below /api/v1, as admin. */
  const admin = (method, path, body, headers) =>
    fetch(`/api/v1${path}`, { method, body, headers: { Authorization: `Bearer ${ADMIN_TOKEN}`, ...headers } });
  const trigger = (time = Date.now()) =>
    invoke((_, env, execution) => worker.scheduled({ scheduledTime: new Date(time).getTime() }, env, execution));
  return {
    ...watcher,
    object,
    invoke,
    trigger,
    api: as(ADMIN_TOKEN),
    as,
    fetch,
    admin,
    db: bindings.DB,
    bucket: bindings.PACKAGES,
  };
}

/** Empties D1 and R2, and starts an isolate on them. `settings` are added to the Worker's environment. */
export async function startServer(settings, options) {
  // The reset passes over local stores that the runtime has put out of memory, as it does after ten idle seconds.
  await Promise.all([bindings.DB.prepare("select 1").run(), bindings.PACKAGES.head("any")]);
  await reset();
  await applyD1Migrations(bindings.DB, bindings.MIGRATIONS);
  return startIsolate(settings, options);
}

/** The Refusal that a call of the typed client ends in. */
export const refusalOf = (call) =>
  call.then(
    (reply) => Promise.reject(new Error(`Expected a refusal, but got ${JSON.stringify(reply)?.slice(0, 300)}`)),
    (refusal) => refusal,
  );
