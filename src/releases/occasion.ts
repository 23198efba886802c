import type { Warning } from "../formats/warnings.ts";
import type { DraftChange } from "../phonebooks/draft/draft-change.ts";
import type { Batch } from "../storage/batch.ts";
import type { Facts } from "./guard.ts";
import type { StoredRelease } from "./history.ts";
import type { ReleasePlan } from "./release-plan.ts";

export type Reason = StoredRelease["kind"] | "accept";

export interface PublishOptions {
  note?: string;
  dryRun?: boolean;
  force?: boolean;
}

/** A release that is about to be made. */
export interface Proposal {
  plan: ReleasePlan;
  /** The book's version afterwards. */
  version: number;
  /** Of the numbers that cannot be right. */
  doubts: Warning[];
}

/** Why a release is made, and what goes with it. */
export interface Occasion extends PublishOptions {
  reason: Reason;
  /** For a rollback or a block: the release that the content comes from. The draft has no part in it. */
  basis?: StoredRelease;
  /** The change to the draft that the content was made with, which is stored with it. */
  change?: DraftChange | undefined;
  /** For content that is not the whole draft: the last revision whose waiting change it has, besides `change`. */
  carriesUpTo?: number | undefined;
  /** For such content: set if it lacks a part of `change`, so that undoing what is waiting would not give the release. */
  lagsBehindChange?: boolean;
  /** By number: the POPs with which `change` puts a withdrawn number back in the draft, whether or not callers get it yet. */
  putBack?: Facts["revived"];
  /** For the dry run of a block: its number. */
  alsoBlocked?: string | undefined;
  warnings?: Warning[];
  /** A reason of the caller's own to refuse without `force`. */
  alsoNeedsForce?: string | undefined;
  /** More facts for the audit entry. */
  details?: object;
  /** Whether a POP's number has been checked already, as its list was read. */
  isChecked?(index: number): boolean;
  /** For content that does not just take the next version. */
  number?(plan: ReleasePlan): { version: number; note: string };
  /** For a release that nobody watches. It throws to hold it, or gives the warnings that the webhooks should hear. */
  hold?(proposal: Proposal): Promise<Warning[]>;
  /** Adds what must become visible with the release, or with the finding that none is needed. */
  alsoAdd?: ((batch: Batch) => void) | undefined;
}
