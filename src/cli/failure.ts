import { Refusal } from "../api/refusal.ts";
import {
  describeGroup,
  describeProblem,
  FormatError,
  MAX_PROBLEMS,
  type Problem,
  type ProblemGroup,
  problemsOfGroup,
} from "../formats/problem.ts";
import { describeRemedies } from "./list-flags.ts";
import { printable } from "./text.ts";

const ADVICE: Record<string, string> = {
  "token-missing":
    "This needs a token. Set DIALBOOK_TOKEN, or run the command on the machine where `dialbook serve` runs.",
};
const HINTS: Record<string, string> = {
  "token-invalid": " Check DIALBOOK_TOKEN.",
  unreachable: " `dialbook serve` starts one here.",
};
const FILE_FAULTS: Record<string, string> = {
  ENOENT: "There is no such file or folder.",
  EISDIR: "This is a folder, not a file.",
  ENOTDIR: "Part of this path is a file, not a folder.",
  EEXIST: "Something is already there.",
  EACCES: "Permission was denied.",
  ENOSPC: "The disk is full.",
};

export function describeFailure(error: unknown): { code: string; detail: string } {
  if (error instanceof Refusal)
    return { code: error.code, detail: ADVICE[error.code] ?? error.message + (HINTS[error.code] ?? "") };
  if (error instanceof FormatError) return { code: "invalid-input", detail: error.message };
  const { code = "", path, message } = error as NodeJS.ErrnoException;
  return { code: "failed", detail: path && FILE_FAULTS[code] ? `${path}: ${FILE_FAULTS[code]}` : message };
}

/** Up to this many, each problem has a line of its own, with its own value. */
const FEW_PROBLEMS = 3;

function describeGroups(groups: ProblemGroup[]): string[] {
  const isLong = ({ count }: ProblemGroup): boolean => count > FEW_PROBLEMS;
  const lines = groups.flatMap((group) =>
    isLong(group) ? describeGroup(group) : problemsOfGroup(group).map(describeProblem),
  );
  return [
    ...lines.map((line) => `  ${line}`),
    ...(groups.some(isLong) ? ["--json lists every problem."] : []),
    ...(groups.every(({ isSkippable }) => isSkippable) ? ["--skip-invalid imports the rows that are good."] : []),
  ];
}

/** One line, then one for each problem or kind. With --json, all of them go to standard output as a document. */
export function reportFailure(error: unknown, asJson: boolean): void {
  const { code, detail } = describeFailure(error);
  const known = error instanceof Refusal || error instanceof FormatError ? error : undefined;
  const { problems = [], groups } = known ?? {};
  const [only] = problems;
  const lines =
    problems.length === 1 && only?.message === detail
      ? [describeProblem(only)]
      : [detail, ...(groups ? describeGroups(groups) : problems.map((problem) => `  ${describeProblem(problem)}`))];
  const reading = error instanceof Refusal ? error.reading : undefined;
  console.error([...lines, ...describeRemedies(problems, reading)].map(printable).join("\n"));
  if (!asJson) return;
  const byLine = (a: Problem, b: Problem): number => (a.file === b.file ? (a.line ?? 0) - (b.line ?? 0) : 0);
  const all = groups && problems.length === MAX_PROBLEMS ? groups.flatMap(problemsOfGroup).sort(byLine) : problems;
  console.log(JSON.stringify({ code, detail, problems: all, groups, reading }, null, 2));
}
