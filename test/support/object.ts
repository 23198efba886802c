// Stands in for the runtime around the Durable Object, so that tests can watch its storage calls and reset it at any of them.
import { createCore } from "../../src/http/core.ts";

function fakeScratch() {
  const values = new Map();
  return {
    values,
    get: (key) => structuredClone(values.get(key)),
    put: (key, value) => values.set(key, structuredClone(value)),
    delete: (key) => values.delete(key),
    list: ({ prefix }) => [...values].filter(([key]) => key.startsWith(prefix)),
  };
}

/**
 * - With `hasStorage` it spools, keeps copies and paces its counts, as the deployed one does.
 * - `requests` lists the calls that it got, and `refusal` is an error to fail them all with.
 * - `reset()` fails the calls under way, stops their code at its next storage call, and loses its memory.
 */
export function startObject({ hasStorage = false } = {}) {
  const scratch = hasStorage ? fakeScratch() : undefined;
  const start = () => ({ open: createCore(scratch), underWay: new Set(), isOver: false });
  let life = start();
  const object = { scratch, requests: [], refusal: undefined, reset, bind };

  function reset() {
    life.isOver = true;
    const error = Object.assign(new Error("Durable Object reset."), { retryable: true, durableObjectReset: true });
    for (const end of life.underWay) end(error);
    life = start();
  }

  async function call(method, args, { calls, hooks }, openEnv, execution) {
    object.requests.push(method);
    if (object.refusal) throw object.refusal;
    const current = life;
    const untilReset = (work) =>
      new Promise((resolve, reject) => {
        current.underWay.add(reject);
        work.then(resolve, reject).finally(() => current.underWay.delete(reject));
      });
    const hook = (moment) => async (storageCall) => {
      if (!current.isOver) await hooks[moment]?.(storageCall);
      if (current.isOver) await new Promise(() => {});
    };
    const env = openEnv({ calls, hooks: { before: hook("before"), after: hook("after") } });
    const core = current.open(env, { waitUntil: (work) => execution.waitUntil(untilReset(work).catch(() => {})) });
    if (method === "fetch") return untilReset(core.fetch(...args));
    return structuredClone(await untilReset(core[method](...structuredClone(args))));
  }

  function bind(...caller) {
    const methods = ["fetch", "runStep", "report", "getPackage", "recallBook"];
    const stub = Object.fromEntries(methods.map((method) => [method, (...args) => call(method, args, ...caller)]));
    return { getByName: () => stub };
  }

  return object;
}
