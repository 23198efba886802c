import { and, eq, sql } from "drizzle-orm";
import { MAX_VERSION } from "../api/limits.ts";
import { Refusal } from "../api/refusal.ts";
import type { Published } from "../api/releases.ts";
import { describeProblem } from "../formats/problem.ts";
import { type Warning, warning } from "../formats/warnings.ts";
import { type Book, bookWhere, claimBook } from "../phonebooks/book.ts";
import { Batch, ConflictError } from "../storage/batch.ts";
import { auditEntry, type Context } from "../storage/context.ts";
import { phonebooks } from "../storage/schema/phonebooks.ts";
import { releases } from "../storage/schema/releases.ts";
import { addToHistory, type StoredRelease } from "./history.ts";
import { describeRelease } from "./list.ts";
import { noticeEntry } from "./notice.ts";
import { type PackageRecord, recordPackages, writeObject } from "./package-store.ts";
import { prebuildPackages } from "./prebuild.ts";
import type { ReleasePlan } from "./release-plan.ts";
import { signsOn } from "./snapshot.ts";
import { toRuns } from "./source-runs.ts";
import { type Counter, moveCounter, readCounter } from "./version-counter.ts";

const WARNINGS_SENT = 10;

export interface ReleaseOptions {
  kind: StoredRelease["kind"];
  note?: string;
  /** The next unused number unless given. */
  version?: number;
  /** If the caller has read it already. */
  counter?: Counter;
  restoredVersion?: number;
  /** More facts for the audit entry. */
  details?: object;
  /** What the webhooks should hear of with it. */
  warnings?: Warning[];
  dryRun?: boolean;
  /** Adds what must become visible with the release, such as the draft change that it was built from. */
  alsoAdd?(batch: Batch): void | Promise<void>;
}

function warningsAbout({ book, snapshot }: ReleasePlan): Warning[] {
  const ignored = [
    ...snapshot.lines
      .entries()
      .filter(([, line]) => !signsOn(line))
      .map(([index]) => index),
  ];
  const listed = ignored.slice(0, 10).join(", ") + (ignored.length > 10 ? ` and ${ignored.length - 10} more` : "");
  return [
    ...(ignored.length > 0
      ? [warning("sign-on-off", `Clients ignore POPs that have Sign On off: ${listed}.`, { field: "signOn" })]
      : []),
    ...(book.paused
      ? [
          warning("paused", "The phonebook is paused, so no client gets this release until it is resumed.", {
            field: "paused",
          }),
        ]
      : []),
  ];
}

/** For a batch that has claimed the book, when its draft publishes as the current release does. */
export function keepRelease({ db }: Context, batch: Batch, book: Book, plan?: ReleasePlan): void {
  const { id, version } = book;
  batch.require(bookWhere(book, eq(phonebooks.version, version)));
  batch.add(
    db.update(phonebooks).set({ hasUnpublishedChanges: false, isRolledBack: false }).where(eq(phonebooks.id, id)),
  );
  if (!plan?.hasNewSources) return;
  const isCurrent = and(eq(releases.phonebookId, id), eq(releases.version, version));
  batch.add(
    db
      .update(releases)
      .set({ sources: toRuns(plan.snapshot.sources) })
      .where(isCurrent),
  );
}

/** Builds, proves and stores the packages, and then makes the release current in one batch. */
export async function commitRelease(context: Context, plan: ReleasePlan, options: ReleaseOptions): Promise<Published> {
  const { db, store, actor, now } = context;
  const { book, snapshot, counts } = plan;
  const { kind, note = "", restoredVersion = null, dryRun = false } = options;
  const counter = options.counter ?? (await readCounter(db, book));
  const { lastVersion, toSkip } = counter;
  // After a restore, a name skips the numbers that its lost releases may have had. An adoption must keep the old
  // server's number, so it takes that first and skips afterwards.
  const [skipBefore, skipAfter] = kind === "adopt" ? [0, toSkip] : [toSkip, 0];
  const version = options.version ?? lastVersion + skipBefore + 1;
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
  };
  const recipe = { bookName: book.name, release, compression: book.compression };
  const records: PackageRecord[] = [];
  const pack = async (): Promise<void> => {
    for await (const built of prebuildPackages(db, plan, recipe, kind !== "adopt")) {
      if (!dryRun) await writeObject(store, built);
      records.push({ base: built.base, hash: built.hash, size: built.size });
    }
  };
  const describe = (): Published => ({
    ...describeRelease(release, records),
    unchanged: false,
    dryRun,
    warnings: warningsAbout(plan),
  });
  if (dryRun) return pack().then(describe);

  await Batch.run(db, async (batch) => {
    // A rollback is not built from the draft, so edits to it may go on.
    if (kind !== "rollback") claimBook(context, batch, book);
    if (book.revision > 0) batch.require(bookWhere(book, eq(phonebooks.version, book.version)));
    moveCounter(db, batch, counter, version + skipAfter);
    // Before packing, which needs the memory that a large draft change takes until it is staged.
    await options.alsoAdd?.(batch);
    await pack();
    await addToHistory(db, batch, release, snapshot, plan.earlier);
    const isRolledBack = kind === "rollback";
    batch.add(
      recordPackages(db, recipe, records),
      db
        .update(phonebooks)
        .set({
          version,
          isRolledBack,
          hasUnpublishedChanges: isRolledBack,
          // So that a publish with an If-Match from before cannot undo the rollback.
          revision: isRolledBack ? sql`${phonebooks.revision} + 1` : undefined,
          firstDeltaBase: kind === "adopt" ? version : undefined,
        })
        .where(eq(phonebooks.id, book.id)),
      auditEntry(context, {
        action: `release.${kind}`,
        phonebook: book.name,
        details: { version, restoredVersion: restoredVersion ?? undefined, note, ...counts, ...options.details },
      }),
      noticeEntry(context, isRolledBack ? "release.rolled_back" : "release.published", {
        phonebook: book.name,
        version,
        kind,
        restoredVersion,
        note,
        publishedBy: actor.name,
        popCount: release.popCount,
        warnings: (options.warnings ?? []).slice(0, WARNINGS_SENT).map(describeProblem),
        ...counts,
      }),
    );
  });
  return describe();
}
