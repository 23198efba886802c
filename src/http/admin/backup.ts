import { BACKUP_MEDIA_TYPE, type backupEndpoints } from "../../api/backup.ts";
import { MAX_RESTORE_BODY, MIB } from "../../api/limits.ts";
import { Refusal } from "../../api/refusal.ts";
import { type Backup, backUp } from "../../backup/back-up.ts";
import { restore, restorePart } from "../../backup/restore.ts";
import { skipAhead } from "../../backup/skip-ahead.ts";
import { logEvent } from "../../platform/log.ts";
import { readChunks } from "./body.ts";
import { type Call, download, type Handlers } from "./call.ts";
import { isForm } from "./read-files.ts";

declare const FixedLengthStream: new (length: number) => TransformStream<Uint8Array, Uint8Array>;

/** A form has to be parsed in memory. */
const MAX_FORM = 16 * MIB;

async function* readUpload({ request, readFiles }: Call): AsyncGenerator<Uint8Array> {
  try {
    if (isForm(request)) for (const { data } of await readFiles({ maxBytes: MAX_FORM, maxFiles: 1 })) yield data;
    else yield* readChunks(request, MAX_RESTORE_BODY);
  } catch (error) {
    if (!(error instanceof Refusal) || error.status !== 413) throw error;
    throw new Refusal(413, error.code, `${error.message} \`dialbook restore\` sends a backup of any size in parts.`);
  }
}

function toBody({ chunks, size }: Backup): ReadableStream<Uint8Array> {
  const source: UnderlyingDefaultSource<Uint8Array> = {
    async pull(controller): Promise<void> {
      const chunk = await chunks.next();
      if (chunk.done) controller.close();
      else controller.enqueue(chunk.value);
    },
    cancel: async () => void (await chunks.return(undefined)),
  };
  // Nothing is queued, since a failure would discard it, and with it the line that gives the reason.
  const stream = new ReadableStream(source, { highWaterMark: 0 });
  return size === undefined ? stream : stream.pipeThrough(new FixedLengthStream(size));
}

export const backupHandlers: Handlers<typeof backupEndpoints> = {
  "GET /backup": async ({ context, caller }) => {
    const body = toBody(await backUp(context));
    // Not an audit entry, which would fail every other backup that is being read.
    logEvent("backup-started", { actor: caller.name, tokenId: caller.tokenId });
    return download(body, BACKUP_MEDIA_TYPE, `dialbook-${context.now.toISOString().slice(0, 10)}.backup`);
  },
  "POST /restore": (call) => restore(call.context, readUpload(call), call.query.skipAhead),
  "POST /restore/parts": (call) => restorePart(call.context, readUpload(call), call.query),
  "POST /skip-ahead": ({ context, body }) => skipAhead(context, body.by),
};
