import type { Problem, ProblemGroup } from "../formats/problem.ts";
import { type FormatError, LimitError } from "../formats/problem.ts";

/** A request that was not carried out. The server sends it as a problem document, and the client throws it again. */
export class Refusal extends Error {
  override name = "Refusal";
  readonly status: number;
  /** Stable, for scripts. */
  readonly code: string;
  readonly problems: Problem[];
  readonly groups: ProblemGroup[] | undefined;
  /** For a list: the reading options that were in force, to which a remedy adds. */
  reading: object | undefined;

  constructor(status: number, code: string, message: string, problems: Problem[] = [], groups?: ProblemGroup[]) {
    super(message);
    this.status = status;
    this.code = code;
    this.problems = problems;
    this.groups = groups;
  }
}

export function invalidField(field: string, message: string): Refusal {
  return new Refusal(422, "invalid-input", message, [{ field, message }]);
}

/** Refuses an edit whose If-Match header names no tag of this revision. No header means no condition. */
export function requireRevision(ifMatch: string | undefined, revision: number | undefined, what: string): void {
  if (ifMatch === undefined) return;
  const tags = ifMatch.split(",").map((tag) => tag.replace(/^\s*W\/|["\s]/g, ""));
  if (tags.includes(String(revision)) || (revision && tags.includes("*"))) return;
  throw new Refusal(412, "stale-edit", `${what} has changed since you read it. Read it again, then repeat the edit.`);
}

export function refusalFor(error: FormatError): Refusal {
  const { message, problems, groups } = error;
  return error instanceof LimitError
    ? new Refusal(413, "too-large", message, problems)
    : new Refusal(422, "invalid-input", message, problems, groups);
}
