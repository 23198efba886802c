import { invalidField, Refusal } from "../api/refusal.ts";
import type { PublishResult } from "../api/releases.ts";
import { describeLines } from "../formats/problem.ts";
import { type Warning, warning } from "../formats/warnings.ts";
import type { Book } from "../phonebooks/book.ts";
import { changesNothing, checkLimits } from "../phonebooks/draft/draft-change.ts";
import { withKeptDraft } from "../phonebooks/draft/pages.ts";
import { feedsOf } from "../phonebooks/sources/sources.ts";
import type { Context } from "../storage/context.ts";
import { loadRelease, requireRelease } from "./history.ts";
import { checkContent, contentOf } from "./mirror/content.ts";
import { planMirror } from "./mirror/mirror.ts";
import type { Occasion, PublishOptions } from "./occasion.ts";
import { release } from "./release.ts";
import { renderDraft, type Snapshot } from "./snapshot.ts";
import { hasVisibleEdits } from "./unpublished.ts";

/** A book that a promotion creates writes and packs as the pilot does. It gets no feed and no schedule. */
function likePilot(to: Book, { encoding, compression, timeZone }: Book): Book {
  return to.revision === 0 ? { ...to, encoding, compression, timeZone } : to;
}

async function warnOfFeeds({ db }: Context, to: Book): Promise<Warning[]> {
  if (to.revision === 0 || (await feedsOf(db, to)).length === 0) return [];
  return [warning("feed-may-undo", `${to.name} has feeds of its own, whose next rebuild may undo this.`)];
}

/** The content, and all else that needs the draft. That is let go on return, before packing needs the memory. */
async function prepare(
  context: Context,
  from: Book,
  target: Book,
): Promise<{ candidate: Snapshot } & Pick<Occasion, "change" | "putBack" | "warnings" | "alsoNeedsForce">> {
  const to = withKeptDraft(target);
  const hasEdits = await hasVisibleEdits(context, to);
  const promoted = await loadRelease(context, await requireRelease(context.db, from, from.version));
  const content = contentOf(promoted);
  promoted.lines.clear();
  checkContent(content, to);
  const { change, woken, putBack } = await planMirror(context, to, content);
  checkLimits(to, change);
  content.pops = [];
  const isDraftRight = to.revision > 0 && changesNothing(to, change);
  const candidate = await renderDraft(context, to, change);
  // The pilot's sources, so that the next promotion is guarded for each of them too.
  if (!candidate.sources?.size) candidate.sources = promoted.sources;

  const warnings = await warnOfFeeds(context, to);
  const waking = `This overwrites POPs that ${to.name} has out of service or waiting for their day: ${describeLines(woken)}.`;
  const discarding = `This would discard the unpublished edits of ${to.name}`;
  let alsoNeedsForce: string | undefined;
  if (hasEdits && !isDraftRight) alsoNeedsForce = `${discarding}, which \`dialbook diff ${to.name}\` shows.`;
  else if (woken.length > 0 && to.hasUnpublishedChanges) alsoNeedsForce = `${discarding}. ${waking}`;
  else if (woken.length > 0) warnings.push(warning("edits-discarded", waking));
  return { candidate, change: isDraftRight ? undefined : change, putBack, warnings, alsoNeedsForce };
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
  const { candidate, ...prepared } = await prepare(context, from, to);
  return release(context, to, candidate, {
    ...options,
    ...prepared,
    reason: "promote",
    note: options.note ?? `Version ${from.version} of ${from.name}`,
    details: { from: from.name, fromVersion: from.version },
  });
}
