import type { Warning } from "../formats/warnings.ts";
import { changesNothing, type DraftChange } from "../phonebooks/draft/draft-change.ts";
import { withKeptDraft } from "../phonebooks/draft/pages.ts";
import { Planner } from "../phonebooks/lists/planner.ts";
import { type Feed, feedsOf } from "../phonebooks/sources/sources.ts";
import { release } from "../releases/release.ts";
import { renderDraft } from "../releases/snapshot.ts";
import { isSettled } from "../releases/unpublished.ts";
import type { Context } from "../storage/context.ts";
import { newWarnings } from "./feed-results.ts";
import { type FeedRun, fetchFeeds, planFeed } from "./feed-runs.ts";
import type { SourceEnv } from "./fetch-feed.ts";
import { acceptedCandidate } from "./holds/accept.ts";
import { holdAfterRollback, holdForErasedEdits } from "./holds/edit-holds.ts";
import { holdFeeds, holdRelease, type Judging, soundPlans } from "./holds/holds.ts";
import { findRevivals } from "./holds/weigh-feeds.ts";
import type { Acceptance, Candidate, Refresh } from "./progress.ts";
import type { Run } from "./records.ts";
import { addOutcome, storeWithoutRelease } from "./store-refresh.ts";

/** Everything that needs the draft, which is read once and let go on return, before packing needs the memory. */
async function applyFeeds(outer: Judging, refresh: Refresh, acceptance?: Acceptance): Promise<Candidate | undefined> {
  const { context } = outer;
  const { runs } = refresh;
  const book = withKeptDraft(outer.book);
  const judging = { ...outer, book };
  const planner = new Planner(context, book);
  try {
    for (const run of runs) await planFeed(context, book, planner, run);
    await findRevivals(context, book, runs);
    await holdFeeds(judging, planner, runs);
    if (acceptance) return await acceptedCandidate(judging, planner, refresh, acceptance);
    if (runs.length > 0 && runs.every((run) => run.setback)) return undefined;

    const plans = soundPlans(runs);
    const planned = plans.length > 0 ? await planner.change(plans) : undefined;
    const change = planned && !changesNothing(book, planned) ? planned : undefined;
    if (!change && isSettled(book, context.now)) return undefined;
    if (change) await holdForErasedEdits(context, book, change);
    return { change, content: await renderDraft(context, book, change) };
  } finally {
    for (const run of runs) run.plan = undefined;
  }
}

/** A table's numbers are checked as it is read, with their lines. A phonebook file's and hand edits are not. */
function checkedIndexes(runs: FeedRun[], change: DraftChange | undefined): Set<number> {
  const areAllTables = runs.every(({ read }) => !read || read.columns);
  return new Set(areAllTables ? change?.saved.values().map((pop) => pop.index) : []);
}

/** Rebuilds the book and stores how it ended, or throws what stops it. Without a run it is a dry run, and stores nothing. */
export async function refreshBook(context: Context, refresh: Refresh, env: SourceEnv, run?: Run): Promise<void> {
  const { book } = refresh;
  const acceptance = run?.acceptance;
  const judging = { context, book, isDryRun: !run };
  holdAfterRollback(book);
  const isWanted = ({ name }: Feed): boolean =>
    acceptance?.shown.some(({ kind, source }) => kind === "release" || source === name) ?? true;
  for (const feed of await feedsOf(context.db, book)) {
    if (isWanted(feed)) refresh.runs.push({ feed });
    else refresh.idleFeeds.push(feed);
  }
  await fetchFeeds(book, refresh.runs, env);
  const candidate = await applyFeeds(judging, refresh, acceptance);
  if (!candidate) return run && storeWithoutRelease(context, refresh, run);

  const { runs } = refresh;
  const { content, excused = [], refusal, ...carried } = candidate;
  const { change } = carried;
  const checked = checkedIndexes(runs, change);
  await release(context, book, content, {
    reason: acceptance ? "accept" : "rebuild",
    note: runs.length === 0 ? "Rebuilt from the draft" : `Rebuilt from the source${runs.length > 1 ? "s" : ""}`,
    dryRun: !run,
    ...carried,
    isChecked: (index) => checked.has(index),
    async hold({ plan, version, doubts }): Promise<Warning[]> {
      checked.clear();
      const warnings = newWarnings(runs, doubts);
      await holdRelease(judging, plan, excused, warnings);
      if (refusal) throw refusal;
      if (acceptance && change) change.restored = [...plan.facts.revived.keys()];
      Object.assign(refresh, { change, doubts, published: plan.isUnchanged ? undefined : { version, ...plan.counts } });
      return warnings;
    },
    alsoAdd: run && ((batch): void => addOutcome(context, batch, refresh, run)),
  });
}
