import type { regionEndpoints } from "../../api/regions.ts";
import { addRegion, listRegions, removeRegion, renameRegion } from "../../phonebooks/edits/regions.ts";
import type { Handlers } from "./call.ts";
import { bookOf, changeBook } from "./call-book.ts";

export const regionHandlers: Handlers<typeof regionEndpoints> = {
  "GET /phonebooks/{name}/regions": async (call) => listRegions(call.context.db, await bookOf(call), call.query),
  "POST /phonebooks/{name}/regions": (call) =>
    changeBook(call, (book) => addRegion(call.context, book, call.body.name)),
  "PATCH /phonebooks/{name}/regions/{region}": (call) =>
    changeBook(call, (book) => renameRegion(call.context, book, call.params.region, call.body.name)),
  "DELETE /phonebooks/{name}/regions/{region}": (call) =>
    changeBook(call, (book) => removeRegion(call.context, book, call.params.region)),
};
