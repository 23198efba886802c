import { type HostedWorker, withHostedWorker } from "./hosted-worker.ts";

export interface Counts {
  queries: number;
  rowsWritten: number;
  storeCalls: number;
}

const WRAPPER = `
  import worker from "./worker.js";
  export { Core } from "./worker.js";
  let counts;
  function count(object, names, add) {
    const prototype = Object.getPrototypeOf(object);
    for (const name of names) {
      const real = prototype[name];
      prototype[name] = async function (...args) { const result = await real.apply(this, args); add(result, name); return result; };
    }
  }
  function countQueries(result, name) {
    // A batch is one query, whatever it holds.
    counts.queries++;
    for (const part of name === "batch" ? result : [result]) counts.rowsWritten += part.meta?.rows_written ?? 0;
  }
  export default {
    fetch(request, env, execution) {
      if (!request.url.endsWith("/counts")) return worker.fetch(request, env, execution);
      if (!counts) {
        count(env.DB, ["batch"], countQueries);
        count(env.DB.prepare(""), ["all", "raw", "run"], countQueries);
        count(env.PACKAGES, ["get", "put", "list", "delete"], () => counts.storeCalls++);
      }
      const reply = Response.json(counts ?? {});
      counts = { queries: 0, rowsWritten: 0, storeCalls: 0 };
      return reply;
    },
  };`;

/** `takeCounts` gives the D1 and store calls made since it was last called. */
export function withCountedWorker<T>(
  use: (worker: HostedWorker, takeCounts: () => Promise<Counts>) => Promise<T>,
): Promise<T> {
  return withHostedWorker(WRAPPER, {}, async (worker) => {
    const takeCounts = async (): Promise<Counts> => (await fetch(`${worker.url}/counts`)).json();
    await takeCounts();
    return use(worker, takeCounts);
  });
}
