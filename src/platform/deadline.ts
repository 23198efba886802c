/** Fails if the work takes too long, and then aborts its signal. */
export async function withDeadline<T>(timeoutMs: number, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const abandon = new AbortController();
  const timeout = Promise.withResolvers<never>();
  const timer = setTimeout(() => {
    timeout.reject(new Error(`It did not answer within ${timeoutMs / 1000} s.`));
    abandon.abort();
  }, timeoutMs);
  try {
    return await Promise.race([work(abandon.signal), timeout.promise]);
  } finally {
    clearTimeout(timer);
  }
}
