import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { D1Database } from "@cloudflare/workers-types";
import { Cron } from "croner";
import { convertV4MiniflareOptions, Miniflare, type MiniflareOptions } from "miniflare";
import type { DataFolder } from "./data-folder.ts";
import { packageFile } from "./package-files.ts";

const BUNDLE = packageFile("dist/worker");
const NAME = "dialbook";

// A socket can reach every handler of its entrypoint, so those that face the network get one with `fetch` alone.
const ENTRY = `import worker from "./worker.js";
export * from "./worker.js";
export default worker;
export const Public = { fetch: worker.fetch }, Local = { fetch: worker.fetch };`;

/** A reply's copy of a package is freed only by a collection. A small young generation brings those soon, which saves memory and time. */
export const V8_FLAGS = "--max-semi-space-size=1";

interface Socket {
  host: string;
  port: number;
  entrypoint: "Public" | "Local";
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

function toOptions(data: DataFolder, sockets: Socket[]): MiniflareOptions {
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
    durableObjects,
    resourcePersistencePath: data.path,
    bindings: { ...settingsFromEnvironment(), DIALBOOK_ADMIN_TOKEN: data.token },
    // Straight to the Worker: Miniflare's own entry costs two thirds of the throughput, and has /cdn-cgi/ routes.
    unsafeDirectSockets: sockets,
    host: "127.0.0.1",
    port: 0,
    cf: false,
    handleStructuredLogs: ({ message }) => console.error(message),
  });
}

/** The production bundle in workerd. */
export class Runtime {
  readonly #data: DataFolder;
  readonly #miniflare: Miniflare;
  #triggers: Cron[] = [];

  constructor(data: DataFolder) {
    this.#data = data;
    process.env.MINIFLARE_WORKERD_V8_FLAGS ??= V8_FLAGS;
    this.#miniflare = new Miniflare(toOptions(data, []));
  }

  database(): Promise<D1Database> {
    return this.#miniflare.getD1Database("DB") as Promise<unknown> as Promise<D1Database>;
  }

  /** A loopback address that works until `listen` is called. */
  async privateUrl(): Promise<string> {
    return (await this.#miniflare.ready).origin;
  }

  /** `localUrl` is on loopback, where tokens are taken over plain HTTP. */
  async listen(host: string, port: number): Promise<{ url: string; localUrl: string }> {
    const coversLoopback = ["127.0.0.1", "localhost", "0.0.0.0", "::", "::1"].includes(host);
    const local: Socket[] = coversLoopback ? [] : [{ host: "127.0.0.1", port: 0, entrypoint: "Local" }];
    await this.#miniflare.setOptions(toOptions(this.#data, [{ host, port, entrypoint: "Public" }, ...local]));
    const urlOf = async (entrypoint: Socket["entrypoint"]): Promise<string> =>
      (await this.#miniflare.unsafeGetDirectURL(NAME, entrypoint)).origin;
    return { url: await urlOf("Public"), localUrl: await urlOf(coversLoopback ? "Public" : "Local") };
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
