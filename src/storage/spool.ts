import { Buffer } from "node:buffer";
import type { Scratch } from "./scratch.ts";

const PREFIX = "spool/";
const PIECE_BYTES = 2 ** 20;
/** For all spools together. The rest goes to the object's storage. */
const MEMORY_BYTES = 12 * 2 ** 20;
/** The runtime does not always say that a connection has gone. */
const MAX_IDLE_MS = 30 * 60_000;

/** The room that one isolate's spools share. */
export class Spools {
  readonly scratch: Scratch | undefined;
  readonly open = new Set<Spool>();
  memoryLeft = MEMORY_BYTES;

  constructor(scratch?: Scratch) {
    this.scratch = scratch;
    // An object that was reset leaves its pieces behind.
    const keys = Array.from(scratch?.list({ prefix: PREFIX }) ?? [], ([key]) => key);
    for (const key of keys) scratch?.delete(key);
  }

  start(): Spool {
    for (const spool of this.open) if (Date.now() - spool.usedAt > MAX_IDLE_MS) spool.discard();
    return new Spool(this);
  }
}

/** Bytes that wait between a fast side and a slow one, so that the slow one holds nothing that others need. */
export class Spool {
  readonly #room: Spools;
  /** Bytes, or their key in the object's storage. */
  readonly #pieces: (Uint8Array | string)[] = [];
  size = 0;
  usedAt = Date.now();

  constructor(room: Spools) {
    this.#room = room;
    room.open.add(this);
  }

  /** Takes chunks until they end, and then gives true. It stops early when there is no room left, or at `stopAt`. */
  async fill(chunks: AsyncIterator<Uint8Array>, stopAt = Number.POSITIVE_INFINITY): Promise<boolean> {
    const pending: Uint8Array[] = [];
    for (let pendingBytes = 0; ; ) {
      const { done, value } = await chunks.next();
      this.#use();
      if (!done) pending.push(value);
      pendingBytes += value?.length ?? 0;
      if (!done && pendingBytes < PIECE_BYTES) continue;
      this.#keep(Buffer.concat(pending.splice(0)));
      pendingBytes = 0;
      if (done) return true;
      if ((this.#room.memoryLeft <= 0 && !this.#room.scratch) || Date.now() >= stopAt) return false;
    }
  }

  /** Gives the bytes once, and frees their room as it goes. */
  *drain(): Generator<Uint8Array> {
    for (this.#use(); this.#pieces[0] !== undefined; this.#use()) {
      const piece = this.#pieces[0];
      const bytes = typeof piece === "string" ? this.#room.scratch?.get<Uint8Array>(piece) : piece;
      if (!bytes) throw new Error("A piece of a transfer is missing.");
      this.#free(1);
      yield bytes;
    }
    this.discard();
  }

  discard(): void {
    this.#room.open.delete(this);
    this.#free(this.#pieces.length);
  }

  #use(): void {
    if (!this.#room.open.has(this)) throw new Error("The transfer stood still for too long.");
    this.usedAt = Date.now();
  }

  #keep(bytes: Uint8Array): void {
    const room = this.#room;
    this.size += bytes.length;
    for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
      // A copy, since a view would keep or store its whole buffer.
      const piece = new Uint8Array(bytes.subarray(start, start + PIECE_BYTES));
      if (room.scratch && room.memoryLeft < piece.length) {
        const key = PREFIX + crypto.randomUUID();
        room.scratch.put(key, piece);
        this.#pieces.push(key);
      } else {
        room.memoryLeft -= piece.length;
        this.#pieces.push(piece);
      }
    }
  }

  #free(count: number): void {
    for (const piece of this.#pieces.splice(0, count)) {
      if (typeof piece === "string") this.#room.scratch?.delete(piece);
      else this.#room.memoryLeft += piece.length;
    }
  }
}
