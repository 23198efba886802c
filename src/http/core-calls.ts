import type { BookRecord } from "../releases/serving/book-record.ts";
import type { Download, Order } from "../releases/serving/package-cache.ts";
import type { Report } from "../usage/tally.ts";

export type Step = "rebuild" | "notices" | "upkeep";

export interface StepResult {
  /** What to call the step with again, if it has more to do. */
  next?: unknown;
  /** The key of a book whose release may have changed. */
  changed?: string;
}

/**
 * All that the edge asks of the object. During a deployment the two can be of different releases, so these only ever
 * gain optional things. Each call is an invocation, with D1's 50 queries to itself.
 */
export interface CoreCalls {
  /** The admin API. */
  fetch(request: Request): Promise<Response>;
  runStep(step: Step, scheduledTime: number, progress?: unknown): Promise<StepResult>;
  /** Gives the sampling that the edge should use. */
  report(report: Report): Promise<number>;
  getPackage(order: Order): Promise<Download>;
  recallBook(key: string): Promise<BookRecord | undefined>;
}
