import { and, gt } from "drizzle-orm";
import type { Hold } from "../../api/rebuilds.ts";
import { Refusal } from "../../api/refusal.ts";
import { blockedNumbers } from "../../phonebooks/blocked.ts";
import type { Book } from "../../phonebooks/book.ts";
import type { DraftChange } from "../../phonebooks/draft/draft-change.ts";
import { readDraft } from "../../phonebooks/draft/pages.ts";
import { isWaiting, revisionsWhere } from "../../phonebooks/history/entries.ts";
import { touchedBy } from "../../phonebooks/history/undo.ts";
import type { Planner } from "../../phonebooks/lists/planner.ts";
import { changedPops } from "../../releases/diff.ts";
import { loadVersion } from "../../releases/history.ts";
import { removeBlocked, renderDraft, type Snapshot } from "../../releases/snapshot.ts";
import { changes } from "../../storage/schema/changes.ts";
import type { FeedRun } from "../feed-runs.ts";
import type { Acceptance, Candidate, Refresh } from "../progress.ts";
import { draftWithout, releaseWith } from "./accepted-content.ts";
import { holdForErasedEdits, unpublishedEdits } from "./edit-holds.ts";
import { feedFingerprint, releaseFingerprint } from "./fingerprints.ts";
import { type Judging, soundPlans } from "./holds.ts";

export class StaleHold extends Refusal {
  constructor({ name }: Book, { runId }: Acceptance, what: string) {
    super(
      409,
      "stale-hold",
      `${what} since rebuild ${runId}, so nothing was published. \`dialbook rebuild ${name}\` shows how things stand.`,
    );
  }
}

function* indexesIn({ saved, removed }: DraftChange): Generator<number> {
  yield* removed;
  for (const pop of saved) yield pop.index;
}

/** The news of these feeds was not accepted, so it waits for the next rebuild. */
function leaveAlone(refresh: Refresh, isLeft: (run: FeedRun) => boolean): void {
  refresh.idleFeeds.push(...refresh.runs.filter(isLeft).map((run) => run.feed));
  refresh.runs = refresh.runs.filter((run) => !isLeft(run));
}

/**
 * What to publish for an acceptance, once the feeds have been read and judged as in any rebuild. It is all that was
 * accepted or nothing: where something differs from what was shown, that is held afresh or refused.
 */
export async function acceptedCandidate(
  judging: Judging,
  planner: Planner,
  refresh: Refresh,
  acceptance: Acceptance,
): Promise<Candidate | undefined> {
  const { context, book } = judging;
  const { db } = context;
  const { accepted, revision } = acceptance;
  const isLater = gt(changes.revision, revision);
  const editedSince = await touchedBy(db, book, await revisionsWhere(db, book, isLater));
  const refuseEdited = (indexes: Iterable<number>): void => {
    const edited = Iterator.from(indexes).find((index) => editedSince.has(index));
    if (edited) throw new StaleHold(book, acceptance, `POP ${edited} has changed`);
  };
  refuseEdited(accepted.flatMap((hold) => hold.changes.flatMap(({ kind, index }) => (kind === "added" ? [] : index))));

  const draft = await readDraft(db, book);
  const { feed: feedHolds = [], release: [releaseHold] = [] } = Object.groupBy(accepted, ({ kind }) => kind);
  const chosen: FeedRun[] = [];
  for (const { source, fingerprint } of feedHolds) {
    const run = refresh.runs.find(({ feed }) => feed.name === source);
    if (run?.plan) refuseEdited(indexesIn(run.plan.change));
    if (run?.plan && feedFingerprint(draft, run) === fingerprint) chosen.push(run);
    else if (!run?.setback) throw new StaleHold(book, acceptance, "The list, or what it would do, has changed");
  }
  if (chosen.length < feedHolds.length) return void leaveAlone(refresh, ({ setback }) => !setback);
  if (!releaseHold) leaveAlone(refresh, (run) => !run.setback && !chosen.includes(run));

  const current = await loadVersion(context, book, book.version);
  const edits = await revisionsWhere(db, book, and(isWaiting, isLater));
  let content: Snapshot | undefined;
  if (releaseHold) {
    const change = await planner.change(soundPlans(refresh.runs.filter((run) => !chosen.includes(run))));
    refuseEdited(indexesIn(change));
    content = await draftWithout(context, book, current, change, edits);
    removeBlocked(content, await blockedNumbers(db, book));
    if (editedSince.size > 0) refuseEdited(changedPops(current, content).map(([index]) => index));
    if (releaseFingerprint(current, content) !== releaseHold.fingerprint) {
      const refusal = new StaleHold(book, acceptance, "What would be published has changed");
      return { content: await renderDraft(context, book, change), change, refusal };
    }
  } else if (book.version > 0 && current.encoding !== book.encoding)
    throw unpublishedEdits(book, "among them another encoding");

  for (const run of chosen) run.setback = undefined;
  const change = await planner.change(soundPlans(refresh.runs));
  await holdForErasedEdits(context, book, change);
  // What callers lose has been shown, and does not depend on which source it is counted for.
  const excused: Hold["reasons"] = ["too-many-removed", ...accepted.flatMap((hold) => hold.reasons)];
  if (!releaseHold) return { ...(await releaseWith(context, book, current, change)), change, excused, carriesUpTo: 0 };
  if (!content || chosen.length > 0) content = await draftWithout(context, book, current, change, edits);
  return { content, change, excused, carriesUpTo: edits.length > 0 ? revision : undefined };
}
