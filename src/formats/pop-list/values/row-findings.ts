import type { Findings } from "../../phonebook/check-pop.ts";
import type { Remedy } from "../../problem.ts";
import type { ProblemCode } from "../../problem-codes.ts";
import { type Warning, warning } from "../../warnings.ts";

/** For a line that is no POP, such as a header. */
export interface LineFindings extends Required<Findings> {
  error(field: string, message: string, remedies?: Remedy[]): void;
}

/** What reading one row finds. It is held until the row is taken or skipped, since a skipped row's warnings are noise. */
export class RowFindings {
  readonly line: number;
  /** Whether repairs are wanted. */
  readonly fixes: boolean;
  readonly errors: Warning[] = [];
  readonly warnings: Warning[] = [];
  readonly repairs: Warning[] = [];
  /** The words that stood beside the number in its cell. */
  remark: string | undefined;

  constructor(line: number, fixes: boolean) {
    this.line = line;
    this.fixes = fixes;
  }

  /** Keeps one error a field: a value that could not be read is not also reported as missing. */
  error(
    field: string | undefined,
    message: string,
    code: ProblemCode = field ? "invalid-value" : "invalid-row",
    text?: string,
  ): void {
    if (!this.hasError(field)) this.errors.push(this.#found(code, field, message, text));
  }

  get count(): number {
    return this.errors.length + this.warnings.length + this.repairs.length;
  }

  hasError(field: string | undefined): boolean {
    return this.errors.some((error) => error.field === field);
  }

  warning(code: ProblemCode, field: string | undefined, message: string, text?: string): void {
    this.warnings.push(this.#found(code, field, message, text));
  }

  repair(field: string, message: string): void {
    this.repairs.push(this.#found("repaired", field, message));
  }

  #found(code: ProblemCode, field: string | undefined, message: string, text?: string): Warning {
    return warning(code, message, { line: this.line, ...(field && { field }), ...(text !== undefined && { text }) });
  }
}
