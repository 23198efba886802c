import type { popUpdateEndpoints } from "../../api/pop-updates.ts";
import type { popEndpoints } from "../../api/pops.ts";
import type { Book } from "../../phonebooks/book.ts";
import { popDescriber, requirePop, searchPops } from "../../phonebooks/draft/pop-search.ts";
import { editMany, forgetPops } from "../../phonebooks/edits/bulk-edit.ts";
import { addPop, deletePop, dropOverrides, editPop, putPop } from "../../phonebooks/edits/pop-edits.ts";
import { updatePops } from "../../phonebooks/edits/update-pops.ts";
import type { Call, Handlers } from "./call.ts";
import { bookOf, changeBook } from "./call-book.ts";

/** Here If-Match is about the POP, not the book. */
function changePop<T>(call: Call<{ name: string }>, change: (book: Book) => Promise<T>): Promise<T> {
  return changeBook({ ...call, ifMatch: undefined }, change);
}

export const popHandlers: Handlers<typeof popEndpoints> = {
  "GET /phonebooks/{name}/pops": async (call) => searchPops(call.context, await bookOf(call), call.query),
  "POST /phonebooks/{name}/pops": (call) => changePop(call, (book) => addPop(call.context, book, call.body)),
  "POST /phonebooks/{name}/pops/bulk": (call) => changeBook(call, (book) => editMany(call.context, book, call.body)),
  "GET /phonebooks/{name}/pops/{index}": async (call) => {
    const book = await bookOf(call);
    const pop = await requirePop(call.context.db, book, call.params.index);
    return (await popDescriber(call.context, book))(pop);
  },
  "POST /phonebooks/{name}/pops/forget": (call) =>
    changeBook(call, (book) => forgetPops(call.context, book, call.body.indexes)),
  "PUT /phonebooks/{name}/pops/{index}": async (call) => {
    const { pop, isNew } = await changePop(call, (book) =>
      putPop(call.context, book, call.params.index, call.body, call.ifMatch),
    );
    call.setStatus(isNew ? 201 : 200);
    return pop;
  },
  "PATCH /phonebooks/{name}/pops/{index}": (call) =>
    changePop(call, (book) => editPop(call.context, book, call.params.index, call.body, call.ifMatch)),
  "DELETE /phonebooks/{name}/pops/{index}": (call) =>
    changePop(call, (book) => deletePop(call.context, book, call.params.index, call.ifMatch)),
  "POST /phonebooks/{name}/pops/{index}/drop-overrides": (call) =>
    changePop(call, (book) => dropOverrides(call.context, book, call.params.index, call.body.fields, call.ifMatch)),
};

export const popUpdateHandlers: Handlers<typeof popUpdateEndpoints> = {
  "POST /phonebooks/{name}/pops/update": (call) =>
    changeBook(call, (book) => updatePops(call.context, book, call.body)),
};
