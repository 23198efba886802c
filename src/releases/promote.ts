import { invalidField, Refusal } from "../api/refusal.ts";
import type { PublishResult } from "../api/releases.ts";
import type { Problem } from "../formats/problem.ts";
import type { Book } from "../phonebooks/book.ts";
import { addDraftChange, changesNothing, type DraftChange, withKeptDraft } from "../phonebooks/draft.ts";
import { planImport } from "../phonebooks/plan-import.ts";
import { feedsOf } from "../phonebooks/sources.ts";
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

async function warnOfFeeds({ db }: Context, to: Book): Promise<Problem[]> {
  if (to.revision === 0 || (await feedsOf(db, to)).length === 0) return [];
  return [{ message: `${to.name} has feeds of its own, whose next rebuild may undo this.` }];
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
  const isDraftRight = to.revision > 0 && changesNothing(to, change);
  const snapshot = await renderDraft(context, keptTo, change);
  // The pilot's sources, so that the next promotion is guarded for each of them too.
  const plan = await planRelease(context, to, {
    ...snapshot,
    sources: snapshot.sources?.size ? snapshot.sources : sources,
  });
  const warnings = await warnOfFeeds(context, to);
  const result = await releaseByHand(context, plan, {
    ...options,
    kind: "promote",
    note: options.note ?? `Version ${from.version} of ${from.name}`,
    details: { from: from.name, fromVersion: from.version },
    alsoNeedsForce:
      hasEdits && !isDraftRight
        ? `This would discard the unpublished edits of ${to.name}, which \`dialbook diff ${to.name}\` shows.`
        : undefined,
    alsoAdd: isDraftRight ? undefined : (batch: Batch) => addDraftChange(context.db, batch, to, change),
  });
  return result.unchanged ? result : { ...result, warnings: [...warnings, ...result.warnings] };
}
