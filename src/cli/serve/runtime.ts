import { readdirSync, readFileSync } from "node:fs";
import { statfs } from "node:fs/promises";
import { join } from "node:path";
import type { D1Database } from "@cloudflare/workers-types";
import { Cron } from "croner";
import { convertV4MiniflareOptions, Miniflare, type MiniflareOptions, Response } from "miniflare";
import type { DailyBackupState } from "../../api/daily-backups.ts";
import type { DataFolder } from "./data-folder.ts";
import { packageFile } from "./package-files.ts";

const BUNDLE = packageFile("dist/worker");
const NAME = "dialbook";

// A socket can reach every handler of its entrypoint, so those that face the network get one with `fetch` alone.
const ENTRY = `import worker from "./worker.js";
export * from "./worker.js";
export default worker;
export const Public = { fetch: worker.fetch }, Local = { fetch: worker.fetch };
export const BehindTls = {
  fetch: (request, ...rest) => worker.fetch(new Request(request.url.replace("http:", "https:"), request), ...rest),
};`;

/**
 * A reply's copy of a package is freed only by a collection. A small young generation brings those soon, which saves memory
 * and time. Long replies ask for collections themselves: see http/client/reply-body.ts.
 */
export const V8_FLAGS = "--max-semi-space-size=1 --expose-gc";
/** The runtime's remark that, with those flags, it compiles a script of its own that it would have had ready. */
export const FLAGS_NOTICE = "bootstrap compile cache failed its compatibility check";

interface Socket {
  host: string;
  port: number;
  entrypoint: "Public" | "Local" | "BehindTls";
}

interface Addresses {
  url: string;
  /** On loopback, where tokens are taken over plain HTTP. */
  localUrl: string;
  /** A loopback port whose requests count as HTTPS, if one was asked for. */
  behindTlsPort?: number;
}

function settingsFromEnvironment(): Record<string, string> {
  const isSetting = (name: string): boolean => name.startsWith("DIALBOOK_") && name !== "DIALBOOK_TOKEN";
  return Object.fromEntries(
    Object.entries(process.env).flatMap(([name, value = ""]) => (isSetting(name) ? [[name, value]] : [])),
  );
}

/** What the build copied from wrangler.toml. */
interface Configuration {
  compatibilityDate: string;
  compatibilityFlags: string[];
  crons: string[];
  durableObjects: Record<string, { className: string; useSQLite: boolean }>;
}

function readConfiguration(): Configuration {
  return JSON.parse(readFileSync(join(BUNDLE, "runtime.json"), "utf8"));
}

/** What only this process can know, for /health and the status. */
function hostServices(
  data: DataFolder,
  backups: DailyBackupState | undefined,
): Record<string, () => Promise<Response>> {
  return {
    async DISK(): Promise<Response> {
      const { bavail, bsize } = await statfs(data.path);
      return Response.json({ freeBytes: bavail * bsize });
    },
    ...(backups && { BACKUPS: async (): Promise<Response> => Response.json(backups) }),
  };
}

function toOptions(data: DataFolder, backups: DailyBackupState | undefined, sockets: Socket[]): MiniflareOptions {
  const { compatibilityDate, compatibilityFlags, durableObjects } = readConfiguration();
  const bundled = readdirSync(BUNDLE)
    .filter((name) => name !== "runtime.json")
    .map((name) => ({
      type: name.endsWith(".js") ? ("ESModule" as const) : ("Text" as const),
      path: join(BUNDLE, name),
    }));
  return convertV4MiniflareOptions({
    name: NAME,
    compatibilityDate,
    compatibilityFlags,
    modulesRoot: BUNDLE,
    modules: [{ type: "ESModule", path: join(BUNDLE, "entry.js"), contents: ENTRY }, ...bundled],
    // These ids name the data on disk: they must never change.
    d1Databases: { DB: "dialbook" },
    r2Buckets: { PACKAGES: "dialbook-packages" },
    // An object that was put to sleep would lose the counts that it has not yet written.
    durableObjects: Object.fromEntries(
      Object.entries(durableObjects).map(([name, object]) => [name, { ...object, unsafePreventEviction: true }]),
    ),
    serviceBindings: hostServices(data, backups),
    resourcePersistencePath: data.path,
    bindings: { ...settingsFromEnvironment(), DIALBOOK_ADMIN_TOKEN: data.token },
    // Straight to the Worker: Miniflare's own entry costs two thirds of the throughput, and has /cdn-cgi/ routes.
    unsafeDirectSockets: sockets,
    host: "127.0.0.1",
    port: 0,
    cf: false,
    handleStructuredLogs({ message }): void {
      // Until the ports open, routine events come only from loading the demo.
      const isFromDemo = sockets.length === 0 && message.startsWith('{"level":"info"');
      if (!isFromDemo && !message.includes(FLAGS_NOTICE)) console.error(message);
    },
  });
}

/** The production bundle in workerd. */
export class Runtime {
  readonly #data: DataFolder;
  readonly #backups: DailyBackupState | undefined;
  readonly #miniflare: Miniflare;
  #triggers: Cron[] = [];

  constructor(data: DataFolder, backups?: DailyBackupState) {
    this.#data = data;
    this.#backups = backups;
    process.env.MINIFLARE_WORKERD_V8_FLAGS ??= V8_FLAGS;
    this.#miniflare = new Miniflare(toOptions(data, backups, []));
  }

  database(): Promise<D1Database> {
    return this.#miniflare.getD1Database("DB") as Promise<unknown> as Promise<D1Database>;
  }

  /** A loopback address that works until `listen` is called. */
  async privateUrl(): Promise<string> {
    return (await this.#miniflare.ready).origin;
  }

  async listen(host: string, port: number, withTls = false): Promise<Addresses> {
    const coversLoopback = ["127.0.0.1", "localhost", "0.0.0.0", "::", "::1"].includes(host);
    const sockets: Socket[] = [{ host, port, entrypoint: "Public" }];
    if (!coversLoopback) sockets.push({ host: "127.0.0.1", port: 0, entrypoint: "Local" });
    if (withTls) sockets.push({ host: "127.0.0.1", port: 0, entrypoint: "BehindTls" });
    await this.#miniflare.setOptions(toOptions(this.#data, this.#backups, sockets));
    const urlOf = async (entrypoint: Socket["entrypoint"]): Promise<string> =>
      (await this.#miniflare.unsafeGetDirectURL(NAME, entrypoint)).origin;
    return {
      url: await urlOf("Public"),
      localUrl: await urlOf(coversLoopback ? "Public" : "Local"),
      behindTlsPort: withTls ? Number(new URL(await urlOf("BehindTls")).port) : undefined,
    };
  }

  /** Fires the Worker's cron triggers, as Cloudflare does. The runtime has no clock for them. */
  startTriggers(): void {
    const fire = async (cron: string): Promise<void> => {
      await (await this.#miniflare.getWorker()).scheduled({ cron, scheduledTime: new Date() });
    };
    const report = (error: unknown): void => console.error(`The schedule could not be run: ${error}`);
    this.#triggers = readConfiguration().crons.map(
      (cron) => new Cron(cron, { timezone: "UTC", catch: report }, () => fire(cron)),
    );
  }

  stop(): Promise<void> {
    for (const trigger of this.#triggers) trigger.stop();
    return this.#miniflare.dispose();
  }
}
