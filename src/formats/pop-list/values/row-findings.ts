import type { ProblemCode } from "../../problem-codes.ts";
import { type Warning, warning } from "../../warnings.ts";

/** What reading one row finds. It is held until the row is taken or skipped, since a skipped row's warnings are noise. */
export class RowFindings {
  readonly line: number;
  /** Whether repairs are wanted. */
  readonly fixes: boolean;
  readonly errors: Warning[] = [];
  readonly warnings: Warning[] = [];
  readonly repairs: Warning[] = [];

  constructor(line: number, fixes: boolean) {
    this.line = line;
    this.fixes = fixes;
  }

  /** Keeps one error a field: a value that could not be read is not also reported as missing. */
  error(field: string | undefined, message: string, code: ProblemCode = field ? "invalid-value" : "invalid-row"): void {
    if (!this.hasError(field)) this.errors.push(this.#found(code, field, message));
  }

  hasError(field: string | undefined): boolean {
    return this.errors.some((error) => error.field === field);
  }

  warning(code: ProblemCode, field: string | undefined, message: string): void {
    this.warnings.push(this.#found(code, field, message));
  }

  repair(field: string, message: string): void {
    this.repairs.push(this.#found("repaired", field, message));
  }

  #found(code: ProblemCode, field: string | undefined, message: string): Warning {
    return warning(code, message, field ? { line: this.line, field } : { line: this.line });
  }
}
