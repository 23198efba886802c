/** A fault or a warning, and where in the input it is. */
export interface Problem {
  file?: string;
  line?: number;
  field?: string;
  message: string;
  /** Every line that it stands for, if there are several. */
  lines?: number[];
}

/** Every problem of one kind. */
export interface ProblemGroup {
  file?: string;
  field?: string;
  /** That of the first. */
  message: string;
  count: number;
  lines: number[];
  /** Each wording with its lines, if they quote different values. */
  variants?: { message: string; lines: number[] }[];
}

export const MAX_PROBLEMS = 100;

export function describeProblem({ file, line, field, message }: Problem): string {
  const place = [file, line === undefined ? undefined : `line ${line}`, field].filter(Boolean).join(", ");
  return place ? `${place}: ${message}` : message;
}

/** Input that a reader refuses. */
export class FormatError extends Error {
  override name = "FormatError";
  readonly problems: Problem[];
  /** From the reader of lists: all the problems, of which `problems` has the first hundred. */
  readonly groups: ProblemGroup[] | undefined;

  constructor(message: string, problems: Problem[] = [{ message }], groups?: ProblemGroup[]) {
    super(message);
    this.problems = problems;
    this.groups = groups;
  }
}

/** Input that is past a stated limit. */
export class LimitError extends FormatError {
  override name = "LimitError";
}

/** Keeps the first problems and counts the rest, so that a file of bad lines costs little and stays readable. */
export class ProblemList {
  count = 0;
  readonly #kept: Problem[] = [];

  add(problem: Problem): void {
    if (this.count++ < MAX_PROBLEMS) this.#kept.push(problem);
  }

  toArray(): Problem[] {
    const more = this.count - this.#kept.length;
    return more > 0 ? [...this.#kept, { message: `${more} more are not listed.` }] : [...this.#kept];
  }

  throwIfAny(): void {
    if (this.count === 0) return;
    const summary = this.count === 1 ? "The input has 1 problem." : `The input has ${this.count} problems.`;
    throw new FormatError(summary, this.#kept);
  }
}

/** Shows a user's value in a message: quoted, on one line, and short. */
export function quote(value: string): string {
  return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
}
