import { DurableObject } from "cloudflare:workers";
import type { BookRecord } from "../releases/serving/book-record.ts";
import type { Download, Order } from "../releases/serving/package-cache.ts";
import type { Report } from "../usage/tally.ts";
import type { OpenCore } from "./core.ts";
import type { CoreCalls, Step, StepResult } from "./core-calls.ts";
import type { Env } from "./env.ts";

/** The Durable Object. Its name is in wrangler.toml's migrations, and must not change. */
export class Core extends DurableObject<Env> implements CoreCalls {
  #core: OpenCore | undefined;

  /** Loaded on first use, so that an isolate which is only an edge never runs that code. */
  async #open(): Promise<CoreCalls> {
    const { createCore } = await import("./core.ts");
    this.#core ??= createCore(this.ctx.storage.kv);
    return this.#core(this.env, this.ctx);
  }

  async fetch(request: Request): Promise<Response> {
    return (await this.#open()).fetch(request);
  }

  async runStep(step: Step, scheduledTime: number, progress?: unknown): Promise<StepResult> {
    return (await this.#open()).runStep(step, scheduledTime, progress);
  }

  async report(report: Report): Promise<number> {
    return (await this.#open()).report(report);
  }

  async getPackage(order: Order): Promise<Download> {
    return (await this.#open()).getPackage(order);
  }

  async recallBook(key: string): Promise<BookRecord | undefined> {
    return (await this.#open()).recallBook(key);
  }
}
