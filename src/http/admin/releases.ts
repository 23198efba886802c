import { authorize } from "../../access/authorize.ts";
import type { PublishResult, releaseEndpoints } from "../../api/releases.ts";
import { requireBook } from "../../phonebooks/book.ts";
import { adopt } from "../../releases/adoption/adopt.ts";
import { listReleases, readRelease } from "../../releases/list.ts";
import type { PublishOptions } from "../../releases/occasion.ts";
import { promote } from "../../releases/promote.ts";
import { publish, rollBack } from "../../releases/publish.ts";
import type { Call, Handlers } from "./call.ts";
import { bookOf, bookToChange } from "./call-book.ts";
import { withNotices } from "./webhooks.ts";

function optionsOf({ query, body }: Call<unknown, PublishOptions, PublishOptions>): PublishOptions {
  return { note: body.note, dryRun: query.dryRun || body.dryRun, force: query.force || body.force };
}

async function answer<Result extends PublishResult>(call: Call, release: () => Promise<Result>): Promise<Result> {
  const result = await withNotices(call, release);
  call.setStatus(result.unchanged || result.dryRun ? 200 : 201);
  return result;
}

// None of these is tried again after a conflict: that would publish a change which the publisher has not seen.
export const releaseHandlers: Handlers<typeof releaseEndpoints> = {
  "GET /phonebooks/{name}/releases": async (call) => listReleases(call.context.db, await bookOf(call), call.query),
  "GET /phonebooks/{name}/releases/{version}": async (call) =>
    readRelease(call.context.db, await bookOf(call), call.params.version),
  "POST /phonebooks/{name}/releases": async (call) =>
    answer(call, async () => publish(call.context, await bookToChange(call), optionsOf(call))),
  "POST /phonebooks/{name}/releases/{version}/rollback": async (call) =>
    answer(call, async () => rollBack(call.context, await bookToChange(call), call.params.version, optionsOf(call))),
  "POST /phonebooks/{name}/promote": async (call) => {
    const { context, caller, body } = call;
    authorize(caller, { summary: "Read the promoted book", role: "reader" }, body.from);
    const [from, to] = [await requireBook(context.db, body.from), await bookToChange(call, { orNew: true })];
    return answer(call, async () => promote(context, from, to, { ...optionsOf(call), fromVersion: body.fromVersion }));
  },
  "POST /phonebooks/{name}/adopt": async (call) => {
    const files = await call.readFiles();
    return answer(call, async () => adopt(call.context, await bookToChange(call, { orNew: true }), files, call.query));
  },
};
