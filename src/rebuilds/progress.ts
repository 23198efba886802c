import type { ChangeCounts } from "../api/drafts.ts";
import type { Hold } from "../api/rebuilds.ts";
import type { Refusal } from "../api/refusal.ts";
import type { Warning } from "../formats/warnings.ts";
import type { Book } from "../phonebooks/book.ts";
import type { DraftChange } from "../phonebooks/draft/draft-change.ts";
import type { Feed } from "../phonebooks/sources/sources.ts";
import type { Occasion } from "../releases/occasion.ts";
import type { Snapshot } from "../releases/snapshot.ts";
import type { FeedRun } from "./feed-runs.ts";
import type { Setback } from "./setback.ts";

/** How far a rebuild has come. */
export interface Refresh {
  book: Book;
  /** The feeds that were fetched, and those that an acceptance leaves alone. */
  runs: FeedRun[];
  idleFeeds: Feed[];
  /** What stops the whole rebuild, as against one feed. */
  setback?: Setback;
  change?: DraftChange | undefined;
  /** Set if there is something to publish. */
  published?: ChangeCounts & { version: number };
  /** Of the numbers that would be published and that no feed's warnings cover. */
  doubts?: Warning[];
}

/** What a rebuild would give callers. */
export interface Candidate extends Pick<Occasion, "change" | "carriesUpTo" | "lagsBehindChange"> {
  content: Snapshot;
  /** The guard's reasons that a person has overruled. */
  excused?: Hold["reasons"];
  /** For an acceptance that must not go ahead, even if the guard has nothing against it. */
  refusal?: Refusal;
}

/** What a person has seen of a held rebuild, and which of it they accept. */
export interface Acceptance {
  runId: number;
  /** The draft's, when they were shown. */
  revision: number;
  shown: Hold[];
  accepted: Hold[];
}
