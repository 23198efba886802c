import { logError } from "../platform/log.ts";
import { rebuildDueBooks } from "../rebuilds/due-books.ts";
import { settleInterruptedRuns } from "../rebuilds/interrupted.ts";
import { keepUp } from "../rebuilds/upkeep/upkeep.ts";
import type { Context } from "../storage/context.ts";
import { MemoryTurn } from "../storage/memory-turn.ts";
import type { Scope } from "./scope.ts";

/** The cron trigger's work. A step that fails is logged, and the others still run. */
export async function runScheduled({ db, store, env, isolate }: Scope, scheduledTime: number): Promise<void> {
  // A trigger can arrive late, and this machine's clock can be a little behind the trigger's.
  const now = new Date(Math.max(scheduledTime, Date.now()));
  const turn = new MemoryTurn(isolate.turns);
  const context: Context = { db, store, now, turn, actor: { name: "schedule", tokenId: null } };
  const steps = {
    usage: (): Promise<void> => isolate.usage.flush(db),
    interrupted: (): Promise<void> => settleInterruptedRuns(context),
    rebuilds: (): Promise<void> => rebuildDueBooks(context, env, ({ key }) => isolate.updates.books.expire(key)),
    upkeep: (): Promise<void> => keepUp(context),
  };
  for (const [step, run] of Object.entries(steps))
    await run()
      .catch((error: unknown) => logError("trigger-failed", error, { step }))
      .finally(() => turn.end());
}
