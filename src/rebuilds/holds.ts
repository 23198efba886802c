// What the guard objects to waits for a person, who sees its diff and may accept just that.

import { createHash } from "node:crypto";
import type { Hold } from "../api/rebuilds.ts";
import { isLiveOn, POP_FIELDS, type Pop } from "../formats/phonebook/pop.ts";
import type { Warning } from "../formats/warnings.ts";
import { type Book, dayIn } from "../phonebooks/book.ts";
import { changedDraftPages, type DraftChange, draftPages } from "../phonebooks/draft/pages.ts";
import type { Planner } from "../phonebooks/lists/planner.ts";
import { firstChanges } from "../releases/compare.ts";
import { guard, type Objection, unattendedLimits } from "../releases/guard.ts";
import { loadVersion } from "../releases/history.ts";
import { hasSameNumber, type Loss, LossCounter } from "../releases/losses.ts";
import type { ReleasePlan } from "../releases/release-plan.ts";
import type { Context } from "../storage/context.ts";
import type { FeedRun } from "./feed-runs.ts";
import { firstProblems, isWorrying } from "./problems.ts";
import { Setback } from "./setback.ts";

export interface Judging {
  context: Context;
  book: Book;
  /** For the messages: a dry run leaves nothing to accept. */
  isDryRun: boolean;
  /** The fingerprints of the holds that a person accepts. */
  accepted: string[];
}

type Shown = Omit<Hold, "reasons" | "message">;

function fingerprintOf(...groups: Iterable<unknown>[]): string {
  const hash = createHash("sha256");
  for (const group of groups) for (const item of group) hash.update(`${JSON.stringify(item)}\n`);
  return hash.digest("hex");
}

function wayOut({ book: { name }, isDryRun }: Judging, objections: Objection[], { kind, source }: Shown): string {
  if (objections[0]?.reason === "empty")
    return `Check the source and the POPs' valid dates. Only \`dialbook publish ${name} --force\` publishes an empty book.`;
  const first = isDryRun ? `After \`dialbook rebuild ${name}\`, ` : "";
  const accept = `${first}\`dialbook accept ${name}\` shows the changes, and publishes them if you agree.`;
  const percent = Math.max(...objections.map((objection) => objection.percent ?? Infinity));
  const byHand = kind === "feed" ? "" : ` \`dialbook publish ${name}\` publishes the draft by hand.`;
  const raise = ` To allow as much from now on: \`dialbook books set ${name} --max-removed-percent ${percent}\`.`;
  // The limit is the whole book's, so one carrier's bad night is no reason to raise it.
  return `${accept}${byHand}${percent <= 100 && source === null ? raise : ""}`;
}

/** A hold that can be accepted is left on the setback. Nothing makes a rebuild empty a book. */
function toSetback(judging: Judging, objections: Objection[], shown: Shown): Setback {
  const reasons = [...new Set(objections.map(({ reason }) => reason))];
  const [cause = "too-many-removed"] = reasons;
  const findings = (cause === "empty" ? objections.slice(0, 1) : objections).map(({ message }) => message).join(" ");
  const message = `${findings} ${wayOut(judging, objections, shown)}`;
  const { added, changed, removed } = shown;
  const hold = cause === "empty" ? undefined : { ...shown, reasons, message: findings };
  return new Setback("held", cause, message, { counts: { added, changed, removed }, hold });
}

/** What each source loses: numbers that callers can dial today, and POPs of any state, such as next month's. */
async function weigh(
  { context, book }: Judging,
  change: DraftChange,
): Promise<{ live: Loss[]; any: Loss[]; isAnyDialable: boolean }> {
  const today = dayIn(book, context.now);
  const isDialable = (pop: Pop): boolean => pop.signOn && isLiveOn(pop, today);
  const [live, any] = [new LossCounter(), new LossCounter()];
  const removed = new Set(change.removed);
  const saved = new Map(change.saved.values().map((pop) => [pop.index, pop]));
  for await (const page of draftPages(context.db, book)) {
    for (const pop of page) {
      const after = saved.get(pop.index);
      const source = after?.source ?? pop.source;
      const isRemoved = removed.has(pop.index);
      any.had(source);
      if (isRemoved) any.mayLose(source, pop, true);
      if (!isDialable(pop)) continue;
      live.had(source);
      if (isRemoved || (after && !(isDialable(after) && hasSameNumber(pop, after))))
        live.mayLose(source, pop, isRemoved);
    }
  }
  let isAnyDialable = false;
  for await (const page of changedDraftPages(context.db, book, change)) {
    for (const pop of page) {
      any.stillOffers(pop);
      if (isDialable(pop)) live.stillOffers(pop);
      isAnyDialable ||= isDialable(pop);
    }
    if (isAnyDialable && !live.isAnyAtRisk && !any.isAnyAtRisk) break;
  }
  return { live: live.bySource(), any: any.bySource(), isAnyDialable };
}

function holdFeed(
  judging: Judging,
  { feed, plan, read }: Required<Pick<FeedRun, "feed" | "plan" | "read">>,
  objections: Objection[],
): Setback {
  const { added, changed, removed, changes, regions } = plan.report;
  // A new POP's index depends on what the other feeds add, and is no part of what the carrier said.
  const saved = plan.change.saved
    .values()
    .map((pop) => [pop.index > judging.book.lastIndex ? 0 : pop.index, ...POP_FIELDS.map((field) => pop[field])]);
  const fingerprint = fingerprintOf([feed.name, read.columns?.toSorted()], plan.change.removed, saved);
  const shown = { kind: "feed", source: feed.name, fingerprint, added, changed, removed, changes, regions } as const;
  // A column that is not read is no news, unless it may be the lost one under a new name.
  const isColumnLost = objections.some(({ reason }) => reason === "column-lost");
  const warnings = firstProblems(isColumnLost ? read.warnings : read.warnings.filter(isWorrying));
  return toSetback(judging, objections, { ...shown, warnings });
}

/**
 * Takes each feed that the guard objects to out of the planner. Gives the indexes of the POPs whose loss was accepted.
 * Holding one feed can take away a number that covered another's loss, so the rest are then judged again.
 */
export async function holdFeeds(judging: Judging, planner: Planner, runs: FeedRun[]): Promise<Set<number>> {
  const going = runs.filter((run) => run.plan && !run.setback);
  const excused = new Set<number>();
  if (going.length === 0) return excused;
  const { live, any, isAnyDialable } = await weigh(judging, planner.change());
  for (const run of going) {
    const { feed, plan, read } = run;
    if (!plan || !read) continue;
    const own = (losses: Loss[]): Loss[] => losses.filter(({ source }) => source === feed.name);
    const lost = own(live).flatMap((loss) => loss.lost);
    const columns = feed.memory?.columns && read.columns && { before: feed.memory.columns, after: read.columns };
    const filled = feed.memory?.filled && read.filled && { before: feed.memory.filled, after: read.filled };
    const judge = (losses: Loss[]): Objection[] =>
      guard(
        { losses: own(losses), isAnyDialable: isAnyDialable || lost.length === 0, columns, filled },
        unattendedLimits(judging.book),
      );
    const objections = [judge(live), judge(any)].reduce((most, next) => (next.length > most.length ? next : most));
    if (objections.length === 0) continue;
    const setback = holdFeed(judging, { feed, plan, read }, objections);
    const { hold } = setback.details;
    run.accepted = hold && judging.accepted.includes(hold.fingerprint) ? hold : undefined;
    if (run.accepted) for (const index of lost) excused.add(index);
    else {
      run.setback = setback;
      planner.leaveOut(plan);
    }
  }
  return going.some((run) => run.setback) ? holdFeeds(judging, planner, runs) : excused;
}

/** The release as a whole, where valid dates and hand edits count too. Gives the hold if it was accepted, or throws it. */
export async function holdRelease(
  judging: Judging,
  plan: ReleasePlan,
  excused: Set<number>,
  warnings: Warning[],
): Promise<Hold | undefined> {
  const { context, book } = judging;
  const { snapshot, facts } = plan;
  const losses = facts.losses.map((loss) => ({ ...loss, lost: loss.lost.filter((index) => !excused.has(index)) }));
  const objections = plan.isUnchanged ? [] : guard({ ...facts, losses }, unattendedLimits(book));
  if (objections.length === 0) return undefined;
  const fingerprint = fingerprintOf([book.version], snapshot.regions, snapshot.lines.values());
  const diff = firstChanges(await loadVersion(context, book, book.version), snapshot);
  const setback = toSetback(judging, objections, {
    kind: "release",
    source: null,
    fingerprint,
    ...plan.counts,
    ...diff,
    warnings,
  });
  if (!setback.details.hold || !judging.accepted.includes(fingerprint)) throw setback;
  return setback.details.hold;
}
