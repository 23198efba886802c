/** Up to this size a reply's own copy takes no more memory than a stream would, and is several times as quick. */
const WHOLE_UP_TO = 128 * 1024;

/** Only `dialbook serve` exposes this, and only there do callers' sockets end in the runtime. */
const collectGarbage = (globalThis as { gc?: () => void }).gc;

/**
 * The runtime queues 16 pieces for each socket, so under `serve` small ones keep a slow caller cheap. On Cloudflare a
 * proxy feeds the caller, and large ones save CPU time.
 */
const PIECE_BYTES = collectGarbage ? 4096 : 256 * 1024;

/** Each piece leaves about 2 KB of garbage that V8 does not count, and so is in no hurry to free. */
const PIECES_BETWEEN_COLLECTIONS = 2000;
let piecesSent = 0;

/** A body that shares `bytes` with other replies, where `new Response(bytes)` would copy them twice. It has a Content-Length. */
export function replyBody(bytes: Uint8Array<ArrayBuffer>): BodyInit {
  if (bytes.length <= WHOLE_UP_TO) return bytes;
  let sent = 0;
  const source = {
    expectedLength: bytes.length,
    pull(controller: ReadableStreamDefaultController<Uint8Array>): void {
      controller.enqueue(bytes.subarray(sent, sent + PIECE_BYTES));
      sent += PIECE_BYTES;
      if (sent >= bytes.length) controller.close();
      if (++piecesSent % PIECES_BETWEEN_COLLECTIONS === 0) collectGarbage?.();
    },
  };
  return new ReadableStream(source, { highWaterMark: 0 });
}
