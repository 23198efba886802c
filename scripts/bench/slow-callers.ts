// The memory that `dialbook serve` adds while callers on modems download a large file. Needs Linux, for /proc.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { connect, type Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { createClient } from "../../src/api/client.ts";
import { generatePhonebook } from "./generate.ts";
import { TOKEN } from "./hosted-worker.ts";
import { whole } from "./report.ts";
import { startServe } from "./servers.ts";

const CALLERS = 300;
const POPS = 32_000;
const MODEM_BYTES_A_SECOND = 7000;
const SECONDS = 20;
const PATH = "/phonebooks/acme/1/acme.pbk";

function residentBytes(pid: number): number {
  return Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]) * 1024;
}

function call(port: string): Socket {
  const socket = connect(Number(port), "127.0.0.1");
  socket.write(`GET ${PATH} HTTP/1.1\r\nHost: phonebook\r\n\r\n`);
  return socket;
}

async function measure(folder: string, port: string): Promise<string> {
  const { length } = await (await fetch(`http://127.0.0.1:${port}${PATH}`)).bytes();
  const { pid, runtimePid } = JSON.parse(readFileSync(join(folder, "data/server.json"), "utf8"));
  const memory = (): number => residentBytes(pid) + residentBytes(runtimePid);
  const before = memory();
  const callers = Array.from({ length: CALLERS }, () => call(port));
  let peak = before;
  try {
    for (let tick = 0; tick < SECONDS * 10; tick++) {
      await setTimeout(100);
      for (const caller of callers) caller.read(MODEM_BYTES_A_SECOND / 10);
      peak = Math.max(peak, memory());
    }
    if (callers.some(({ bytesRead }) => bytesRead < MODEM_BYTES_A_SECOND)) throw new Error("A caller was not served.");
  } finally {
    for (const caller of callers) caller.destroy();
  }
  const load = `${CALLERS} callers read a ${(length / 1e6).toFixed(1)} MB file at ${whole(MODEM_BYTES_A_SECOND)} bytes a second`;
  return `${load} for ${SECONDS} s. The server's resident memory rose by ${whole((peak - before) / 1e6)} MB at most, from ${whole(before / 1e6)} MB.`;
}

async function publish(port: string): Promise<void> {
  const api = createClient({ url: `http://127.0.0.1:${port}`, token: TOKEN });
  const upload = Object.values(generatePhonebook(POPS)).map((data) => new File([data], "acme"));
  await api("POST /phonebooks/{name}/import", { name: "acme", upload });
  await api("POST /phonebooks/{name}/releases", { name: "acme" });
}

export async function benchSlowCallers(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "dialbook-bench-"));
  try {
    const publisher = await startServe(folder);
    await publish(publisher.port).finally(publisher.stop);
    // A new process, since the memory that a publish has freed would hide what the callers take.
    const server = await startServe(folder);
    console.log(await measure(folder, server.port).finally(server.stop));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
