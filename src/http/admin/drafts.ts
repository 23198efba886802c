import type { draftEndpoints, ExportFormat } from "../../api/drafts.ts";
import { describeLayout } from "../../formats/pop-list/index.ts";
import { guessPopCount, importFiles } from "../../phonebooks/lists/import.ts";
import { diff } from "../../releases/diff.ts";
import { exportBook } from "../../releases/export.ts";
import { resetDraft } from "../../releases/reset.ts";
import { retryOnConflict } from "../../storage/batch.ts";
import { download, type Handlers } from "./call.ts";
import { bookOf, changeBook } from "./call-book.ts";

const MEDIA_TYPES: Record<ExportFormat, string> = {
  csv: "text/csv; charset=utf-8",
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
  json: "application/json",
  pbk: "application/octet-stream",
  pbr: "application/octet-stream",
};

export const draftHandlers: Handlers<typeof draftEndpoints> = {
  "POST /phonebooks/{name}/import": async (call) => {
    const files = await call.readFiles();
    const options = { ...call.query, isAdmin: call.caller.role === "admin" };
    return changeBook(call, (book) => importFiles(call.context, book, files, options), { orNew: true });
  },
  "POST /phonebooks/{name}/import-layout": async (call) => {
    const files = await call.readFiles();
    await call.context.turn.takeForPops(guessPopCount(files));
    const { encoding } = await bookOf(call);
    const { titles: _, ...layout } = await describeLayout(files, {
      ...call.query,
      bookEncoding: encoding,
      knownRegions: [],
    });
    return layout;
  },
  "GET /phonebooks/{name}/export": (call) =>
    retryOnConflict(async () => {
      const { format, version, stamp } = call.query;
      const book = await bookOf(call);
      return download(
        await exportBook(call.context, book, format, version, stamp),
        MEDIA_TYPES[format],
        `${book.name}.${format}`,
      );
    }),
  "GET /phonebooks/{name}/diff": (call) =>
    retryOnConflict(async () => diff(call.context, await bookOf(call), call.query)),
  "POST /phonebooks/{name}/reset": (call) => changeBook(call, (book) => resetDraft(call.context, book, call.body)),
};
