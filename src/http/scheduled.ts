import { logError } from "../platform/log.ts";
import { type Round, rebuildNextDueBook } from "../rebuilds/due-books.ts";
import { type CurrentPackage, repairSome } from "../rebuilds/upkeep/repair-packages.ts";
import { keepUp } from "../rebuilds/upkeep/upkeep.ts";
import { copyBooks } from "../releases/serving/book-copies.ts";
import type { Context } from "../storage/context.ts";
import { deliverNotices } from "../webhooks/deliver.ts";
import type { Step, StepResult } from "./core-calls.ts";
import type { Scope } from "./scope.ts";

/** Never fails: the next trigger tries again. */
export async function keepCopies({ db, isolate: { scratch } }: Scope, key?: string): Promise<void> {
  if (scratch) await copyBooks(db, scratch, key).catch((error: unknown) => logError("copies-not-kept", error));
}

const STEPS: Record<Step, (scope: Scope, context: Context, progress: unknown) => Promise<StepResult>> = {
  async rebuild({ env }, context, round): Promise<StepResult> {
    let changed: string | undefined;
    const next = await rebuildNextDueBook(context, env, round as Round | undefined, ({ key }) => {
      changed = key;
    });
    return { next, changed };
  },
  async notices({ env }, context): Promise<StepResult> {
    return { next: (await deliverNotices(context, env)) || undefined };
  },
  async upkeep(scope, context, toRepair): Promise<StepResult> {
    if (!toRepair) {
      await scope.isolate.usage.storeIfDue(scope.db);
      await keepCopies(scope);
    }
    const left = await (toRepair ? repairSome(context, toRepair as CurrentPackage[]) : keepUp(context));
    return { next: left.length > 0 ? left : undefined };
  },
};

/** As much of the cron trigger's work as fits one invocation. */
export async function runStep(scope: Scope, step: Step, scheduledTime: number, progress: unknown): Promise<StepResult> {
  // A trigger can arrive late, and this machine's clock can be a little behind the trigger's.
  const now = new Date(Math.max(scheduledTime, Date.now()));
  const turn = scope.isolate.startTurn();
  const context: Context = { db: scope.db, store: scope.store, now, turn, actor: { name: "schedule", tokenId: null } };
  return STEPS[step](scope, context, progress).finally(() => turn.end());
}
