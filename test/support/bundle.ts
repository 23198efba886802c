import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { convertV4MiniflareOptions, Miniflare } from "miniflare";
import { createClient } from "../../src/api/client.ts";

const BUNDLE = resolve("dist/worker");
const TOKEN = "test-admin-token";
const LOOPBACK = { host: "127.0.0.1", port: 0, cf: false };

/**
 * The production bundle in Miniflare. Unlike `serve`, it lets a test reach the R2 bucket, and fire the cron trigger for
 * any time. `api` and `fetch` work as in server.ts, and `logs` has what the Worker logged. Always `stop()` it.
 */
export async function startBundle(settings = {}) {
  const { compatibilityDate, compatibilityFlags, durableObjects } = JSON.parse(
    readFileSync(`${BUNDLE}/runtime.json`, "utf8"),
  );
  const others = readdirSync(BUNDLE).filter((name) => !["runtime.json", "worker.js"].includes(name));
  const logs = [];
  const miniflare = new Miniflare(
    convertV4MiniflareOptions({
      ...LOOPBACK,
      compatibilityDate,
      compatibilityFlags,
      modulesRoot: BUNDLE,
      modules: ["worker.js", ...others].map((name) => ({
        type: name.endsWith(".js") ? "ESModule" : "Text",
        path: `${BUNDLE}/${name}`,
      })),
      durableObjects,
      d1Databases: ["DB"],
      r2Buckets: ["PACKAGES"],
      bindings: { DIALBOOK_ADMIN_TOKEN: TOKEN, ...settings },
      handleStructuredLogs: ({ message }) => logs.push(message),
    }),
  );
  const url = (await miniflare.ready).origin;
  const db = await miniflare.getD1Database("DB");
  for (const name of readdirSync("migrations").filter((file) => file.endsWith(".sql"))) {
    const statements = readFileSync(`migrations/${name}`, "utf8").split("--> statement-breakpoint");
    await db.batch(statements.map((sql) => db.prepare(sql)));
  }
  return {
    logs,
    bucket: await miniflare.getR2Bucket("PACKAGES"),
    api: createClient({ url, token: TOKEN }),
    fetch: (path, init) => fetch(url + path, init),
    trigger: async (time = Date.now()) => (await miniflare.getWorker()).scheduled({ scheduledTime: new Date(time) }),
    stop: () => miniflare.dispose(),
  };
}

/** Miniflare's S3 endpoint on loopback, the `settings` that lead to it, and its `bucket` from behind. */
export async function startS3() {
  const s3Credentials = { accessKeyId: "test-key-id", secretAccessKey: "test-s3-secret" };
  const miniflare = new Miniflare(
    convertV4MiniflareOptions({
      ...LOOPBACK,
      modules: true,
      script: "export default { fetch: () => new Response(null, { status: 404 }) };",
      r2Buckets: { BUCKET: { id: "packages", s3Credentials } },
    }),
  );
  return {
    settings: {
      DIALBOOK_S3_ENDPOINT: `${(await miniflare.ready).origin}/cdn-cgi/local/r2/s3`,
      DIALBOOK_S3_BUCKET: "packages",
      DIALBOOK_S3_ACCESS_KEY_ID: s3Credentials.accessKeyId,
      DIALBOOK_S3_SECRET_ACCESS_KEY: s3Credentials.secretAccessKey,
    },
    bucket: await miniflare.getR2Bucket("BUCKET"),
    stop: () => miniflare.dispose(),
  };
}
