import type { Problem } from "../problem.ts";

/** What reading one row finds. It is held until the row is taken or skipped, since a skipped row's warnings are noise. */
export class RowFindings {
  readonly line: number;
  /** Whether repairs are wanted. */
  readonly fixes: boolean;
  readonly errors: Problem[] = [];
  readonly warnings: Problem[] = [];
  readonly repairs: Problem[] = [];
  /** Whether version 0.1 refused the row too. */
  wasAlwaysRefused = false;
  readonly #newFields: ReadonlySet<string> | undefined;

  /** `newFields` come from columns that version 0.1 did not read. */
  constructor(line: number, fixes: boolean, newFields?: ReadonlySet<string>) {
    this.line = line;
    this.fixes = fixes;
    this.#newFields = newFields;
  }

  /** Keeps one error a field: a value that could not be read is not also reported as missing. */
  error(field: string | undefined, message: string, isNew = false): void {
    if (this.hasError(field)) return;
    this.errors.push({ line: this.line, ...(field && { field }), message });
    if (!isNew && !this.#newFields?.has(field ?? "")) this.wasAlwaysRefused = true;
  }

  hasError(field: string | undefined): boolean {
    return this.errors.some((error) => error.field === field);
  }

  warning(field: string | undefined, message: string): void {
    this.warnings.push({ line: this.line, ...(field && { field }), message });
  }

  repair(field: string, message: string): void {
    this.repairs.push({ line: this.line, field, message });
  }
}
