import type { Problem } from "../formats/problem.ts";
import type { ProblemCode } from "../formats/problem-codes.ts";
import { shortList, type Warning, withCode } from "../formats/warnings.ts";

export const PROBLEMS_KEPT = 10;

/** Repairs were asked for, and nearly every carrier's list has a title or a column that is not read. */
const ROUTINE: string[] = ["repaired", "not-read"] satisfies ProblemCode[];

export function isWorrying({ code = "" }: Problem): boolean {
  return !ROUTINE.includes(code);
}

/** Problems as a rebuild stored them. Those from before they had codes get one that says so. */
export function storedProblems(problems: Problem[] = []): Warning[] {
  return problems.map((problem) => withCode(problem, "unclassified"));
}

/** The gravest few, without the list of all its lines that a grouped problem has, which can be 100,000 long. */
export function firstProblems(problems: Warning[]): Warning[] {
  const sorted = problems.toSorted((a, b) => Number(isWorrying(b)) - Number(isWorrying(a)));
  return shortList(
    sorted.map(({ lines: _, ...problem }) => problem),
    PROBLEMS_KEPT,
  );
}
