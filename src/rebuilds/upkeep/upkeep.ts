import { lt } from "drizzle-orm";
import { logError } from "../../platform/log.ts";
import { retryPassing } from "../../platform/retry.ts";
import { Batch } from "../../storage/batch.ts";
import type { Context } from "../../storage/context.ts";
import { receipts, stagedRows } from "../../storage/schema/batches.ts";
import { upkeepProgress } from "../../storage/schema/rebuilds.ts";
import { DAY_MS } from "../../usage/days.ts";
import { trimUsage } from "../../usage/store-tallies.ts";
import { trimRebuilds } from "../records.ts";
import type { Chore, Slice } from "./chore.ts";
import { type CurrentPackage, findPackagesToCheck } from "./repair-packages.ts";
import { sweepObjects } from "./sweep-objects.ts";

/** Stores bill each read, and no client waits for upkeep: a package that is missing is also built on demand. */
const REST_MS = 60 * 60_000;

async function trimTables({ db, now }: Context): Promise<Slice> {
  const yesterday = new Date(now.getTime() - DAY_MS).toISOString();
  return {
    run: () =>
      Batch.run(db, (batch) => {
        batch.repeatable();
        batch.add(
          db.delete(stagedRows).where(lt(stagedRows.stagedAt, yesterday)),
          db.delete(receipts).where(lt(receipts.id, yesterday)),
          trimRebuilds(db),
          ...trimUsage(now),
        );
      }),
  };
}

/**
 * Does one slice of each chore that is due. A chore goes on at every trigger until its round ends, and then rests.
 * Gives the packages for `repairSome`, which needs invocations of its own.
 */
export async function keepUp(context: Context): Promise<CurrentPackage[]> {
  const toCheck: CurrentPackage[] = [];
  async function repair(_: Context, cursor: string): Promise<Slice> {
    const { next, slice } = await findPackagesToCheck(context, cursor);
    return { next, run: async () => toCheck.push(...slice) };
  }
  const chores: Record<string, Chore> = { trim: trimTables, sweep: sweepObjects, repair };
  const { db, now } = context;
  const progress = await db.select().from(upkeepProgress);
  for (const [chore, findSlice] of Object.entries(chores)) {
    const { cursor = "", dueAt = "" } = progress.find((row) => row.chore === chore) ?? {};
    if (dueAt > now.toISOString()) continue;
    try {
      const { next, run } = await findSlice(context, cursor);
      // Moved on first, so that a slice which brings the invocation down does not do so at every trigger.
      const set = { cursor: next ?? "", dueAt: new Date(now.getTime() + (next ? 0 : REST_MS)).toISOString() };
      await retryPassing(() =>
        db
          .insert(upkeepProgress)
          .values({ chore, ...set })
          .onConflictDoUpdate({ target: upkeepProgress.chore, set }),
      );
      await run();
    } catch (error) {
      logError("upkeep-failed", error, { chore });
    }
  }
  return toCheck;
}
