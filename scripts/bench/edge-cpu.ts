// The edge's CPU time for one request, by V8's sampling profiler. The object, D1 and R2 run in other isolates, and each
// request gets an isolate of the edge that has served nothing before.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { convertV4MiniflareOptions, Miniflare } from "miniflare";
import { MAX_RESTORE_BODY } from "../../src/api/limits.ts";
import { generatePhonebook } from "./generate.ts";
import {
  BUNDLE_ENTRY,
  describeWorker,
  type HostedWorker,
  TOKEN,
  WORKER_NAME,
  withHostedWorker,
} from "./hosted-worker.ts";
import { header, median, row } from "./report.ts";

const ROUNDS = 3;
const SAMPLE_MICROSECONDS = 100;
const SIZES = { small: 5000, large: 100_000 };

/** Reports counts after 10 ms and not 5 s, so that the profile covers that too. */
const EDGE = `
  import worker from "./worker.js";
  const realTimeout = setTimeout;
  globalThis.setTimeout = (run, ms) => realTimeout(run, ms === 5000 ? 10 : ms);
  export default { fetch: (request, env, execution) => request.url.endsWith("/cron")
    ? worker.scheduled({ scheduledTime: Date.now() }, env, execution).then(() => new Response())
    : worker.fetch(request, env, execution) };`;

interface Case {
  label: string;
  path: string;
  init?: RequestInit;
  status?: number;
  usesStore?: boolean;
}

const admin = { Authorization: `Bearer ${TOKEN}` };
const check = (book: string, version: number): string => `/pbserver/pbserver.dll?cmver=1&pbver=${version}&pb=${book}`;

const CASES: Case[] = [
  { label: "Check, up to date", path: check("small", 1) },
  { label: "Full package, 5,000 POPs", path: check("small", 0), usesStore: true },
  { label: "Full package, 100,000 POPs", path: check("large", 0), usesStore: true },
  { label: "The .pbk of 5,000 POPs", path: "/phonebooks/small/1/small.pbk" },
  { label: "The .pbk of 100,000 POPs", path: "/phonebooks/large/1/large.pbk" },
  { label: "The console's script", path: "/admin/assets/console.js" },
  { label: "Publish", path: "/api/v1/phonebooks/small/releases", init: { method: "POST", headers: admin } },
  { label: "Backup of both books", path: "/api/v1/backup", init: { headers: admin } },
  {
    label: "Upload of 90 MiB, the largest",
    path: "/api/v1/restore",
    // The object reads all these blank lines before it refuses them.
    init: {
      method: "POST",
      headers: admin,
      body: new Blob([Buffer.alloc(MAX_RESTORE_BODY, `${" ".repeat(65_535)}\n`)]),
    },
    status: 422,
  },
  { label: "Cron trigger", path: "/cron" },
];

interface Profile {
  nodes: { id: number; callFrame: { functionName: string } }[];
  samples: number[];
  timeDeltas: number[];
}

/** Samples are counted, and their gaps not added up, since a gap can span a wait for another isolate. */
function busyMilliseconds({ nodes, samples, timeDeltas }: Profile): number {
  const isOutside = ({ callFrame }: Profile["nodes"][number]): boolean =>
    /^\((idle|program|root)\)$/.test(callFrame.functionName);
  const outside = new Set(nodes.filter(isOutside).map(({ id }) => id));
  const interval = timeDeltas.length > 20 ? median(timeDeltas) : 2 * SAMPLE_MICROSECONDS;
  return (samples.filter((id) => !outside.has(id)).length * interval) / 1000;
}

async function timeColdAndWarm(
  miniflare: Miniflare,
  name: string,
  { path, init, status = 200 }: Case,
): Promise<number[]> {
  const socket = new WebSocket(new URL(`/core:user:${name}`, await miniflare.getInspectorURL()));
  await new Promise((opened, failed) => Object.assign(socket, { onopen: opened, onerror: failed }));
  const call = (method: string, params = {}): Promise<{ profile: Profile }> =>
    new Promise((resolve) => {
      socket.onmessage = ({ data }): unknown => JSON.parse(data).id && resolve(JSON.parse(data).result);
      socket.send(JSON.stringify({ id: 1, method, params }));
    });
  const url = new URL(path, await miniflare.unsafeGetDirectURL(name));
  await call("Profiler.enable");
  await call("Profiler.setSamplingInterval", { interval: SAMPLE_MICROSECONDS });
  async function time(): Promise<number> {
    await call("Profiler.start");
    const reply = await fetch(url, init);
    await reply.body?.pipeTo(new WritableStream());
    if (reply.status !== status) throw new Error(`${path} answered ${reply.status}.`);
    await setTimeout(100);
    return busyMilliseconds((await call("Profiler.stop")).profile);
  }
  const times = [await time(), await time()];
  socket.close();
  return times;
}

async function publishBooks({ api }: HostedWorker): Promise<void> {
  for (const [name, size] of Object.entries(SIZES)) {
    const upload = Object.values(generatePhonebook(size)).map((data) => new File([data], name));
    await api("POST /phonebooks/{name}/import", { name, upload });
    await api("POST /phonebooks/{name}/releases", { name });
  }
}

/** Serves the same bucket as R2 does, over S3's protocol. */
async function startS3From(miniflare: Miniflare): Promise<{ s3: Miniflare; bindings: Record<string, string> }> {
  const s3Credentials = { accessKeyId: "key", secretAccessKey: "secret" };
  const r2Buckets = { BUCKET: { id: "packages", s3Credentials } };
  const s3 = new Miniflare(
    convertV4MiniflareOptions({ modules: true, script: "export default {};", r2Buckets, cf: false }),
  );
  const [from, to] = [await miniflare.getR2Bucket("PACKAGES"), await s3.getR2Bucket("BUCKET")];
  for (const { key } of (await from.list()).objects) await to.put(key, await (await from.get(key))?.arrayBuffer());
  const bindings = {
    DIALBOOK_S3_ENDPOINT: `${(await s3.ready).origin}/cdn-cgi/local/r2/s3`,
    DIALBOOK_S3_BUCKET: "packages",
    DIALBOOK_S3_ACCESS_KEY_ID: s3Credentials.accessKeyId,
    DIALBOOK_S3_SECRET_ACCESS_KEY: s3Credentials.secretAccessKey,
  };
  return { s3, bindings };
}

async function measure(hosted: HostedWorker, shared: object): Promise<void> {
  const { miniflare } = hosted;
  await publishBooks(hosted);
  const { s3, bindings } = await startS3From(miniflare);
  const runs = CASES.flatMap((run) => [
    { ...run, more: {} },
    ...(run.usesStore ? [{ ...run, label: `${run.label}, from S3`, more: { bindings } }] : []),
  ]).map((run, position) => ({ ...run, name: `edge-${position}`, times: [] as number[][] }));
  const durableObjects = { CORE: { className: "Core", scriptName: WORKER_NAME, useSQLite: true } };
  const edges = runs.map(({ name, more }) => describeWorker(EDGE, { name, durableObjects, ...more }));
  try {
    for (let round = 0; round < ROUNDS; round++) {
      const workers = [describeWorker(BUNDLE_ENTRY), describeWorker(EDGE, { name: "first", durableObjects }), ...edges];
      // Without the flags of `serve`, as on Cloudflare.
      delete process.env.MINIFLARE_WORKERD_V8_FLAGS;
      await miniflare.setOptions(convertV4MiniflareOptions({ ...shared, cf: false, inspectorPort: 0, workers }));
      // Pays what the whole process pays once, as for its first call to an object.
      await timeColdAndWarm(miniflare, "first", { label: "", path: check("small", 0) });
      for (const run of runs) run.times.push(await timeColdAndWarm(miniflare, run.name, run));
    }
  } finally {
    await s3.dispose();
  }
  header([`CPU at the edge, in ms (median of ${ROUNDS})`, "Cold", "Warm"]);
  for (const { label, times } of runs)
    row(label, ...[0, 1].map((column) => median(times.map((pair) => pair[column] ?? Number.NaN)).toFixed(1)));
}

export async function benchEdgeCpu(): Promise<void> {
  const shared = { resourcePersistencePath: mkdtempSync(join(tmpdir(), "dialbook-bench-")) };
  await withHostedWorker(BUNDLE_ENTRY, shared, (hosted) => measure(hosted, shared)).finally(() =>
    rmSync(shared.resourcePersistencePath, { recursive: true }),
  );
}
