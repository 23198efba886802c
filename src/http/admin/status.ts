import type { statusEndpoints } from "../../api/status.ts";
import { checkBooks } from "../../status/books.ts";
import { checkRebuilds } from "../../status/rebuilds.ts";
import { readStatus } from "../../status/status.ts";
import { checkWebhooks } from "../../status/webhooks.ts";
import type { Handlers } from "./call.ts";

export const statusHandlers: Handlers<typeof statusEndpoints> = {
  "GET /status": ({ context, caller }) =>
    readStatus(context, caller.phonebooks, { rebuilds: checkRebuilds, books: checkBooks, webhooks: checkWebhooks }),
};
