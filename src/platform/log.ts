// One JSON object a line, which Workers Logs indexes by field.

type Fields = Record<string, string | number | boolean | null | undefined>;

export function logEvent(event: string, fields: Fields = {}): void {
  console.log(JSON.stringify({ level: "info", event, ...fields }));
}

/** The innermost cause only: drizzle's own message repeats the query's parameters, which hold users' data. */
export function rootCause(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.cause instanceof Error ? rootCause(error.cause) : error.message.slice(0, 500);
}

export function logError(event: string, error: unknown, fields: Fields = {}): undefined {
  console.error(JSON.stringify({ level: "error", event, error: rootCause(error), ...fields }));
}
