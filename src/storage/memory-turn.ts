import type { Leave, Queue } from "../platform/queue.ts";
import { type Spool, Spools } from "./spool.ts";

/** Up to these, an operation takes about a tenth of what the largest does, and never waits. */
const SMALL_POPS = 10_000;
const SMALL_BYTES = 2 * 2 ** 20;

/**
 * One invocation's claim on the object's 128 MB, which two large operations together could exceed. Code says how much
 * it is about to hold. From the first large amount, the invocation has the one turn until `end`. Nobody may wait for
 * the network during a turn: bodies pass through a spool.
 */
export class MemoryTurn {
  readonly #queue: Queue;
  readonly #spools: Spools;
  #taken: Promise<Leave> | undefined;

  constructor(queue: Queue, spools = new Spools()) {
    this.#queue = queue;
    this.#spools = spools;
  }

  async takeForPops(count: number): Promise<void> {
    if (count > SMALL_POPS) await this.#take();
  }

  async takeForBytes(size: number): Promise<void> {
    if (size > SMALL_BYTES) await this.#take();
  }

  end(): void {
    this.#handOver()();
  }

  startSpool(): Spool {
    return this.#spools.start();
  }

  /** For a reply that holds its source in memory. The turn ends when the reply has been made, however slow its reader. */
  keepUntilRead(stream: ReadableStream<Uint8Array>): ReadableStream<Uint8Array> {
    if (!this.#taken) return stream;
    const end = this.#handOver();
    const spool = this.startSpool();
    const reader = stream.getReader();
    const source = { next: () => reader.read() } as AsyncIterator<Uint8Array>;
    const spooled = spool.drain();
    const close = (): void => {
      spool.discard();
      end();
    };
    const fail = (error: unknown): never => {
      close();
      throw error;
    };
    const filled = spool.fill(source).then((isWhole) => isWhole && end(), fail);
    // A reply that is cancelled before its first read leaves nobody to hear of a failure.
    filled.catch(() => undefined);
    const next = async (): Promise<IteratorResult<Uint8Array>> => {
      // Not in the stream's `start`, which the runtime does not always wait for before it pulls.
      await filled;
      const piece = spooled.next();
      return piece.done ? source.next() : piece;
    };
    return new ReadableStream(
      {
        async pull(controller): Promise<void> {
          const { done, value } = await next().catch(fail);
          if (!done) return controller.enqueue(value);
          close();
          controller.close();
        },
        cancel: () => reader.cancel().finally(close),
      },
      { highWaterMark: 0 },
    );
  }

  #take(): Promise<Leave> {
    this.#taken ??= this.#queue.enter();
    return this.#taken;
  }

  #handOver(): Leave {
    const taken = this.#taken;
    this.#taken = undefined;
    return () => void taken?.then((leave) => leave());
  }
}
