// Wraps the real bindings for one invocation: records each call, and fails where D1 on Cloudflare's Free plan would.
import { Buffer } from "node:buffer";

const D1_LIMITS = { parameters: 100, sqlBytes: 100_000, valueBytes: 2_000_000, queries: 50 };

let invocations = 0;

async function watch({ calls, hooks }, about, run) {
  const call = { ...about, rowsRead: 0, rowsWritten: 0 };
  calls.push(call);
  await hooks.before?.(call);
  const result = await run();
  for (const { meta } of call.to === "db" ? [result].flat() : []) {
    call.rowsRead += meta.rows_read;
    call.rowsWritten += meta.rows_written;
  }
  await hooks.after?.(call);
  return result;
}

export function watchDatabase(database, watcher) {
  const invocation = ++invocations;
  let queries = 0;
  const within = (limit, value) => {
    if (value > D1_LIMITS[limit]) throw new Error(`Past D1's limit of ${D1_LIMITS[limit]} ${limit}: ${value}`);
  };
  const send = (statements, run) =>
    watch(watcher, { to: "db", what: statements.map(({ sql }) => sql).join("; "), invocation }, () => {
      // A batch is one query, whatever it holds.
      within("queries", ++queries);
      for (const { sql, values } of statements) {
        within("sqlBytes", Buffer.byteLength(sql));
        within("parameters", values.length);
        for (const value of values) if (typeof value === "string") within("valueBytes", Buffer.byteLength(value));
      }
      return run();
    });

  function statement(sql, values) {
    const real = () => database.prepare(sql).bind(...values);
    const all = (text = sql) =>
      send([{ sql, values }], () =>
        database
          .prepare(text)
          .bind(...values)
          .all(),
      );
    return {
      sql,
      values,
      real,
      bind: (...bound) => statement(sql, bound),
      all: () => all(),
      run: () => all(),
      first: async () => (await all()).results[0] ?? null,
      // D1's own raw() gives no counts. As a subquery, columns that share a name get names of their own.
      raw: async () => (await all(/^select/i.test(sql) ? `select * from (${sql})` : sql)).results.map(Object.values),
    };
  }

  return {
    prepare: (sql) => statement(sql, []),
    batch: (statements) => send(statements, () => database.batch(statements.map(({ real }) => real()))),
  };
}

export function watchBucket(bucket, watcher) {
  const method = (name) => [
    name,
    (...args) => watch(watcher, { to: "store", what: name }, () => bucket[name](...args)),
  ];
  return Object.fromEntries(["get", "head", "put", "delete", "list"].map(method));
}

/** The most D1 queries that any one invocation made. */
export function mostQueries(calls) {
  const queries = calls.filter(({ to }) => to === "db");
  return Math.max(
    0,
    ...Map.groupBy(queries, ({ invocation }) => invocation)
      .values()
      .map(({ length }) => length),
  );
}

export const sumOf = (calls, field) => calls.reduce((sum, call) => sum + call[field], 0);
