import type { ChangeCounts } from "../api/drafts.ts";
import type { Hold, RebuildCause } from "../api/rebuilds.ts";
import { Refusal } from "../api/refusal.ts";
import { LimitError, type Problem } from "../formats/problem.ts";
import type { Book } from "../phonebooks/book.ts";
import { logError } from "../platform/log.ts";
import { ConflictError } from "../storage/batch.ts";
import { StoreError } from "../storage/object-store.ts";

interface Details {
  /** The message without its advice, if it has any. */
  brief?: string;
  counts?: ChangeCounts;
  problems?: Problem[];
  /** What a person can accept. */
  hold?: Hold;
  /** The same attempt may well succeed a little later. */
  isPassing?: boolean;
}

/** Leaves one feed's POPs as they were, or ends a whole rebuild with the draft and the release as they were. */
export class Setback extends Error {
  override name = "Setback";
  readonly outcome: "held" | "failed";
  readonly code: RebuildCause;
  readonly details: Details;

  constructor(outcome: "held" | "failed", code: RebuildCause, message: string, details: Details = {}) {
    super(message);
    this.outcome = outcome;
    this.code = code;
    this.details = details;
  }
}

/** A hold, in the words of its cause and of the way out. */
export function held(code: RebuildCause, brief: string, advice: string, details?: Details): Setback {
  return new Setback("held", code, `${brief} ${advice}`, { ...details, brief });
}

export function toSetback(book: Book, error: unknown): Setback {
  const passing = (cause: RebuildCause, message: string): Setback =>
    new Setback("failed", cause, message, { isPassing: true });
  if (error instanceof Setback) return error;
  if (error instanceof ConflictError)
    return passing("conflict", "The phonebook kept changing while it was rebuilt. Try again.");
  if (error instanceof StoreError) return passing("store-unavailable", error.message);
  if (error instanceof LimitError) return new Setback("failed", "source-too-large", error.message);
  logError("rebuild-error", error, { phonebook: book.name });
  return passing(
    "internal-error",
    error instanceof Refusal ? error.message : "The server failed. Its log has the cause.",
  );
}
