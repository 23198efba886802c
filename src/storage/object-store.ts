import { withDeadline } from "../platform/deadline.ts";
import { retryPassing } from "../platform/retry.ts";

/** A client waits for a read, and can be served from the database instead. */
const READ_TIMEOUT_MS = 4000;
const TIMEOUT_MS = 15_000;

export interface StoredObject {
  key: string;
  size: number;
  storedAt: Date;
}

export interface ListOptions {
  prefix: string;
  after?: string;
  /** The `token` of the listing before. It takes the place of `after`. */
  token?: string;
  limit: number;
}

/** A store may give fewer objects than were asked for, even none, and still have more. */
export interface Listing {
  objects: StoredObject[];
  hasMore: boolean;
  token?: string;
}

/** Where packages are kept. Every method ends in time, and fails with a StoreError. */
export interface ObjectStore {
  get(key: string): Promise<Uint8Array<ArrayBuffer> | undefined>;
  /** `sha256` is the bytes' hash in hexadecimal, for a store that can check it. */
  put(key: string, bytes: Uint8Array<ArrayBuffer>, sha256: string): Promise<unknown>;
  delete(key: string): Promise<unknown>;
  /** Up to `limit` objects in key order, starting after the key `after`. */
  list(options: ListOptions): Promise<Listing>;
}

/** One kind of store's calls. The signal says that nobody waits for the result any more. */
export type StoreDriver = {
  [Call in keyof ObjectStore]: (
    ...args: [...Parameters<ObjectStore[Call]>, signal: AbortSignal]
  ) => ReturnType<ObjectStore[Call]>;
};

export class StoreError extends Error {
  override name = "StoreError";
}

export function objectStore(connect: () => Promise<StoreDriver>): ObjectStore {
  async function call<T>(
    action: string,
    timeoutMs: number,
    run: (driver: StoreDriver, signal: AbortSignal) => Promise<T>,
  ): Promise<T> {
    try {
      return await withDeadline(timeoutMs, (signal) => retryPassing(async () => run(await connect(), signal)));
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw new StoreError(`The object store could not ${action}: ${reason}`, { cause });
    }
  }
  return {
    get: (key) => call(`read ${key}`, READ_TIMEOUT_MS, (driver, signal) => driver.get(key, signal)),
    put: (key, bytes, sha256) =>
      call(`write ${key}`, TIMEOUT_MS, (driver, signal) => driver.put(key, bytes, sha256, signal)),
    delete: (key) => call(`delete ${key}`, TIMEOUT_MS, (driver, signal) => driver.delete(key, signal)),
    list: (options) => call(`list ${options.prefix}`, TIMEOUT_MS, (driver, signal) => driver.list(options, signal)),
  };
}
