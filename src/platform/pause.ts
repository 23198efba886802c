/**
 * Lets callers be answered during long work. Under `dialbook serve` the database shares their thread, and the runtime
 * looks at its sockets only when nothing else is ready, so awaiting a query is not enough.
 */
export function pause(): Promise<void> {
  return new Promise((resume) => setTimeout(resume, 0));
}
