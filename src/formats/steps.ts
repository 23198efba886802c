/** Long work that its caller can interrupt. Each step yields how many bytes it went through. */
export type Steps<Result> = Generator<number, Result, void>;

/** Does all the steps at once. */
export function finish<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Some tens of milliseconds of LZX. Counted in bytes, since a Worker's clock stands still while it computes. */
const BYTES_BETWEEN_PAUSES = 2 ** 17;

/** Lets the thread's other requests run between steps. Small work never pauses. */
export async function finishWithPauses<Result>(steps: Steps<Result>): Promise<Result> {
  for (let bytes = 0; ; ) {
    const step = steps.next();
    if (step.done) return step.value;
    bytes += step.value;
    if (bytes < BYTES_BETWEEN_PAUSES) continue;
    bytes = 0;
    // A timer and not a bare await, which would go on before the runtime had looked at its sockets.
    await new Promise((resume) => setTimeout(resume, 0));
  }
}
