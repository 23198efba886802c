import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { convertV4MiniflareOptions, Miniflare } from "miniflare";
import { type ApiClient, createClient } from "../../src/api/client.ts";
import { FLAGS_NOTICE, V8_FLAGS } from "../../src/cli/serve/runtime.ts";

export const ROOT = join(import.meta.dirname, "../..");
export const BUNDLE = join(ROOT, "dist/worker");
export const TOKEN = "benchmark-admin-token";
export const WORKER_NAME = "bench";

export interface HostedWorker {
  miniflare: Miniflare;
  url: string;
  api: ApiClient;
}

export const BUNDLE_ENTRY = 'export { default, Core } from "./worker.js";';

/** One Worker on a direct socket. It has the Durable Object if its `entry` exports that. */
export function describeWorker(entry: string, more: object = {}, withBundle = true): object {
  const runtime = JSON.parse(readFileSync(join(BUNDLE, "runtime.json"), "utf8"));
  const bundled = readdirSync(BUNDLE)
    .filter((name) => withBundle && name !== "runtime.json")
    .map((name) => ({ type: name.endsWith(".js") ? "ESModule" : "Text", path: join(BUNDLE, name) }));
  return {
    name: WORKER_NAME,
    compatibilityDate: runtime.compatibilityDate,
    compatibilityFlags: runtime.compatibilityFlags,
    modulesRoot: BUNDLE,
    modules: [{ type: "ESModule", path: join(BUNDLE, "entry.js"), contents: entry }, ...bundled],
    d1Databases: ["DB"],
    r2Buckets: ["PACKAGES"],
    durableObjects: /\bCore\b/.test(entry) ? runtime.durableObjects : {},
    bindings: { DIALBOOK_ADMIN_TOKEN: TOKEN, DIALBOOK_SOURCE_HOSTS: "127.0.0.1" },
    unsafeDirectSockets: [{ host: "127.0.0.1", port: 0 }],
    ...more,
  };
}

/** One Worker in the runtime as `dialbook serve` sets it up. */
export function workerOptions(
  entry: string,
  more: object = {},
  withBundle = true,
): Parameters<Miniflare["setOptions"]>[0] {
  process.env.MINIFLARE_WORKERD_V8_FLAGS ??= V8_FLAGS;
  return convertV4MiniflareOptions({
    cf: false,
    // Standard output is the report.
    handleStructuredLogs: ({ message }) =>
      message.includes(FLAGS_NOTICE) || message.startsWith('{"level":"info"') || console.error(message),
    ...describeWorker(entry, more, withBundle),
  });
}

export function buildIfStale(): void {
  execFileSync(process.execPath, [join(ROOT, "scripts/prepare.js")], { stdio: "inherit" });
}

/** Runs the production bundle, as `./worker.js` behind the module `entry`, on an empty database. */
export async function withHostedWorker<T>(
  entry: string,
  more: object,
  use: (worker: HostedWorker) => Promise<T>,
): Promise<T> {
  buildIfStale();
  const miniflare = new Miniflare(workerOptions(entry, more));
  try {
    const db = await miniflare.getD1Database("DB");
    for (const file of readdirSync(`${ROOT}/migrations`).filter((name) => name.endsWith(".sql"))) {
      const statements = readFileSync(`${ROOT}/migrations/${file}`, "utf8").split("--> statement-breakpoint");
      await db.batch(statements.map((statement) => db.prepare(statement)));
    }
    const url = (await miniflare.unsafeGetDirectURL()).origin;
    return await use({ miniflare, url, api: createClient({ url, token: TOKEN }) });
  } finally {
    await miniflare.dispose();
  }
}
