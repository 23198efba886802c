import { expect, test } from "vitest";
import { FEED_URL, mockFeed, upTo } from "../support/feeds.ts";
import { startServer } from "../support/server.ts";
import { bookOn, MINUTE } from "./support.ts";

test("two hundred books that are due together take ten triggers, and list in three queries", async () => {
  const server = await startServer();
  const feed = mockFeed();
  const listBooks = async () => (await server.api("GET /phonebooks", { query: { limit: 1000 } })).items;
  for (const n of upTo(200)) await bookOn(server, `book-${n}`).set({ schedule: "0 3 * * *", sourceUrl: FEED_URL });
  const due = Math.max(...(await listBooks()).map(({ nextRebuildAt }) => Date.parse(nextRebuildAt)));
  feed.answer = () => new Response(null, { status: 404 });
  const countRuns = async () => (await listBooks()).filter(({ lastRebuild }) => lastRebuild).length;
  await server.trigger(due);
  expect(await countRuns()).toBe(20);
  for (const minute of upTo(9)) await server.trigger(due + minute * MINUTE);
  server.calls.length = 0;
  expect(await countRuns()).toBe(200);
  expect(server.calls).toHaveLength(3);
  expect(feed.requests).toHaveLength(200);
});
