import { invalidField, Refusal } from "../api/refusal.ts";
import type { PublishResult } from "../api/releases.ts";
import { isLiveOn } from "../formats/phonebook/pop.ts";
import { describeLines } from "../formats/problem.ts";
import { type Warning, warning } from "../formats/warnings.ts";
import { type Book, dayIn } from "../phonebooks/book.ts";
import {
  addDraftChange,
  changesNothing,
  type DraftChange,
  draftPages,
  withKeptDraft,
} from "../phonebooks/draft/pages.ts";
import { planImport } from "../phonebooks/plan-import.ts";
import { feedsOf } from "../phonebooks/sources/sources.ts";
import type { Batch } from "../storage/batch.ts";
import type { Context } from "../storage/context.ts";
import { loadRelease, requireRelease } from "./history.ts";
import { type PublishOptions, releaseByHand } from "./publish.ts";
import { planRelease } from "./release-plan.ts";
import { toList } from "./reset.ts";
import { renderDraft } from "./snapshot.ts";
import type { PopSources } from "./source-runs.ts";
import { releaseBehindDraft } from "./unpublished.ts";

/** A book that a promotion creates writes and packs as the pilot does. It gets no feed and no schedule. */
function likePilot(to: Book, { encoding, compression, timeZone }: Book): Book {
  return to.revision === 0 ? { ...to, encoding, compression, timeZone } : to;
}

async function planMirror(
  context: Context,
  from: Book,
  to: Book,
): Promise<{ change: DraftChange; sources?: PopSources }> {
  const promoted = await loadRelease(context, await requireRelease(context.db, from, from.version));
  const { change } = await planImport(context, to, toList(promoted, to), { mode: "mirror", force: true });
  return { change, sources: promoted.sources };
}

async function warnOfFeeds({ db }: Context, to: Book): Promise<Warning[]> {
  if (to.revision === 0 || (await feedsOf(db, to)).length === 0) return [];
  return [warning("feed-may-undo", `${to.name} has feeds of its own, whose next rebuild may undo this.`)];
}

/** The POPs that are out of service or waiting for their day, and that the change makes live. No diff of releases shows them. */
async function wokenPops({ db, now }: Context, to: Book, change: DraftChange): Promise<number[]> {
  const today = dayIn(to, now);
  const saved = new Set(change.saved.values().map((pop) => pop.index));
  const woken: number[] = [];
  for await (const page of draftPages(db, to))
    for (const pop of page) if (saved.has(pop.index) && !isLiveOn(pop, today)) woken.push(pop.index);
  return woken;
}

/** Publishes one book's current release as another's next. That book's draft follows, so its next publish keeps it. */
export async function promote(
  context: Context,
  from: Book,
  target: Book,
  options: PublishOptions & { fromVersion?: number },
): Promise<PublishResult> {
  if (from.id === target.id) throw invalidField("from", "A phonebook cannot be promoted to itself.");
  if (options.fromVersion !== undefined && options.fromVersion !== from.version)
    throw new Refusal(412, "stale-edit", `${from.name} is at version ${from.version} now. Review it again.`);
  const to = likePilot(target, from);
  const keptTo = withKeptDraft(to);
  const hasEdits = (await releaseBehindDraft(context, keptTo)) !== undefined;
  const { change, sources } = await planMirror(context, from, keptTo);
  const woken = await wokenPops(context, keptTo, change);
  const isDraftRight = to.revision > 0 && changesNothing(to, change);
  const snapshot = await renderDraft(context, keptTo, change);
  // The pilot's sources, so that the next promotion is guarded for each of them too.
  const plan = await planRelease(context, to, {
    ...snapshot,
    sources: snapshot.sources?.size ? snapshot.sources : sources,
  });
  const warnings = await warnOfFeeds(context, to);
  const waking = `This overwrites POPs that ${to.name} has out of service or waiting for their day: ${describeLines(woken)}.`;
  const discarding = `This would discard the unpublished edits of ${to.name}`;
  let alsoNeedsForce: string | undefined;
  if (hasEdits && !isDraftRight) alsoNeedsForce = `${discarding}, which \`dialbook diff ${to.name}\` shows.`;
  else if (woken.length > 0 && to.hasUnpublishedChanges) alsoNeedsForce = `${discarding}. ${waking}`;
  else if (woken.length > 0) warnings.push(warning("edits-discarded", waking));
  const result = await releaseByHand(context, plan, {
    ...options,
    kind: "promote",
    note: options.note ?? `Version ${from.version} of ${from.name}`,
    details: { from: from.name, fromVersion: from.version },
    alsoNeedsForce,
    alsoAdd: isDraftRight ? undefined : (batch: Batch) => addDraftChange(context.db, batch, to, change),
  });
  return result.unchanged ? result : { ...result, warnings: [...warnings, ...result.warnings] };
}
