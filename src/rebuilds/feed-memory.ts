import type { Feed } from "../phonebooks/sources.ts";
import { sha256 } from "../platform/sha256.ts";
import type { FeedMemory } from "../storage/schema/rebuilds.ts";

/** What the last rebuild made of the feed, unless it has been given another address since. */
export function lastCheckOf({ url, memory }: Pick<Feed, "url" | "memory">): FeedMemory | undefined {
  return memory?.address === sha256(url) ? memory : undefined;
}
