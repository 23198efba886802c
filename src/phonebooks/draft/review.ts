import { Refusal } from "../../api/refusal.ts";
import type { Findings } from "../../formats/phonebook/check-pop.ts";
import type { PopRow } from "../../formats/pop-list/index.ts";
import { type Problem, ProblemList } from "../../formats/problem.ts";
import type { ProblemCode } from "../../formats/problem-codes.ts";
import { type Warning, WarningList, warning } from "../../formats/warnings.ts";

export function placeOf({ file, line }: PopRow): Pick<Problem, "file" | "line"> {
  return file === undefined ? { line } : { file, line };
}

/** Collects what the checks of POPs and regions find. */
export class Review {
  readonly #warnings = new WarningList();
  readonly #errors = new ProblemList();
  #doubts = 0;

  /** Adds an error that `force` would accept. */
  doubt(problem: Problem): void {
    this.#errors.add({ ...problem, code: problem.code ?? "looks-damaged" });
    this.#doubts++;
  }

  warn(code: ProblemCode, message: string, place?: Omit<Problem, "message">): void {
    this.#warnings.add(warning(code, message, place));
  }

  /** `subject` starts each message, for input that has no lines to point to. */
  at(place: Pick<Problem, "file" | "line">, subject = ""): Findings {
    return {
      error: (field, message) => this.#errors.add({ ...place, field, message: subject + message }),
      warning: (code, field, message) => this.warn(code, subject + message, { ...place, field }),
    };
  }

  /** Throws the errors, or gives the warnings. */
  conclude(): Warning[] {
    if (this.#doubts > 0 && this.#doubts === this.#errors.count) {
      const places = this.#doubts === 1 ? "1 place" : `${this.#doubts} places`;
      throw new Refusal(
        422,
        "needs-force",
        `The list looks damaged in ${places}. If it is meant so, import it with \`force\` (--force).`,
        this.#errors.toArray(),
      );
    }
    this.#errors.throwIfAny();
    return this.#warnings.toArray();
  }
}
