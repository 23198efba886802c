import { type Problem, REPAIR_LEAD } from "../formats/problem.ts";

export const PROBLEMS_KEPT = 10;

/** Repairs were asked for, and nearly every carrier's list has a title or a column that is not read. */
export function isWorrying({ message }: Problem): boolean {
  return !message.startsWith(REPAIR_LEAD) && !message.includes(" is not read");
}

/** The worrying ones first, and without the list of all its lines that a grouped problem has, which can be 100,000 long. */
export function firstProblems(problems: Problem[] = []): Problem[] {
  return problems
    .toSorted((a, b) => Number(isWorrying(b)) - Number(isWorrying(a)))
    .slice(0, PROBLEMS_KEPT)
    .map(({ file, line, field, message }) => ({ file, line, field, message }));
}
