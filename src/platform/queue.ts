/** Gives a place in a queue up. Calling it again does nothing. */
export type Leave = () => void;

/** A holder that is stuck, or whose request was torn down, is passed over after this long. */
const MAX_HOLD_MS = 120_000;

interface Place {
  isShared: boolean;
  enteredAt?: number;
  admit(): void;
}

/** First come, first served. Places that are shared enter together, and any other enters alone. */
export class Queue {
  readonly #places = new Set<Place>();

  async enter({ isShared = false } = {}): Promise<Leave> {
    const { promise: admitted, resolve: admit } = Promise.withResolvers<void>();
    const place: Place = { isShared, admit };
    this.#places.add(place);
    this.#advance();
    if (place.enteredAt === undefined) {
      // The waiter keeps the time, because a holder's timers end with its request.
      const timer = setInterval(() => this.#advance(), MAX_HOLD_MS);
      await admitted;
      clearInterval(timer);
    }
    return () => {
      if (this.#places.delete(place)) this.#advance();
    };
  }

  async run<T>(work: () => Promise<T>, options?: { isShared: boolean }): Promise<T> {
    const leave = await this.enter(options);
    try {
      return await work();
    } finally {
      leave();
    }
  }

  #advance(): void {
    const now = Date.now();
    let first: Place | undefined;
    for (const place of this.#places) {
      if (now - (place.enteredAt ?? now) >= MAX_HOLD_MS) {
        this.#places.delete(place);
        continue;
      }
      if (first && !(first.isShared && place.isShared)) return;
      first ??= place;
      place.enteredAt ??= now;
      place.admit();
    }
  }
}
