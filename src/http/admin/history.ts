import type { historyEndpoints } from "../../api/history.ts";
import { listChanges } from "../../phonebooks/history/list-changes.ts";
import { numberHistory } from "../../releases/number-history.ts";
import type { Handlers } from "./call.ts";
import { bookOf } from "./call-book.ts";

export const historyHandlers: Handlers<typeof historyEndpoints> = {
  "GET /phonebooks/{name}/changes": async (call) => listChanges(call.context.db, await bookOf(call), call.query),
  "GET /phonebooks/{name}/history": async (call) => numberHistory(call.context.db, await bookOf(call), call.query),
};
