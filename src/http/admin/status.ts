import type { statusEndpoints } from "../../api/status.ts";
import { checkBackups } from "../../status/backups.ts";
import { checkBooks } from "../../status/books.ts";
import { checkCallers } from "../../status/callers.ts";
import { checkRebuilds } from "../../status/rebuilds.ts";
import { readStatus } from "../../status/status.ts";
import { checkWebhooks } from "../../status/webhooks.ts";
import { checkOutages } from "../outages.ts";
import type { Handlers } from "./call.ts";

export const statusHandlers: Handlers<typeof statusEndpoints> = {
  "GET /status": ({ context, caller, scope }) =>
    readStatus(context, caller.phonebooks, {
      storage: () => checkOutages(scope.env),
      rebuilds: checkRebuilds,
      books: checkBooks,
      callers: checkCallers(scope.isolate.usage),
      webhooks: checkWebhooks,
      backups: (survey) => checkBackups(survey, scope.env.BACKUPS),
    }),
};
