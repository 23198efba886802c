import { rootCause } from "./log.ts";

/** The errors for which Cloudflare advises another try: D1's by their text, and R2's by their code. */
const PASSING =
  /Network connection lost|caused object to be reset|reset because its code was updated|transient issue|Replica disconnected|\b100(01|43)\b/i;
const ATTEMPTS = 4;

export function isPassing(error: unknown): boolean {
  return PASSING.test(rootCause(error));
}

/** Waits a random time that doubles with each attempt, so that those who failed together do not come back together. */
export function backOff(attempt: number): Promise<void> {
  return new Promise((resume) => setTimeout(resume, Math.random() * 20 * 2 ** attempt));
}

/** A call that failed may still have taken effect, so `call` must be harmless to repeat. */
export async function retryPassing<T>(call: (attempt: number) => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await call(attempt);
    } catch (error) {
      if (attempt === ATTEMPTS || !isPassing(error)) throw error;
      await backOff(attempt + 1);
    }
  }
}
