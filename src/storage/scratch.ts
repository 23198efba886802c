/** The Durable Object's own storage. It holds only copies, so losing it loses nothing. A value takes up to 2 MB. */
export interface Scratch {
  get<Value>(key: string): Value | undefined;
  put(key: string, value: unknown): void;
  delete(key: string): unknown;
  list<Value>(options: { prefix: string }): Iterable<[string, Value]>;
}
