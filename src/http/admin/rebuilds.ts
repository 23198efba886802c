import type { rebuildEndpoints } from "../../api/rebuilds.ts";
import { acceptRebuild, previewRebuild, rebuildNow } from "../../rebuilds/rebuild.ts";
import { listRebuilds, requireRebuild } from "../../rebuilds/records.ts";
import { nextRuns } from "../../rebuilds/schedule.ts";
import { withHistory } from "../../releases/start-history.ts";
import type { Handlers } from "./call.ts";
import { bookOf } from "./call-book.ts";
import { withNotices } from "./webhooks.ts";

export const rebuildHandlers: Handlers<typeof rebuildEndpoints> = {
  "POST /phonebooks/{name}/rebuild": async (call) => {
    const { context, scope, query } = call;
    const book = await withHistory(context, await bookOf(call));
    return query.dryRun
      ? previewRebuild(context, book, scope.env)
      : withNotices(call, () => rebuildNow(context, book, scope.env));
  },
  "GET /phonebooks/{name}/rebuilds/{run}": async (call) =>
    requireRebuild(call.context.db, await bookOf(call), call.params.run),
  "POST /phonebooks/{name}/rebuilds/{run}/accept": (call) =>
    withNotices(call, async () =>
      acceptRebuild(call.context, await withHistory(call.context, await bookOf(call)), call.scope.env, {
        runId: call.params.run,
        ...call.body,
      }),
    ),
  "GET /phonebooks/{name}/rebuilds": async (call) => listRebuilds(call.context.db, await bookOf(call), call.query),
  "GET /schedule-preview": async ({ context, query }) => ({
    runs: nextRuns(query, context.now, query.count).map((run) => run.toISOString()),
  }),
};
