import { MAX_PROBLEMS, type Problem } from "./problem.ts";
import { type Level, levelOf, type ProblemCode, RISKS } from "./problem-codes.ts";
import { totalOf } from "./total.ts";

/** A problem as the API gives it. */
export interface Warning extends Problem {
  code: string;
  level: Level;
}

const GRAVITY: string[] = Object.keys(RISKS);

export function warning(code: ProblemCode, message: string, place?: Omit<Problem, "message">): Warning {
  const level = levelOf(code);
  return { code, level, ...place, message, ...(level === "risk" && { remedies: place?.remedies ?? [] }) };
}

/** `fallback` is for a fault that needs no code of its own beside its refusal's. */
export function withCode<Found extends { code?: string; message: string }>(
  found: Found,
  fallback: string,
): Found & Omit<Warning, "message"> {
  const code = found.code ?? fallback;
  const level = levelOf(code);
  return { ...(level === "risk" && { remedies: [] }), ...found, code, level };
}

/** The risks by gravity, and then the notes as they came. */
export function risksFirst(warnings: readonly Warning[]): Warning[] {
  const rankOf = ({ code, level }: Warning): number => (level === "risk" ? GRAVITY.indexOf(code) : GRAVITY.length);
  return warnings.toSorted((a, b) => rankOf(a) - rankOf(b));
}

/**
 * Keeps a long list short without hiding a risk. Notes are cut before any risk is, every kind of risk keeps its first
 * warnings, and what is cut is counted in a last warning of its own kind.
 */
export class WarningList {
  readonly #limit: number;
  readonly #risks = new Map<string, { kept: Warning[]; count: number }>();
  readonly #notes: Warning[] = [];
  readonly #notesCut = new Map<string, number>();

  constructor(limit = MAX_PROBLEMS) {
    this.#limit = limit;
  }

  add(found: Warning): void {
    if (found.level === "risk") {
      const kind = this.#risks.get(found.code) ?? { kept: [], count: 0 };
      this.#risks.set(found.code, kind);
      if (kind.count++ < this.#limit) kind.kept.push(found);
    } else if (this.#notes.length < this.#limit) this.#notes.push(found);
    else this.#notesCut.set(found.code, (this.#notesCut.get(found.code) ?? 0) + 1);
  }

  toArray(): Warning[] {
    const more = (code: string, count: number): Warning[] =>
      count > 0 ? [withCode({ message: `${count} more are not listed.` }, code)] : [];
    const share = Math.ceil(this.#limit / this.#risks.size);
    const isCrowded = totalOf([...this.#risks.values()], ({ count }) => count) > this.#limit;
    const risks = [...this.#risks].flatMap(([code, { kept, count }]) => {
      const shown = isCrowded ? kept.slice(0, share) : kept;
      return [...shown, ...more(code, count - shown.length)];
    });
    const room = Math.max(0, this.#limit - risks.length);
    const cut = this.#notes.slice(room);
    const [firstCut = ""] = [...cut.map(({ code }) => code), ...this.#notesCut.keys()];
    const cutCount = cut.length + totalOf([...this.#notesCut.values()], (count) => count);
    return [...risksFirst(risks), ...this.#notes.slice(0, room), ...more(firstCut, cutCount)];
  }
}

export function shortList(warnings: Iterable<Warning>, limit: number): Warning[] {
  const list = new WarningList(limit);
  for (const each of warnings) list.add(each);
  return list.toArray();
}
