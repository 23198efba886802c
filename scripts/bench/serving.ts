import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createClient } from "../../src/api/client.ts";
import { withCountedWorker } from "./counted-worker.ts";
import { generatePhonebook } from "./generate.ts";
import { buildIfStale, TOKEN } from "./hosted-worker.ts";
import { CONNECTIONS, hasWrk, requestsPerSecond } from "./load.ts";
import { header, median, row, whole } from "./report.ts";
import { type Packages, type Server, startBareWorker, startNginx, startServe } from "./servers.ts";

const ROUNDS = 9;
/** The runtime is slow until its heap has stopped growing. */
const WARM_UP_ROUNDS = 4;
const SECONDS = 1;
const COUNTED_SECONDS = 10;

export const updatePath = (version: number): string =>
  `/pbserver/pbserver.dll?osarch=0&ostype=0&osver=1&cmver=1&lcid=1033&pbver=${version}&pb=acme`;

export async function publishBook(url: string): Promise<Packages> {
  const api = createClient({ url, token: TOKEN });
  const upload = Object.values(generatePhonebook(5000)).map((data) => new File([data], "acme"));
  await api("POST /phonebooks/{name}/import", { name: "acme", upload });
  await api("POST /phonebooks/{name}/releases", { name: "acme" });
  const download = async (version: number): Promise<Uint8Array> => (await fetch(url + updatePath(version))).bytes();
  return { full: await download(0), upToDate: await download(1) };
}

/** The servers take turns, so that a slow moment of the machine falls on all of them. */
async function race(ports: (string | undefined)[], path: string): Promise<number[][]> {
  const rates = ports.map((): number[] => []);
  for (let round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
    for (const [position, port] of ports.entries())
      if (port) rates[position]?.push(await requestsPerSecond(port, path, SECONDS));
  }
  return rates.map((all) => all.slice(WARM_UP_ROUNDS));
}

async function compareServers(folder: string, running: (Server | undefined)[]): Promise<void> {
  const dialbook = await startServe(folder);
  running.push(dialbook);
  const packages = await publishBook(`http://127.0.0.1:${dialbook.port}`);
  const bare = await startBareWorker(packages);
  running.push(bare);
  const nginx = await startNginx(folder, packages);
  running.push(nginx);

  console.log(
    `Requests per second: ${hasWrk ? "wrk" : "a Node client, as wrk is not installed"}, ${CONNECTIONS} connections, median of ${ROUNDS} rounds.\n`,
  );
  header(["Request", "`dialbook serve`", "Bare Worker", "Ratio (range)", "Bare, through Miniflare's entry", "nginx"]);
  for (const [label, version, bytes] of [
    ["Up to date", 1, packages.upToDate],
    ["Full package, 5,000 POPs", 0, packages.full],
  ] as const) {
    const [ours = [], ...others] = await race(
      [dialbook.port, bare.port, bare.entryPort, nginx?.port],
      updatePath(version),
    );
    const [bareRate = "", ...rest] = others.map((rates) => (rates.length > 0 ? whole(median(rates)) : "not installed"));
    const ratios = ours.map((rate, round) => rate / (others[0]?.[round] ?? Number.NaN));
    const ratio = `${median(ratios).toFixed(2)} (${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)})`;
    row(`${label} (${whole(bytes.length)} bytes)`, whole(median(ours)), bareRate, ratio, ...rest);
  }
}

export async function benchServing(): Promise<void> {
  buildIfStale();
  const folder = mkdtempSync(join(tmpdir(), "dialbook-bench-"));
  const running: (Server | undefined)[] = [];
  await compareServers(folder, running).finally(async () => {
    await Promise.all(running.map((server) => server?.stop()));
    rmSync(folder, { recursive: true });
  });
  await withCountedWorker(async ({ url }, takeCounts) => {
    await publishBook(url);
    await takeCounts();
    let requests = 0;
    for (const version of [0, 1])
      requests +=
        (await requestsPerSecond(new URL(url).port, updatePath(version), COUNTED_SECONDS / 2)) * (COUNTED_SECONDS / 2);
    const { queries, rowsWritten, storeCalls } = await takeCounts();
    console.log(
      `\n${whole(requests)} warm requests in ${COUNTED_SECONDS} s: ${queries} D1 queries, ${rowsWritten} rows written, ${storeCalls} store calls.`,
    );
  });
}
