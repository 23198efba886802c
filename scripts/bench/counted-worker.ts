import { type HostedWorker, withHostedWorker } from "./hosted-worker.ts";

export interface Counts {
  queries: number;
  rowsRead: number;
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
    for (const { meta } of name === "batch" ? result : [result]) {
    counts.rowsRead += meta?.rows_read ?? 0;
    counts.rowsWritten += meta?.rows_written ?? 0;
  }
  }
  export default {
    fetch(request, env, execution) {
      if (!request.url.endsWith("/counts")) return worker.fetch(request, env, execution);
      if (!counts) {
        count(env.DB, ["batch"], countQueries);
        count(env.DB.prepare(""), ["all", "run"], countQueries);
      // D1's own raw() gives no counts. As a subquery, columns that share a name get names of their own.
      Object.getPrototypeOf(env.DB.prepare("")).raw = async function () {
        const sql = /^select/i.test(this.statement) ? "select * from (" + this.statement + ")" : this.statement;
        return (await env.DB.prepare(sql).bind(...this.params).all()).results.map(Object.values);
      };
        count(env.PACKAGES, ["get", "put", "list", "delete"], () => counts.storeCalls++);
      }
      const reply = Response.json(counts ?? {});
      counts = { queries: 0, rowsRead: 0, rowsWritten: 0, storeCalls: 0 };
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
