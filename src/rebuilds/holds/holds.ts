// What the guard objects to waits for a person, who sees its diff and may accept just that.

import type { Hold } from "../../api/rebuilds.ts";
import type { Warning } from "../../formats/warnings.ts";
import type { Book } from "../../phonebooks/book.ts";
import type { DraftPlan } from "../../phonebooks/draft/draft-plan.ts";
import { readDraft } from "../../phonebooks/draft/pages.ts";
import type { Planner } from "../../phonebooks/lists/planner.ts";
import { firstChanges } from "../../releases/diff.ts";
import { guard, type Objection, unattendedLimits } from "../../releases/guard.ts";
import { loadVersion } from "../../releases/history.ts";
import type { Loss } from "../../releases/losses.ts";
import type { ReleasePlan } from "../../releases/release-plan.ts";
import type { Context } from "../../storage/context.ts";
import type { FeedRun } from "../feed-runs.ts";
import { newRisks } from "../feed-runs.ts";
import { firstProblems, isWorrying } from "../problems.ts";
import { held, type Setback } from "../setback.ts";
import { feedFingerprint, releaseFingerprint } from "./fingerprints.ts";
import { weighLosses } from "./weigh-feeds.ts";

export interface Judging {
  context: Context;
  book: Book;
  /** For the messages: a dry run leaves nothing to accept. */
  isDryRun: boolean;
}

type Shown = Omit<Hold, "reasons" | "message">;

/** A run keeps its holds in one value of D1. */
const REGIONS_SHOWN = 100;

function wayOut({ book: { name }, isDryRun }: Judging, objections: Objection[], { kind, source }: Shown): string {
  if (objections[0]?.reason === "empty")
    return `Check the source and the POPs' valid dates. Only \`dialbook publish ${name} --force\` publishes an empty book.`;
  const first = isDryRun ? `After \`dialbook rebuild ${name}\`, ` : "";
  const accept = `${first}\`dialbook accept ${name}\` shows the changes, and publishes them if you agree.`;
  const percent = Math.max(...objections.map((objection) => objection.percent ?? Infinity));
  const byHand = kind === "feed" ? "" : ` \`dialbook publish ${name}\` publishes the draft by hand.`;
  const raise = ` To allow as much from now on: \`dialbook books set ${name} --max-removed-percent ${percent}\`.`;
  // The limit is the whole book's, so one carrier's bad night is no reason to raise it.
  const isRevival = objections.some(({ reason }) => reason === "revives-number");
  const block = isRevival
    ? " If a number is dead, `dialbook block` keeps it out, and the next rebuild goes ahead without it."
    : "";
  const better = objections.some(({ reason }) => reason === "new-risk")
    ? " If it has a remedy, `dialbook sources set` reads the list that way."
    : "";
  return `${accept}${better}${block}${byHand}${percent <= 100 && source === null ? raise : ""}`;
}

/** A hold that can be accepted is left on the setback. Nothing makes a rebuild empty a book. */
function toSetback(judging: Judging, objections: Objection[], shown: Shown): Setback {
  const reasons = [...new Set(objections.map(({ reason }) => reason))];
  const [cause = "too-many-removed"] = reasons;
  const findings = (cause === "empty" ? objections.slice(0, 1) : objections).map(({ message }) => message).join(" ");
  const { added, changed, removed } = shown;
  const regions = {
    added: shown.regions.added.slice(0, REGIONS_SHOWN),
    removed: shown.regions.removed.slice(0, REGIONS_SHOWN),
  };
  const hold = cause === "empty" ? undefined : { ...shown, regions, reasons, message: findings };
  return held(cause, findings, wayOut(judging, objections, shown), { counts: { added, changed, removed }, hold });
}

async function holdFeed(
  judging: Judging,
  run: FeedRun,
  { report }: DraftPlan,
  objections: Objection[],
): Promise<Setback> {
  const { added, changed, removed, changes, regions } = report;
  const fingerprint = feedFingerprint(await readDraft(judging.context.db, judging.book), run);
  const shown = {
    kind: "feed",
    source: run.feed.name,
    fingerprint,
    added,
    changed,
    removed,
    changes,
    regions,
  } as const;
  // A column that is not read is no news, unless it may be the lost one under a new name.
  const isColumnLost = objections.some(({ reason }) => reason === "column-lost");
  const holding = objections.some(({ reason }) => reason === "new-risk") ? (run.read?.holding ?? []) : [];
  const isOther = (found: Warning): boolean =>
    (isColumnLost || isWorrying(found)) && !holding.some(({ code }) => code === found.code);
  const warnings = firstProblems([...holding, ...(run.read?.warnings.filter(isOther) ?? [])]);
  return toSetback(judging, objections, { ...shown, warnings });
}

/** The plans of the lists that were read, and that nothing stands against. */
export function soundPlans(runs: FeedRun[]): DraftPlan[] {
  return runs.flatMap(({ plan, setback }) => (plan && !setback ? plan : []));
}

/**
 * Gives a setback to each feed that the guard objects to. Holding one feed can take away a number that covered another's
 * loss, so the rest are then judged again.
 */
export async function holdFeeds(judging: Judging, planner: Planner, runs: FeedRun[]): Promise<void> {
  const { context, book } = judging;
  const plans = soundPlans(runs);
  if (plans.length === 0) return;
  const { live, any, isAnyDialable } = await weighLosses(context, book, await planner.change(plans));
  for (const run of runs) {
    const { feed, plan, read, revived = new Map(), setback } = run;
    if (!plan || !read || setback) continue;
    const own = (losses: Loss[]): Loss[] => losses.filter(({ source }) => source === feed.name);
    const losesAny = own(live).some(({ lost }) => lost.length > 0);
    const columns = feed.memory?.columns && read.columns && { before: feed.memory.columns, after: read.columns };
    const filled = feed.memory?.filled && read.filled && { before: feed.memory.filled, after: read.filled };
    const judge = (losses: Loss[]): Objection[] =>
      guard(
        {
          losses: own(losses),
          revived,
          isAnyDialable: isAnyDialable || !losesAny,
          columns,
          filled,
          newRisks: newRisks(run).length > 0 ? read.holding : [],
        },
        unattendedLimits(book),
      );
    const objections = [judge(live), judge(any)].reduce((most, next) => (next.length > most.length ? next : most));
    if (objections.length > 0) run.setback = await holdFeed(judging, run, plan, objections);
  }
  if (soundPlans(runs).length < plans.length) await holdFeeds(judging, planner, runs);
}

/** The release as a whole, where valid dates and hand edits count too. Throws what the guard has against it and is not excused. */
export async function holdRelease(
  judging: Judging,
  plan: ReleasePlan,
  excused: Hold["reasons"],
  warnings: Warning[],
): Promise<void> {
  const { context, book } = judging;
  const { snapshot, facts, counts, isUnchanged } = plan;
  const objections = isUnchanged
    ? []
    : guard(facts, unattendedLimits(book)).filter(({ reason }) => !excused.includes(reason));
  if (objections.length === 0) return;
  const current = await loadVersion(context, book, book.version);
  const shown = {
    fingerprint: releaseFingerprint(current, snapshot),
    ...counts,
    ...firstChanges(current, snapshot),
    warnings,
  };
  throw toSetback(judging, objections, { kind: "release", source: null, ...shown });
}
