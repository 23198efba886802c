import type { SQLWrapper } from "drizzle-orm";
import { type Feed, saveFeedMemory } from "../phonebooks/sources/sources.ts";
import { sha256 } from "../platform/sha256.ts";
import type { Context } from "../storage/context.ts";
import type { FeedMemory } from "../storage/schema/rebuilds.ts";
import { feedResultOf } from "./feed-results.ts";
import { type FeedRun, knownMarks } from "./feed-runs.ts";
import type { Refresh } from "./progress.ts";
import { reportedRuns } from "./result.ts";

/** What the last rebuild made of the feed, unless it has been given another address since. */
export function lastCheckOf({ url, memory }: Pick<Feed, "url" | "memory">): FeedMemory | undefined {
  return memory?.address === sha256(url) ? memory : undefined;
}

/** The statements that store what the next rebuild needs of each feed. `revision` is the book's afterwards. */
export function rememberFeeds({ db, now }: Context, refresh: Refresh, revision: number): SQLWrapper[] {
  const { book } = refresh;
  const memoryOf = (run: FeedRun): FeedMemory => {
    const { feed, read, setback } = run;
    const { outcome, cause, message, skipped, problems } = feedResultOf(run);
    // A feed that is held or fails leaves its last good list in the draft, and that stays the one to compare with.
    const marks = setback ? knownMarks(book, feed) : run.marks;
    // A phonebook file has no columns, so the table after it is compared with the table before it.
    const layout = read?.columns && { columns: read.columns, filled: read.filled };
    const list = read && !setback ? { ...layout, skipped, problems } : {};
    const check = { address: sha256(feed.url), checkedAt: now.toISOString(), outcome, cause, message };
    return { ...feed.memory, ...list, ...check, copy: marks && { ...marks, revision } };
  };
  const idle = refresh.idleFeeds.flatMap((feed) => {
    const marks = knownMarks(book, feed);
    return marks && feed.memory
      ? saveFeedMemory(db, book, feed.name, { ...feed.memory, copy: { ...marks, revision } })
      : [];
  });
  return [...idle, ...reportedRuns(refresh).map((run) => saveFeedMemory(db, book, run.feed.name, memoryOf(run)))];
}
