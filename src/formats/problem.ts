import type { Level } from "./problem-codes.ts";

export interface Place {
  file?: string;
  line?: number;
  field?: string;
}

/** A better way to read a list. Its options are added to those in force: lists are joined, and the others replaced. */
export interface Remedy {
  label: string;
  options: Record<string, string | number | boolean | string[]>;
}

/** A fault or a warning, and where in the input it is. */
export interface Problem extends Place {
  /** One of `problem-codes.ts`. A fault without one takes the code of its refusal. */
  code?: string;
  level?: Level;
  message: string;
  /** Every line that it stands for, if there are several. */
  lines?: number[];
  /** What the input says there. With the code, it tells whether a later list has the same problem. */
  text?: string;
  /** The likeliest first. */
  remedies?: Remedy[];
}

/** Every problem of one kind. */
export interface ProblemGroup {
  code: string;
  level: Level;
  file?: string;
  field?: string;
  /** That of the first. */
  message: string;
  count: number;
  lines: number[];
  /** In a refusal: set if skipping invalid rows would get past all the problems. */
  isSkippable?: boolean;
  /** Each wording with its lines, if they quote different values. */
  variants?: { message: string; lines: number[] }[];
}

export const MAX_PROBLEMS = 100;

export function describeProblem({ file, line, field, message }: Problem): string {
  const place = [file, line === undefined ? undefined : `line ${line}`, field].filter(Boolean).join(", ");
  return place ? `${place}: ${message}` : message;
}

/** The first few, as `2, 3, 4 and 40 more`. `count` is for a caller that has kept only those. */
export function listFirst(items: readonly (string | number)[], count = items.length, shown = 10): string {
  const first = items.slice(0, shown);
  return first.join(", ") + (count > first.length ? ` and ${count - first.length} more` : "");
}

const RANGES_SHOWN = 12;

/** Lines in order, as `2-5, 9 and 40 more`. */
export function describeLines(lines: readonly number[]): string {
  const ranges: [first: number, last: number][] = [];
  let shown = 0;
  for (const line of lines) {
    const range = ranges.at(-1);
    if (range && (line === range[1] || line === range[1] + 1)) range[1] = line;
    else if (ranges.length === RANGES_SHOWN) break;
    else ranges.push([line, line]);
    shown++;
  }
  const text = ranges.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join(", ");
  return shown < lines.length ? `${text} and ${lines.length - shown} more` : text;
}

export function describeGroup({ file, field, message, count, lines, variants }: ProblemGroup): string {
  if (count === 1) return describeProblem({ file, line: lines[0], field, message });
  const rows = lines.length > 0 ? `${count} rows (lines ${describeLines(lines)})` : `${count} times`;
  return `${[file, rows, field].filter(Boolean).join(", ")}${variants ? ", such as" : ""}: ${message}`;
}

/** Every problem of a group. Past the wordings that it keeps, a line has the first one's. */
export function problemsOfGroup({ code, level, file, field, message, lines, variants = [] }: ProblemGroup): Problem[] {
  const wordings = new Map(variants.flatMap((variant) => variant.lines.map((line) => [line, variant.message])));
  if (lines.length === 0) return [{ code, level, file, field, message }];
  const other = variants.length > 0 ? `Like line ${lines[0]}: ${message}` : message;
  return lines.map((line) => ({ code, level, file, line, field, message: wordings.get(line) ?? other }));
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

  throwIfAny(groups?: ProblemGroup[], complete = (problem: Problem): Problem => problem): void {
    if (this.count === 0) return;
    const summary = this.count === 1 ? "The input has 1 problem." : `The input has ${this.count} problems.`;
    throw new FormatError(summary, this.#kept.map(complete), groups);
  }
}

const INVISIBLE = /[\p{Cc}\p{Cf}\p{Default_Ignorable_Code_Point}\p{Zl}\p{Zp}\u2800]|(?! )\p{Zs}/gu;

function escapeUnits(character: string): string {
  return character.replace(/./gs, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Shows a user's value in a message: quoted, on one line, short, and with its invisible characters as escapes. */
export function quote(value: string): string {
  return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value).replace(INVISIBLE, escapeUnits);
}
