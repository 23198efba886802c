import { Refusal } from "../api/refusal.ts";
import type { PublishResult } from "../api/releases.ts";
import { warning } from "../formats/warnings.ts";
import { type Book, claimBook } from "../phonebooks/book.ts";
import { Batch } from "../storage/batch.ts";
import { auditEntry, type Context } from "../storage/context.ts";
import { commitRelease, keepRelease, type ReleaseOptions } from "./commit-release.ts";
import { doubtfulNumbers } from "./doubts.ts";
import { guard, MANUAL_LIMITS } from "./guard.ts";
import { loadVersion } from "./history.ts";
import { lossWarnings, planRelease, type ReleasePlan } from "./release-plan.ts";
import { renderDraft } from "./snapshot.ts";

export interface PublishOptions {
  note?: string;
  dryRun?: boolean;
  force?: boolean;
}

/** A publish that finds no change still settles that the draft is what clients should have. */
async function confirmDraft(
  context: Context,
  plan: ReleasePlan,
  { alsoAdd }: Pick<ReleaseOptions, "alsoAdd">,
): Promise<void> {
  const { book } = plan;
  await Batch.run(context.db, async (batch) => {
    claimBook(context, batch, book);
    await alsoAdd?.(batch);
    keepRelease(context, batch, book, plan);
    batch.add(
      auditEntry(context, { action: "release.confirm", phonebook: book.name, details: { version: book.version } }),
    );
  });
}

/** Makes the release that a person asked for, past the guard. `alsoNeedsForce` is a reason of the caller's own. */
export async function releaseByHand(
  context: Context,
  plan: ReleasePlan,
  options: PublishOptions & Pick<ReleaseOptions, "kind" | "details" | "alsoAdd"> & { alsoNeedsForce?: string },
): Promise<PublishResult> {
  const { book } = plan;
  const { dryRun, force, alsoNeedsForce } = options;
  const [objection] = plan.isUnchanged ? [] : guard(plan.facts, MANUAL_LIMITS);
  const needsForce = force ? undefined : [objection?.message, alsoNeedsForce].filter(Boolean).join(" ") || undefined;
  if (needsForce && !dryRun) {
    const remedy = `If that is meant, ${options.kind} with \`force\` (--force).`;
    throw new Refusal(422, "needs-force", `${needsForce} ${remedy}`);
  }
  // A number that was published before is named by every dry run, but not by every publish.
  const doubts = await doubtfulNumbers(plan.snapshot, (dryRun ? plan.snapshot.lines : plan.earlier).keys());
  if (plan.isUnchanged) {
    const isUnsettled = book.hasUnpublishedChanges || book.isRolledBack || plan.hasNewSources || options.alsoAdd;
    if (!dryRun && isUnsettled) await confirmDraft(context, plan, options);
    const warnings = [...(needsForce ? [warning("edits-discarded", needsForce)] : []), ...doubts];
    return { version: book.version, unchanged: true, ...(warnings.length > 0 && { warnings }) };
  }
  const losses = objection && needsForce ? [] : lossWarnings(plan);
  const published = await commitRelease(context, plan, { ...options, warnings: [...losses, ...doubts] });
  return { ...published, warnings: [...losses, ...published.warnings, ...doubts], needsForce };
}

export async function publish(context: Context, book: Book, options: PublishOptions): Promise<PublishResult> {
  const plan = await planRelease(context, book, await renderDraft(context, book));
  return releaseByHand(context, plan, { ...options, kind: "publish" });
}

/** Needs no `force`: that content has been live before, and a rollback is made in a hurry. */
export async function rollBack(
  context: Context,
  book: Book,
  version: number,
  { note, dryRun }: PublishOptions,
): Promise<PublishResult> {
  const plan = await planRelease(context, book, await loadVersion(context, book, version));
  if (plan.isUnchanged) return { version: book.version, unchanged: true };
  return commitRelease(context, plan, { kind: "rollback", restoredVersion: version, note, dryRun });
}
