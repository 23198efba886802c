// The process that `dialbook serve` starts.

import type { ChildProcess } from "node:child_process";
import { subscribe } from "node:diagnostics_channel";
import { type ApiClient, createClient } from "../../api/client.ts";
import { reportFailure } from "../failure.ts";
import { recordServer } from "../local-servers.ts";
import { makeSignInLink } from "../sign-in-link.ts";
import { DailyBackups } from "./daily-backups.ts";
import { openDataFolder } from "./data-folder.ts";
import { loadDemo } from "./demo.ts";
import { migrate } from "./migrate.ts";
import { requireFreePort } from "./port.ts";
import { Runtime } from "./runtime.ts";
import { TlsListener, type TlsOptions } from "./tls.ts";
import { describeServer } from "./welcome.ts";

export interface HostOptions {
  port: number;
  host: string;
  dataFolder: string;
  demo: boolean | "if-new";
  json: boolean;
  tls?: TlsOptions;
  backupFolder?: string;
}

export interface HostMessage {
  /** Absent while no runtime is running. */
  runtimePid?: number;
}

const options: HostOptions = JSON.parse(process.argv[2] ?? "{}");
let runtime: Runtime | undefined;
let api: ApiClient | undefined;
let runtimePid: number | undefined;
let isStopping = false;

async function stop(status: number): Promise<void> {
  if (isStopping) return;
  isStopping = true;
  await api?.("POST /usage/store", { signal: AbortSignal.timeout(3000) }).catch(() => undefined);
  await runtime?.stop().catch(() => undefined);
  process.exit(status);
}

/** Miniflare's own handlers would exit with a failure. */
function takeOverSignals(): void {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.removeAllListeners(signal).on(signal, () => stop(0));
}

/** Refuses bad settings, such as half of those for S3, now rather than at the first publish. */
async function requireHealth(url: string): Promise<void> {
  const reply = await fetch(`${url}/health`);
  const { detail } = (await reply.json()) as { detail?: string };
  if (!reply.ok) throw new Error(detail);
  if (detail) console.error(`Warning: ${detail}`);
}

/** Miniflare does not tell its runtime's process id, and the command needs it in case this process is killed. */
function reportRuntimeProcesses(): void {
  subscribe("child_process", (message) => {
    const child = (message as { process: ChildProcess }).process;
    const report = (pid: number | undefined): void => {
      runtimePid = pid;
      if (process.connected) process.send?.({ runtimePid } satisfies HostMessage);
    };
    child.on("spawn", () => report(child.pid)).on("exit", () => runtimePid === child.pid && report(undefined));
  });
}

async function start({ port, host, dataFolder, demo, json, ...more }: HostOptions): Promise<void> {
  const tls = more.tls && new TlsListener(more.tls);
  const backups = more.backupFolder === undefined ? undefined : new DailyBackups(more.backupFolder);
  const data = await openDataFolder(dataFolder);
  await requireFreePort(host, port);
  if (more.tls) await requireFreePort(host, more.tls.port, "--tls-port");
  runtime = new Runtime(data, backups?.state);
  takeOverSignals();
  const isNew = await migrate(await runtime.database());
  await requireHealth(await runtime.privateUrl());
  if (demo === true || (demo === "if-new" && isNew))
    await loadDemo(createClient({ url: await runtime.privateUrl(), token: data.token }));
  // Only now, so that whoever waits for the port finds the server ready.
  const { url, localUrl, behindTlsPort } = await runtime.listen(host, port, Boolean(tls));
  const tlsUrl = behindTlsPort ? await tls?.listen(host, behindTlsPort) : undefined;
  runtime.startTriggers();
  process.on("exit", recordServer(data.path, { url: localUrl, token: data.token, pid: process.pid, runtimePid }));
  api = createClient({ url: localUrl, token: data.token });
  backups?.start(api);
  if (json) return console.log(JSON.stringify({ url, localUrl, tlsUrl, data: data.path }));
  const { items } = await api("GET /phonebooks", {});
  const book = items.find(({ version }) => version > 0)?.name;
  // A link takes a write, and a full disk must not keep the server from its callers.
  const link = await makeSignInLink({ url: localUrl, token: data.token }).catch(() => undefined);
  console.log(describeServer({ url, tlsUrl, signInLink: link?.url, data, backupFolder: backups?.state.folder, book }));
}

reportRuntimeProcesses();
process.on("disconnect", () => stop(0));
takeOverSignals();
await start(options).catch((error: unknown) => {
  if (!isStopping) reportFailure(error, options.json);
  return stop(1);
});
