// A rebuild's outcome in words and figures.

import type { FeedResult, Hold } from "../api/rebuilds.ts";
import { totalOf } from "../formats/bytes.ts";
import type { Problem } from "../formats/problem.ts";
import { nextVersion } from "../releases/version-counter.ts";
import type { FeedRun } from "./feed-runs.ts";
import { firstProblems, isWorrying, PROBLEMS_KEPT } from "./problems.ts";
import type { Result } from "./records.ts";
import type { Refresh } from "./refresh.ts";

const NO_CHANGES = { added: 0, changed: 0, removed: 0 };
/** Of each kind, for all of a run's holds together, which must fit in one value of D1. */
const CHANGES_KEPT = 300;

/** A list that has not changed still has its skipped rows and its doubts. */
export function feedResultOf({ feed, setback, read, counts = NO_CHANGES }: FeedRun): FeedResult {
  const source = feed.name;
  if (setback) {
    const { outcome, code: cause, message, details } = setback;
    const problems = firstProblems(details.problems);
    return { source, outcome, cause, message, ...(details.counts ?? NO_CHANGES), skipped: 0, problems };
  }
  const { added, changed, removed } = counts;
  const skipped = read?.skipped ?? feed.memory?.skipped ?? 0;
  const isChanged = added + changed + removed > 0;
  const summary = isChanged ? `${added} added, ${changed} changed, ${removed} removed.` : "No change.";
  const message = skipped > 0 ? `${summary} ${skipped === 1 ? "1 row was" : `${skipped} rows were`} skipped.` : summary;
  const problems = firstProblems(read?.warnings ?? feed.memory?.problems);
  return { source, outcome: isChanged ? "applied" : "unchanged", cause: null, message, ...counts, skipped, problems };
}

/** If the whole rebuild stops, a feed that was in order has had no outcome. */
export function reportedRuns({ runs, setback }: Refresh): FeedRun[] {
  return setback ? runs.filter((run) => run.setback) : runs;
}

function holdsOf({ runs, setback }: Refresh): Hold[] {
  // A feed that was accepted stays on show while the release that it is part of is held.
  const ofFeeds = runs.map((run) => run.setback?.details.hold ?? (setback && run.accepted));
  const holds = [...ofFeeds, setback?.details.hold].filter((hold) => hold !== undefined);
  const share = Math.floor(CHANGES_KEPT / holds.length);
  return holds.map((hold) => {
    const byKind = Map.groupBy(hold.changes, ({ kind }) => kind);
    return { ...hold, changes: [...byKind.values()].flatMap((changes) => changes.slice(0, share)) };
  });
}

export function nameOfFeed(source: string | null): string {
  return source === null ? "The book's own feed" : `The feed ${source}`;
}

function sentenceAbout({ source, outcome, message }: FeedResult, isAlone: boolean): string {
  if (source === null && isAlone) return message;
  return `${nameOfFeed(source)} ${outcome === "held" ? "is held" : "failed"}. ${message}`;
}

function problemsOf(feeds: FeedResult[], doubts: Problem[] = []): Problem[] {
  const named = ({ source, problems }: FeedResult): Problem[] =>
    problems.map((problem) =>
      source ? { ...problem, file: [source, problem.file].filter(Boolean).join(", ") } : problem,
    );
  return [...feeds.flatMap(named), ...doubts].slice(0, PROBLEMS_KEPT);
}

/** Those of the lists that changed the book, and of the hand edits that go out with them. */
export function newWarnings({ runs, doubts }: Refresh): Problem[] {
  const applied = runs.map(feedResultOf).filter(({ outcome }) => outcome === "applied");
  return problemsOf(
    applied.map((feed) => ({ ...feed, problems: feed.problems.filter(isWorrying) })),
    doubts,
  );
}

export function resultOf(refresh: Refresh, verb = "Published"): Result {
  const { book, setback, plan, counter, change } = refresh;
  const feeds = reportedRuns(refresh).map(feedResultOf);
  const { held = [], failed = [] } = Object.groupBy(feeds, ({ outcome }) => outcome);
  const troubled = [...held, ...failed];
  const troubles = troubled.map((feed) => sentenceAbout(feed, refresh.runs.length === 1));
  const skipped = totalOf(feeds, (feed) => feed.skipped);
  const sentences = (...first: string[]): string =>
    [...first, ...troubles, ...(skipped > 0 ? [`Rows skipped: ${skipped}.`] : [])].join(" ");
  const common = {
    version: book.version,
    draftRevision: book.revision + (change ? 1 : 0),
    cause: troubled[0]?.cause ?? null,
    feedsOnly: !setback && troubled.length > 0,
    problems: problemsOf([...troubled, ...feeds.filter(({ cause }) => !cause)], refresh.doubts),
    feeds,
    holds: holdsOf(refresh),
  };
  if (setback) {
    const { outcome, code: cause, message, details } = setback;
    return { ...common, ...(details.counts ?? NO_CHANGES), outcome, cause, message: sentences(message) };
  }
  if (plan && counter) {
    const version = nextVersion(counter);
    return {
      ...common,
      ...plan.counts,
      version,
      outcome: "published",
      message: sentences(`${verb} version ${version}.`),
    };
  }
  if (troubled.length === 0) {
    const message = sentences(`No change: version ${book.version} stays current.`);
    return { ...common, ...NO_CHANGES, outcome: "unchanged", message };
  }
  const sum = (kind: keyof typeof NO_CHANGES): number => totalOf(held, (feed) => feed[kind]);
  const counts = { added: sum("added"), changed: sum("changed"), removed: sum("removed") };
  return { ...common, ...counts, outcome: held.length > 0 ? "held" : "failed", message: sentences() };
}
