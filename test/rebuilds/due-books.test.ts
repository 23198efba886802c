import { beforeEach, expect, test } from "vitest";
import { FEED_URL, feedCsv, mockFeed, upTo } from "../support/feeds.ts";
import { startIsolate, startServer } from "../support/server.ts";
import { bookOn, DAY, MINUTE } from "./support.ts";

const nightly = { schedule: "0 3 * * *", sourceUrl: FEED_URL };
let server;
let book;
let feed;
let due;
beforeEach(async () => {
  server = await startServer();
  book = bookOn(server);
  feed = mockFeed(feedCsv(upTo(11)));
  due = Date.parse((await book.start(nightly)).nextRebuildAt);
});

const listBooks = async () => (await server.api("GET /phonebooks", { query: { limit: 1000 } })).items;

test("a book is left alone before its time, and one without a schedule always", async () => {
  const unscheduled = bookOn(server, "unscheduled");
  await unscheduled.start({ sourceUrl: FEED_URL });
  await server.trigger(due - 1);
  expect(await book.history()).toEqual([]);
  await server.trigger(due);
  expect(await book.history()).toHaveLength(1);
  expect(await unscheduled.history()).toEqual([]);
});

test("overlapping and repeated triggers run it once", async () => {
  await Promise.all(upTo(4).map(() => startIsolate().trigger(due)));
  await server.trigger(due);
  await server.trigger(due + MINUTE);
  expect(await book.history()).toMatchObject([{ outcome: "published", version: 2 }]);
  expect(feed.requests).toHaveLength(1);
});

test("a trigger and manual rebuilds at once publish once", async () => {
  await Promise.all([server.trigger(due), book.rebuild(), book.rebuild()]);
  expect((await book.history()).map(({ outcome }) => outcome).sort()).toEqual(["published", "unchanged", "unchanged"]);
  expect((await book.read()).version).toBe(2);
});

test("missed runs are made up by one", async () => {
  await server.trigger(due + 3 * DAY + 7 * MINUTE);
  await server.trigger(due + 3 * DAY + 8 * MINUTE);
  expect(await book.history()).toMatchObject([{ outcome: "published" }]);
  expect(Date.parse((await book.read()).nextRebuildAt)).toBe(due + 4 * DAY);
});

test("one book's failure does not stop the others", async () => {
  await bookOn(server, "a-broken").start({ ...nightly, sourceUrl: `${FEED_URL}&broken` });
  feed.answer = ({ url }) => new Response(feed.body, { status: url.endsWith("broken") ? 500 : 200 });
  await server.trigger(due);
  expect((await listBooks()).map(({ lastRebuild }) => lastRebuild.outcome)).toEqual(["failed", "published"]);
});

test("a rebuild with every delta to build takes few statements", async () => {
  const countStatements = async (time) => {
    server.calls.length = 0;
    await server.trigger(time);
    return server.calls.flatMap(({ to, what }) => (to === "db" ? what.split("; ") : [])).length;
  };
  for (const count of upTo(16, 11)) {
    feed.body = feedCsv(upTo(count));
    await book.rebuild();
  }
  feed.body = feedCsv(upTo(17, 2));
  await server.trigger(due - 2 * MINUTE);
  const idle = await countStatements(due - MINUTE);
  expect((await countStatements(due)) - idle).toBeLessThanOrEqual(45);
  expect((await book.read()).version).toBe(8);
});

/** Takes the database away once the run has begun, so that not even its failure is recorded. */
async function interruptAt(time) {
  const dying = startIsolate();
  const fetched = feed.requests.length;
  dying.hooks.before = () => feed.requests.length > fetched && Promise.reject(new Error("gone"));
  await dying.trigger(time);
}

test("a run that never ends is recorded and made up", async () => {
  await interruptAt(due);
  await server.trigger(due + 15 * MINUTE);
  expect(await book.history()).toEqual([]);
  await server.trigger(due + 17 * MINUTE);
  expect(await book.history()).toMatchObject([{ outcome: "published" }, { outcome: "failed", cause: "interrupted" }]);
});

test("a run that never ends twice waits for its schedule", async () => {
  await interruptAt(due);
  await interruptAt(due + 17 * MINUTE);
  await server.trigger(due + 34 * MINUTE);
  expect(await book.history()).toMatchObject([{ cause: "interrupted" }, { cause: "interrupted" }]);
  expect(Date.parse((await book.read()).nextRebuildAt)).toBe(due + DAY);
});

test("a trigger with nothing to do writes nothing", async () => {
  await server.trigger(due);
  server.calls.length = 0;
  await server.trigger(due + MINUTE);
  expect(server.calls.map(({ to, rowsWritten }) => [to, rowsWritten])).toEqual(Array(3).fill(["db", 0]));
});
