import type { SQLWrapper } from "drizzle-orm";
import { type Feed, saveFeedState } from "../phonebooks/sources/sources.ts";
import { sha256 } from "../platform/sha256.ts";
import type { Context } from "../storage/context.ts";
import type { FeedMemory } from "../storage/schema/rebuilds.ts";
import { feedResultOf } from "./feed-results.ts";
import { type FeedRun, knownValidators } from "./feed-runs.ts";
import type { Refresh } from "./progress.ts";
import { reportedRuns } from "./result.ts";

/** What the last rebuild made of the feed, unless it has been given another address since. */
export function lastCheckOf({ url, memory }: Pick<Feed, "url" | "memory">): FeedMemory | undefined {
  return memory?.address === sha256(url) ? memory : undefined;
}

const RISKS_KEPT = 20_000;

/** Those of a list that was taken. The first that are found in a feed from before lists had risks are known at once. */
function risksKnownAfter({ feed, read, setback }: FeedRun): string[] | undefined {
  if (!read || (setback && feed.knownRisks)) return undefined;
  return [...new Set([...read.risks, ...(feed.knownRisks ?? [])])].slice(0, RISKS_KEPT);
}

/** The statements that store what the next rebuild needs of each feed. `revision` is the book's afterwards. */
export function rememberFeeds({ db, now }: Context, refresh: Refresh, revision: number): SQLWrapper[] {
  const { book } = refresh;
  const memoryOf = (run: FeedRun): FeedMemory => {
    const { feed, read, setback } = run;
    const { outcome, cause, message, skipped, problems } = feedResultOf(run);
    // A feed that is held or fails leaves its last good list in the draft, and that stays the one to compare with.
    const validators = setback ? knownValidators(book, feed) : run.validators;
    // A phonebook file has no columns, so the table after it is compared with the table before it.
    const layout = read?.columns && { columns: read.columns, filled: read.filled };
    const list = read && !setback ? { ...layout, layout: read.layout, skipped, problems } : {};
    const check = { address: sha256(feed.url), checkedAt: now.toISOString(), outcome, cause, message };
    return { ...feed.memory, ...list, ...check, copy: validators && { ...validators, revision } };
  };
  const idle = refresh.idleFeeds.flatMap((feed) => {
    const validators = knownValidators(book, feed);
    return validators && feed.memory
      ? saveFeedState(db, book, feed.name, { feed: { ...feed.memory, copy: { ...validators, revision } } })
      : [];
  });
  return [
    ...idle,
    ...reportedRuns(refresh).map((run) =>
      saveFeedState(db, book, run.feed.name, { feed: memoryOf(run), knownRisks: risksKnownAfter(run) }),
    ),
  ];
}
