import { eq } from "drizzle-orm";
import { MAX_VERSION } from "../api/limits.ts";
import { Refusal } from "../api/refusal.ts";
import type { Release } from "../api/releases.ts";
import { describeProblem } from "../formats/problem.ts";
import { shortList, type Warning } from "../formats/warnings.ts";
import { Batch, ConflictError } from "../storage/batch.ts";
import { auditEntry, type Context } from "../storage/context.ts";
import { phonebooks } from "../storage/schema/phonebooks.ts";
import { releases } from "../storage/schema/releases.ts";
import { addOccasion, carry } from "./carry.ts";
import { addToHistory, isRelease, type StoredRelease } from "./history.ts";
import { describeRelease } from "./list.ts";
import { noticeEntry } from "./notice.ts";
import type { Occasion } from "./occasion.ts";
import { type PackageRecord, recordPackages, writeObject } from "./package-store.ts";
import { prebuildPackages } from "./prebuild.ts";
import type { ReleasePlan } from "./release-plan.ts";
import { toRuns } from "./source-runs.ts";
import { isSettled } from "./unpublished.ts";
import { type Counter, moveCounter } from "./version-counter.ts";

const WARNINGS_SENT = 10;

/** For content that is the current release's. That still settles that it is what callers should have. */
export async function keepRelease(context: Context, plan: ReleasePlan, occasion: Occasion): Promise<void> {
  const { db, now } = context;
  const { book, snapshot, hasNewSources } = plan;
  const { reason, basis, change, hold } = occasion;
  const isNews = book.hasUnpublishedChanges || book.isRolledBack || hasNewSources || change !== undefined;
  const isNeedless = basis ? reason === "rollback" || !book.awaitsBlock : !isNews && !hold && isSettled(book, now);
  if (isNeedless) return;
  await Batch.run(db, async (batch) => {
    await addOccasion(context, batch, plan, occasion);
    batch.add(...carry(context, plan, occasion, book.version));
    if (basis) return;
    const sources = hasNewSources ? toRuns(snapshot.sources) : undefined;
    batch.add(db.update(releases).set({ draftVersion: book.version, sources }).where(isRelease(book.id, book.version)));
    if (isNews && !hold)
      batch.add(
        auditEntry(context, { action: "release.confirm", phonebook: book.name, details: { version: book.version } }),
      );
  });
}

/** Builds, proves and stores the packages, and then makes the release current in one batch. `notified` is for the webhooks. */
export async function storeRelease(
  context: Context,
  plan: ReleasePlan,
  occasion: Occasion,
  { counter, version, notified }: { counter: Counter; version: number; notified: Warning[] },
): Promise<Release> {
  const { db, store, actor, now } = context;
  const { book, snapshot, counts } = plan;
  const { reason, basis, note = "", dryRun } = occasion;
  const kind = reason === "accept" ? "rebuild" : reason;
  const restoredVersion = (kind === "rollback" && basis?.version) || null;
  const { lastVersion, toSkip } = counter;
  // After a restore, a name skips the numbers that its lost releases may have had. An adoption must keep the old
  // server's number, so it takes that first and skips afterwards.
  const [skipBefore, skipAfter] = kind === "adopt" ? [0, toSkip] : [toSkip, 0];
  if (version <= lastVersion + skipBefore) throw new ConflictError(`Version ${version} has been used.`);
  if (version > MAX_VERSION)
    throw new Refusal(422, "versions-exhausted", `Versions end at ${MAX_VERSION}. Publish under another name.`);
  const release: StoredRelease = {
    phonebookId: book.id,
    version,
    kind,
    restoredVersion,
    note,
    publishedBy: actor.name,
    publishedAt: now.toISOString(),
    encoding: snapshot.encoding,
    compression: book.compression,
    regions: snapshot.regions,
    popCount: snapshot.lines.size,
    ...counts,
    sources: toRuns(snapshot.sources),
    draftVersion: basis ? basis.draftVersion : version,
  };
  const recipe = { bookName: book.name, release, compression: book.compression };
  const records: PackageRecord[] = [];
  const pack = async (): Promise<void> => {
    for await (const built of prebuildPackages(db, plan, recipe, kind !== "adopt")) {
      if (!dryRun) await writeObject(store, built);
      records.push({ base: built.base, hash: built.hash, size: built.size });
    }
  };
  const describe = (): Release => describeRelease(release, records);
  if (dryRun) return pack().then(describe);

  await Batch.run(db, async (batch) => {
    moveCounter(db, batch, counter, version + skipAfter);
    // Before packing, which needs the memory that a large draft change takes until it is staged.
    await addOccasion(context, batch, plan, occasion);
    await pack();
    await addToHistory(db, batch, release, snapshot, plan.earlier);
    batch.add(
      recordPackages(db, recipe, records),
      db
        .update(phonebooks)
        .set({
          version,
          firstDeltaBase: kind === "adopt" ? version : undefined,
        })
        .where(eq(phonebooks.id, book.id)),
      ...carry(context, plan, occasion, version),
      auditEntry(context, {
        action: `release.${kind}`,
        phonebook: book.name,
        details: { version, restoredVersion: restoredVersion ?? undefined, note, ...counts, ...occasion.details },
      }),
      noticeEntry(context, kind === "rollback" ? "release.rolled_back" : "release.published", {
        phonebook: book.name,
        version,
        kind,
        restoredVersion,
        note,
        publishedBy: actor.name,
        popCount: release.popCount,
        warnings: shortList(notified, WARNINGS_SENT).map(describeProblem),
        ...counts,
      }),
    );
  });
  return describe();
}
