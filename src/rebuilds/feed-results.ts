// What became of each feed in a rebuild, and what there is to warn of.

import type { FeedResult } from "../api/rebuilds.ts";
import { shortList, type Warning, withCode } from "../formats/warnings.ts";
import type { FeedRun } from "./feed-runs.ts";
import { firstProblems, isWorrying, PROBLEMS_KEPT, storedProblems } from "./problems.ts";

export const NO_CHANGES = { added: 0, changed: 0, removed: 0 };

/** A list that has not changed still has its skipped rows and its doubts. */
export function feedResultOf({ feed, setback, read, reading, counts = NO_CHANGES }: FeedRun): FeedResult {
  const source = feed.name;
  if (setback) {
    const { outcome, code: cause, message, details } = setback;
    const problems = firstProblems((details.problems ?? []).map((fault) => withCode(fault, cause)));
    return {
      source,
      outcome,
      cause,
      message,
      brief: details.brief,
      ...(details.counts ?? NO_CHANGES),
      skipped: 0,
      problems,
      reading,
    };
  }
  const { added, changed, removed } = counts;
  const skipped = read?.skipped ?? feed.memory?.skipped ?? 0;
  const isChanged = added + changed + removed > 0;
  const summary = isChanged ? `${added} added, ${changed} changed, ${removed} removed.` : "No change.";
  const message = skipped > 0 ? `${summary} ${skipped === 1 ? "1 row was" : `${skipped} rows were`} skipped.` : summary;
  const problems = read ? firstProblems(read.warnings) : storedProblems(feed.memory?.problems);
  return { source, outcome: isChanged ? "applied" : "unchanged", cause: null, message, ...counts, skipped, problems };
}

export function problemsOf(feeds: FeedResult[], doubts: Warning[] = []): Warning[] {
  const named = ({ source, problems }: FeedResult): Warning[] =>
    problems.map((problem) =>
      source ? { ...problem, file: [source, problem.file].filter(Boolean).join(", ") } : problem,
    );
  const { faulty = [], sound = [] } = Object.groupBy(feeds, ({ cause }) => (cause ? "faulty" : "sound"));
  // Faults come first and are not cut, since a reader tells them from the warnings by their count.
  return [...faulty.flatMap(named), ...shortList([...sound.flatMap(named), ...doubts], PROBLEMS_KEPT)];
}

/** Those of the lists that changed the book, and of the hand edits that go out with them. */
export function newWarnings(runs: FeedRun[], doubts?: Warning[]): Warning[] {
  const applied = runs.map(feedResultOf).filter(({ outcome }) => outcome === "applied");
  return problemsOf(
    applied.map((feed) => ({ ...feed, problems: feed.problems.filter(isWorrying) })),
    doubts,
  );
}
