import type { R2Bucket } from "@cloudflare/workers-types";
import type { Listing, StoreDriver } from "./object-store.ts";

export function r2Driver(bucket: R2Bucket): StoreDriver {
  return {
    async get(key): ReturnType<StoreDriver["get"]> {
      const object = await bucket.get(key);
      return object ? new Uint8Array(await object.arrayBuffer()) : undefined;
    },
    put: (key, bytes, sha256) => bucket.put(key, bytes, { sha256 }),
    delete: (key) => bucket.delete(key),
    async list({ prefix, after, token, limit }): Promise<Listing> {
      const page = await bucket.list({ prefix, limit, ...(token ? { cursor: token } : { startAfter: after }) });
      return {
        objects: page.objects.map(({ key, size, uploaded }) => ({ key, size, storedAt: uploaded })),
        hasMore: page.truncated,
        token: page.truncated ? page.cursor : undefined,
      };
    },
  };
}
