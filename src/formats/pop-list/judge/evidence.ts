import type { Problem, Remedy } from "../../problem.ts";
import type { ProblemCode } from "../../problem-codes.ts";
import type { Leftovers } from "../leftovers/leftovers.ts";
import type { PopRow, ReadOptions } from "../types.ts";

/** A list that has been read, with what is left of it. */
export interface Evidence {
  rows: readonly PopRow[];
  leftovers: Leftovers;
  options: ReadOptions;
  isNotice: boolean;
}

/**
 * Its remedies read the list better. Where the file does not say how, it has none, since a guess would silence the risk
 * and leave the book wrong.
 */
export interface Risk extends Problem {
  code: ProblemCode;
  text: string;
  remedies: Remedy[];
  /** The POP that it is about. The same words about another number are a new risk. */
  pop?: PopRow | undefined;
}

export type Sign = (evidence: Evidence) => Iterable<Risk>;

export function remedy(label: string, options: Remedy["options"]): Remedy {
  return { label, options };
}
