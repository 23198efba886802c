import { describeLines, type ProblemGroup } from "../problem.ts";
import type { Warning } from "../warnings.ts";

const EXAMPLES = 10;
const VALUES = /"(?:[^"\\]|\\.)*"|\d+/g;

interface Group {
  first: Warning;
  count: number;
  lines: number[];
  variants: Map<string, number[]>;
  /** The first problem with each of the wordings that are shown. */
  examples: Warning[];
}

/** Groups problems that differ only in their values, so that a frequent kind neither floods nor hides a rare one. */
export class ProblemGroups {
  readonly #groups = new Map<string, Group>();
  #wordingsLeft: number;

  /** Every line is kept. Wordings past `wordings` and each kind's first few are not, since they would fill the memory. */
  constructor(wordings = 0) {
    this.#wordingsLeft = wordings;
  }

  add(problem: Warning): void {
    const { code, file, line, field, message } = problem;
    const kind = `${code}:${file}:${field}:${message.replace(VALUES, "")}`;
    const group: Group = this.#groups.get(kind) ?? {
      first: problem,
      count: 0,
      lines: [],
      variants: new Map(),
      examples: [],
    };
    if (group.count++ === 0) this.#groups.set(kind, group);
    const hasRoom = (): boolean => group.variants.size < EXAMPLES || this.#wordingsLeft-- > 0;
    if (!group.variants.has(message) && hasRoom()) {
      group.variants.set(message, []);
      if (group.examples.length < EXAMPLES) group.examples.push(problem);
    }
    if (line === undefined) return;
    group.lines.push(line);
    group.variants.get(message)?.push(line);
  }

  toGroups(): ProblemGroup[] {
    return Array.from(
      this.#groups.values(),
      ({ first: { line: _, text, remedies, ...first }, count, lines, variants }) => ({
        ...first,
        count,
        lines,
        ...(variants.size > 1 && { variants: Array.from(variants, ([message, lines]) => ({ message, lines })) }),
      }),
    );
  }

  /** A few examples of each kind, the last of which stands for the rest. `lead` starts each message. */
  toWarnings(lead = ""): Warning[] {
    return [...this.#groups.values()].flatMap(({ first, count, lines: all, variants, examples: problems }) => {
      const examples = [...variants].slice(0, EXAMPLES);
      const shown = new Set(examples.flatMap(([, lines]) => lines));
      const others =
        variants.size < EXAMPLES ? 0 : count - examples.reduce((sum, [, { length }]) => sum + (length || 1), 0);
      const rest = all.filter((line) => !shown.has(line));
      return examples.map(([wording, own], position) => {
        const isLast = others > 0 && position === EXAMPLES - 1;
        let message = lead + wording + sameForMoreLines(own.length - 1, own.slice(1));
        if (isLast)
          message += ` Similar warnings not listed: ${others}${rest[0] ? ` (lines ${describeLines(rest)})` : ""}.`;
        const lines = isLast ? own.concat(rest) : own;
        return {
          ...(problems[position] ?? first),
          ...(own[0] !== undefined && { line: own[0] }),
          message,
          ...(lines.length > 1 && { lines }),
        };
      });
    });
  }
}

/** What follows a warning that stands for further lines. Empty if there are none. */
export function sameForMoreLines(more: number, lines?: readonly number[]): string {
  const which = lines ? ` (${describeLines(lines)})` : "";
  return more > 0 ? ` The same goes for ${more} more ${more === 1 ? "line" : "lines"}${which}.` : "";
}
