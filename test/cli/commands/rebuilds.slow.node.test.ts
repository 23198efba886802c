import { afterAll, beforeAll, expect, test } from "vitest";
import { bookOn } from "../../rebuilds/support.ts";
import { update } from "../../support/books.ts";
import { dialbook, scratchFolder } from "../../support/cli.ts";
import { feedCsv, upTo } from "../../support/feeds.ts";
import { startLoopback } from "../../support/loopback.ts";
import { serve } from "../../support/serve.ts";

let server;
let feed;
let list;
beforeAll(async () => {
  feed = await startLoopback((_, response) => response.end(list));
  server = await serve({ env: { DIALBOOK_SOURCE_HOSTS: "127.0.0.1" } });
  // First, so that the wait for the next full minute passes during the other tests.
  await bookOn(server, "minutely").load(feedCsv(upTo(3)));
  await bookOn(server, "minutely").set({ schedule: "* * * * *" });
});
afterAll(() => Promise.all([server.stop(), feed.stop()]));

test("rebuild exits with 1 unless it publishes or finds no change, and the history says why", async () => {
  await bookOn(server).start({ sourceUrl: feed.url });
  const rebuildFrom = (csv, ...flags) => {
    list = csv;
    return server.cli("rebuild", "acme", ...flags);
  };
  expect(await rebuildFrom(feedCsv(upTo(11)))).toMatchObject({
    status: 0,
    stdout: "Published version 2 of acme (1 added, 0 changed, 0 removed).\n",
  });
  expect(await rebuildFrom(list, "--json")).toMatchObject({ status: 0, json: { outcome: "unchanged" } });
  expect(await rebuildFrom(list.replaceAll("US", "Atlantis"))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("line 2, country"),
  });
  expect(await rebuildFrom(feedCsv([1]), "--json")).toMatchObject({ status: 1, json: { outcome: "held" } });
  expect((await server.cli("rebuilds", "acme")).stdout).toMatch(/held .*10 of 11 POPs.*\n.*failed .*\n.*unchanged/);
  expect((await server.cli("books")).stdout).toMatch(/acme .* held, \d{4}-/);
});

test("stats shows one book's days and versions, or every book's totals", async () => {
  await bookOn(server, "counted").start();
  await update(server, "counted", await update(server, "counted"));
  expect((await server.cli("stats", "counted")).stdout).toMatch(/All time +2 +1 +0 +1 +0 .*1 \(current\) +1 +50%/s);
  expect((await server.cli("stats")).stdout).toMatch(/^counted +2 +1 +0 +1 /m);
});

test("serve stores counts by itself when traffic stops", async () => {
  const book = bookOn(server, "quiet");
  await book.start();
  await update(server, "quiet");
  await expect.poll(async () => (await book.read()).recentUsage.total, { timeout: 30_000, interval: 500 }).toBe(1);
});

test("serve keeps the last counts when it is stopped", async () => {
  const first = await serve();
  await bookOn(first).start();
  await update(first, "acme");
  await first.stop();
  const second = await serve({ data: first.data });
  const { recentUsage } = await bookOn(second).read().finally(second.stop);
  expect(recentUsage.total).toBe(1);
});

test("serve refuses half of the S3 settings", async () => {
  const env = { DIALBOOK_S3_BUCKET: "b", DIALBOOK_S3_ACCESS_KEY_ID: "i", DIALBOOK_S3_SECRET_ACCESS_KEY: "s" };
  expect(await dialbook(["serve", "--port", 0, "--data", scratchFolder()], { env })).toMatchObject({
    status: 1,
    stderr: "The S3 settings lack DIALBOOK_S3_ENDPOINT.\n",
  });
});

test("serve runs the schedule", async () => {
  const firstRun = async () => (await bookOn(server, "minutely").history()).at(-1);
  await expect.poll(firstRun, { timeout: 90_000, interval: 500 }).toMatchObject({
    trigger: "schedule",
    outcome: "published",
  });
});
