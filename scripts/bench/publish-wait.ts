// How long an update check can wait under `dialbook serve`, where it shares a thread with a publish.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { createClient } from "../../src/api/client.ts";
import { generatePhonebook } from "./generate.ts";
import { buildIfStale, TOKEN } from "./hosted-worker.ts";
import { header, milliseconds, row, whole } from "./report.ts";
import { startServe } from "./servers.ts";
import { publishBook, updatePath } from "./serving.ts";

const name = "large";

/** Checks another book, one request after the other, for as long as the work takes. */
async function report(url: string, label: string, work: () => Promise<unknown>): Promise<void> {
  let [longest, isDone] = [0, false];
  async function keepChecking(): Promise<void> {
    while (!isDone) {
      longest = Math.max(longest, await milliseconds(async () => (await fetch(url + updatePath(1))).bytes()));
      await setTimeout(5);
    }
  }
  const working = milliseconds(work).finally(() => {
    isDone = true;
  });
  const [total] = await Promise.all([working, keepChecking()]);
  row(label, whole(total), whole(longest), (longest / total).toFixed(2));
}

async function measure(url: string): Promise<void> {
  const api = createClient({ url, token: TOKEN });
  const publish = (): Promise<unknown> => api("POST /phonebooks/{name}/releases", { name });
  await publishBook(url);
  await api("PUT /phonebooks/{name}", { name, body: { compression: "lzx" } });
  const upload = Object.values(generatePhonebook(100_000)).map((data) => new File([data], name));
  header(["100,000 POPs with LZX", "Takes, ms", "Longest wait of a check, ms", "Share"]);
  await report(url, "Import", () => api("POST /phonebooks/{name}/import", { name, upload }));
  await report(url, "First publish", publish);
  await api("PATCH /phonebooks/{name}/pops/{index}", { name, index: 100, body: { name: "Edited" } });
  await report(url, "Publish one change", publish);
}

export async function benchPublishWait(): Promise<void> {
  buildIfStale();
  const folder = mkdtempSync(join(tmpdir(), "dialbook-bench-"));
  const server = await startServe(folder);
  await measure(`http://127.0.0.1:${server.port}`).finally(async () => {
    await server.stop();
    rmSync(folder, { recursive: true });
  });
}
