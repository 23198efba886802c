import { MIB } from "../../api/limits.ts";
import { Refusal } from "../../api/refusal.ts";
import type { MemoryTurn } from "../../storage/memory-turn.ts";

export function tooLarge(limit: number): Refusal {
  return new Refusal(413, "too-large", `The body is larger than ${limit / MIB} MiB, the most that this route takes.`);
}

/** The body's chunks. It fails as soon as the Content-Length or the bytes so far pass the limit, and leaves the rest unread. */
export async function* readChunks(
  request: Request,
  limit: number,
  allowance = 0,
): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  if (Number(request.headers.get("Content-Length")) > limit + allowance) throw tooLarge(limit);
  const reader = request.body?.getReader();
  if (!reader) return;
  const next = (): ReturnType<typeof reader.read> =>
    reader
      .read()
      .catch(() => Promise.reject(new Refusal(400, "body-incomplete", "The connection ended before the body did.")));
  try {
    for (let size = 0, chunk = await next(); !chunk.done; chunk = await next()) {
      size += chunk.value.length;
      if (size > limit + allowance) throw tooLarge(limit);
      yield chunk.value;
    }
  } finally {
    reader.releaseLock();
  }
}

/** The whole body. It takes the turn only once it has arrived, so that a slow uploader delays nobody else. */
export async function readBytes(
  request: Request,
  limit: number,
  turn: MemoryTurn,
  allowance = 0,
): Promise<Uint8Array<ArrayBuffer>> {
  const chunks = readChunks(request, limit, allowance);
  const spool = turn.startSpool();
  try {
    const isWhole = await spool.fill(chunks);
    const capacity = isWhole ? spool.size : Number(request.headers.get("Content-Length")) || limit + allowance;
    await turn.takeForBytes(capacity);
    const bytes = new Uint8Array(capacity);
    let size = 0;
    for (const source of [spool.drain(), chunks]) {
      for await (const chunk of source) {
        bytes.set(chunk, size);
        size += chunk.length;
      }
    }
    return bytes.subarray(0, size);
  } finally {
    spool.discard();
  }
}
