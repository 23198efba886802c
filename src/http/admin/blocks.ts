import { authorize } from "../../access/authorize.ts";
import type { BlockInput, blockEndpoints } from "../../api/blocks.ts";
import { Refusal } from "../../api/refusal.ts";
import { addBlock } from "../../releases/blocks/add-block.ts";
import { applyBlocks } from "../../releases/blocks/apply-blocks.ts";
import { describeBlock, readBlocks } from "../../releases/blocks/blocks.ts";
import { liftBlock } from "../../releases/blocks/lift-block.ts";
import { retryOnConflict } from "../../storage/batch.ts";
import { keepCopies } from "../scheduled.ts";
import type { Call, Handlers } from "./call.ts";
import { bookOf } from "./call-book.ts";
import { withNotices } from "./webhooks.ts";

/** The keys of the books that the request names, or null for every book. */
function scopeOf({ caller, body: { phonebooks } }: Call<unknown, unknown, BlockInput>): string[] | null {
  if (!phonebooks && caller.phonebooks)
    throw new Refusal(
      403,
      "forbidden",
      `This token is limited to some phonebooks, so name them (--book): ${caller.phonebooks.join(", ")}.`,
    );
  for (const name of phonebooks ?? []) authorize(caller, { summary: "Block a number", role: "publisher" }, name);
  return phonebooks ? [...new Set(phonebooks.map((name) => name.toLowerCase()))] : null;
}

export const blockHandlers: Handlers<typeof blockEndpoints> = {
  "GET /blocks": async ({ context, caller }) => ({
    items: (await readBlocks(context.db, caller.phonebooks)).map(describeBlock),
    next: null,
  }),
  "POST /blocks": async (call) => {
    const result = await withNotices(call, () => addBlock(call.context, scopeOf(call), call.body));
    for (const { name, version } of result.phonebooks)
      if (version !== null) await keepCopies(call.scope, name.toLowerCase());
    return result;
  },
  "POST /blocks/lift": (call) =>
    withNotices(call, () => retryOnConflict(() => liftBlock(call.context, scopeOf(call), call.body))),
  "POST /phonebooks/{name}/apply-blocks": (call) =>
    withNotices(call, async () => applyBlocks(call.context, await bookOf(call))),
};
