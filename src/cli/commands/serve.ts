import { fork } from "node:child_process";
import { once } from "node:events";
import { type Command, InvalidArgumentError } from "commander";
import { defineCommand, run, wholeNumber } from "../define.ts";
import type { Invocation } from "../invocation.ts";
import { DEFAULT_DATA_FOLDER, DEFAULT_PORT } from "../local-servers.ts";
import type { HostMessage, HostOptions } from "../serve/host.ts";

export interface Launcher {
  findCapableNode(): string;
}

interface ServeFlags {
  port: number;
  host: string;
  data?: string;
  demo?: boolean;
  tlsCert?: string;
  tlsKey?: string;
  tlsPort?: number;
  backups?: string;
}

const DEFAULT_TLS_PORT = 8443;

function portNumber(text: string): number {
  if (wholeNumber(text) > 65535) throw new InvalidArgumentError("Ports end at 65535.");
  return Number(text);
}

function readTlsFlags(cli: Invocation, { port, tlsCert, tlsKey, tlsPort }: ServeFlags): HostOptions["tls"] {
  if (tlsCert === undefined && tlsKey === undefined && tlsPort === undefined) return undefined;
  if (!tlsCert || !tlsKey) cli.wrongUsage("HTTPS needs both --tls-cert and --tls-key.");
  const tls = { cert: tlsCert, key: tlsKey, port: tlsPort ?? DEFAULT_TLS_PORT };
  if (port !== 0 && tls.port === port)
    cli.wrongUsage("--tls-port must differ from --port, which callers use without TLS.");
  return tls;
}

function killIfRunning(pid: number): void {
  try {
    process.kill(pid, "SIGKILL");
  } catch {
    // It went with its host.
  }
}

/** The runtime is hosted in a process of its own. That one can be a newer Node, and it stops the runtime even if this one is killed. */
async function serve(cli: Invocation, flags: ServeFlags, launcher: Launcher): Promise<void> {
  const { port, host, data, demo, backups } = flags;
  if (backups === "") cli.wrongUsage("--backups needs a folder.");
  const options: HostOptions = {
    port,
    host,
    dataFolder: data ?? DEFAULT_DATA_FOLDER,
    demo: demo ?? (data === undefined && "if-new"),
    json: cli.wantsJson,
    tls: readTlsFlags(cli, flags),
    backupFolder: backups,
  };
  const child = fork(new URL("host.js", import.meta.url), [JSON.stringify(options)], {
    execPath: launcher.findCapableNode(),
    // Node 22 warns of the SQLite that the lock uses.
    execArgv: [...process.execArgv, "--disable-warning=ExperimentalWarning"],
  });
  let runtimePid: number | undefined;
  child.on("message", (message: HostMessage) => {
    runtimePid = message.runtimePid;
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => child.connected && child.disconnect());
  const [status, signal] = await once(child, "exit");
  // A host that was killed has lost the folder's lock, so its runtime must not go on.
  if (signal && runtimePid) killIfRunning(runtimePid);
  process.exitCode = status ?? 1;
}

export function addServeCommand(program: Command, launcher: Launcher): void {
  defineCommand(
    program,
    "serve",
    "run a server on this machine",
    "serve --host 0.0.0.0 --port 80 --data /var/lib/dialbook",
  )
    .option("--port <port>", "the port to listen on; 0 takes a free one", portNumber, DEFAULT_PORT)
    .option("--host <address>", "the address to listen on", "127.0.0.1")
    .option("--data <folder>", `where to keep the data (default: ${DEFAULT_DATA_FOLDER})`)
    .option("--tls-cert <file>", "also serve HTTPS, with this certificate and its chain (PEM)")
    .option("--tls-key <file>", "the certificate's private key (PEM)")
    .option("--tls-port <port>", `the port for HTTPS (default: ${DEFAULT_TLS_PORT})`, portNumber)
    .option("--backups <folder>", "write a checked backup there each day, and keep the last fourteen")
    .option("--demo", "load a demo book, as a first start without --data does")
    .option("--no-demo", "never load it")
    .action(run((cli, flags: ServeFlags) => serve(cli, flags, launcher)));
}
