// A rebuild's outcome in words and figures.

import type { FeedResult, Hold } from "../api/rebuilds.ts";
import { totalOf } from "../formats/total.ts";
import { feedResultOf, NO_CHANGES, problemsOf } from "./feed-results.ts";
import type { FeedRun } from "./feed-runs.ts";
import type { Refresh } from "./progress.ts";
import type { Result } from "./records.ts";

/** Of each kind, for all of a run's holds together, which must fit in one value of D1. */
const CHANGES_KEPT = 300;

/** If the whole rebuild stops, a feed that was in order has had no outcome. */
export function reportedRuns({ runs, setback }: Refresh): FeedRun[] {
  return setback ? runs.filter((run) => run.setback) : runs;
}

function holdsOf({ runs, setback }: Refresh): Hold[] {
  const holds = [...runs, { setback }].flatMap((each) => each.setback?.details.hold ?? []);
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

export function resultOf(refresh: Refresh, verb = "Published"): Result {
  const { book, setback, published, change } = refresh;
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
    brief: setback ? (setback.details.brief ?? setback.message) : null,
    feeds,
    holds: holdsOf(refresh),
  };
  if (setback) {
    const { outcome, code: cause, message, details } = setback;
    return { ...common, ...(details.counts ?? NO_CHANGES), outcome, cause, message: sentences(message) };
  }
  if (published)
    return {
      ...common,
      ...published,
      outcome: "published",
      message: sentences(`${verb} version ${published.version}.`),
    };
  if (troubled.length === 0) {
    const message = sentences(`No change: version ${book.version} stays current.`);
    return { ...common, ...NO_CHANGES, outcome: "unchanged", message };
  }
  const sum = (kind: keyof typeof NO_CHANGES): number => totalOf(held, (feed) => feed[kind]);
  const counts = { added: sum("added"), changed: sum("changed"), removed: sum("removed") };
  return { ...common, ...counts, outcome: held.length > 0 ? "held" : "failed", message: sentences() };
}
