import { logError } from "../platform/log.ts";
import { backOff } from "../platform/retry.ts";
import type { BookRecord } from "../releases/serving/book-record.ts";
import type { Download, Order, RequestScope } from "../releases/serving/package-cache.ts";
import { UpdateServer } from "../releases/serving/update-server.ts";
import type { ObjectStore } from "../storage/object-store.ts";
import { openStore } from "../storage/open-storage.ts";
import { type Reporter, UsageCounter } from "../usage/counter.ts";
import type { Report } from "../usage/tally.ts";
import { type ConsoleFiles, ConsoleServer } from "./console-files.ts";
import type { OpenCore } from "./core.ts";
import type { CoreCalls } from "./core-calls.ts";
import type { Env, Execution } from "./env.ts";

export interface IsolateOptions {
  /** How long counts wait in memory. With null they wait for a trigger, or for a request that reads them. */
  usageFlushMs?: number | null;
  consoleFiles?: ConsoleFiles;
}

/** What an isolate of the edge keeps between requests. */
export class Edge {
  readonly updates = new UpdateServer();
  readonly usage: UsageCounter;
  readonly console: ConsoleServer;
  /** Whether the last change that passed through here was refused for lack of room. */
  isOutOfRoom = false;
  ownCore: OpenCore | undefined;

  constructor({ usageFlushMs, consoleFiles }: IsolateOptions = {}) {
    this.usage = new UsageCounter(usageFlushMs);
    this.console = new ConsoleServer(consoleFiles);
  }
}

/** The runtime marks the failures that are the object's and not its code's, such as a reset. */
export function isReset(error: unknown): boolean {
  const { retryable, durableObjectReset, overloaded } = Object(error);
  return Boolean(retryable || durableObjectReset) && !overloaded;
}

/** Everything that a request at the edge works with. A class, because each update check makes one. */
export class EdgeScope implements RequestScope, Reporter {
  readonly edge: Edge;
  readonly env: Env;
  readonly #execution: Execution;

  constructor(edge: Edge, env: Env, execution: Execution) {
    this.edge = edge;
    this.env = env;
    this.#execution = execution;
  }

  get store(): ObjectStore {
    return openStore(this.env);
  }

  waitUntil(work: Promise<unknown>): void {
    this.#execution.waitUntil(work);
  }

  /** Each call takes a new stub, since one that has failed stays broken. */
  async call<T>(use: (core: CoreCalls) => Promise<T>): Promise<T> {
    return use(this.env.CORE?.getByName("dialbook") ?? (await this.#ownCore()));
  }

  /** For a call that is harmless to repeat. */
  callTwice<T>(use: (core: CoreCalls) => Promise<T>): Promise<T> {
    return this.call(use).catch(async (error: unknown) => {
      if (!isReset(error)) throw error;
      await backOff(1);
      return this.call(use);
    });
  }

  async makePackage(order: Order): Promise<Download> {
    try {
      return await this.callTwice((core) => core.getPackage(order));
    } catch (error) {
      // The full package stands in for a delta. For anything else, risking the CPU limit is better than a certain failure.
      if (!this.env.CORE || order.base > 0) throw error;
      logError("object-unavailable", error, { phonebook: order.bookName });
      return (await this.#ownCore()).getPackage(order);
    }
  }

  recallBook(key: string): Promise<BookRecord | undefined> {
    return this.callTwice((core) => core.recallBook(key));
  }

  /** A report that a reset cut off may have been written already, so it is given up: counts can run low, but never high. */
  report(report: Report): Promise<number> {
    return this.call((core) => core.report(report)).catch((error: unknown) => {
      if (!isReset(error)) throw error;
      logError("usage-in-doubt", error);
      return this.edge.usage.sampling;
    });
  }

  hearSampling(sampling: number): void {
    this.edge.usage.sampling = sampling;
  }

  async #ownCore(): Promise<CoreCalls> {
    const { createCore } = await import("./core.ts");
    this.edge.ownCore ??= createCore();
    return this.edge.ownCore(this.env, this.#execution);
  }
}
