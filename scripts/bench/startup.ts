import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { BUNDLE, BUNDLE_ENTRY, withHostedWorker, workerOptions } from "./hosted-worker.ts";
import { median, milliseconds, whole } from "./report.ts";
import { publishBook, updatePath } from "./serving.ts";

const ROUNDS = 7;
const BARE = "export default { fetch: () => new Response() };";

/** The runtime cannot start one isolate alone, so this restarts it with Dialbook and with a bare Worker, and subtracts. */
async function timeColdStarts(resourcePersistencePath: string): Promise<string> {
  return withHostedWorker(BUNDLE_ENTRY, { resourcePersistencePath }, async ({ miniflare, url }) => {
    await publishBook(url);
    const restart = (entry: string): Promise<number> =>
      milliseconds(() =>
        miniflare.setOptions(workerOptions(entry, { resourcePersistencePath }, entry === BUNDLE_ENTRY)),
      );
    const [loads, firstChecks]: number[][] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      const bare = await restart(BARE);
      loads.push((await restart(BUNDLE_ENTRY)) - bare);
      // The local D1 and R2 have cold starts of their own, which Cloudflare's do not share with the Worker.
      await (await miniflare.getD1Database("DB")).prepare("select 1").run();
      await (await miniflare.getR2Bucket("PACKAGES")).list();
      const address = new URL(updatePath(0), await miniflare.unsafeGetDirectURL());
      firstChecks.push(await milliseconds(async () => (await fetch(address)).bytes()));
    }
    return `${whole(median(loads))} ms to load, then ${whole(median(firstChecks))} ms for the first full download`;
  });
}

export async function benchStartup(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "dialbook-bench-"));
  const coldStart = await timeColdStarts(folder).finally(() => rmSync(folder, { recursive: true }));
  const bundle = Buffer.concat(readdirSync(BUNDLE).map((name) => readFileSync(join(BUNDLE, name))));
  console.log(
    `Bundle, with the console: ${whole(bundle.length / 1024)} KiB, ${whole(gzipSync(bundle).length / 1024)} KiB gzipped.`,
  );
  console.log(`Cold start (median of ${ROUNDS}): ${coldStart}.`);
}
