import { beforeEach, expect, test } from "vitest";
import { bookOn, hostOf } from "../rebuilds/support.ts";
import { FEED_URL, feedCsv, mockSites, upTo } from "../support/feeds.ts";
import { startServer } from "../support/server.ts";
import { listen } from "../webhooks/support.ts";

const WEST = hostOf("west");
let server;
let book;
let sites;
beforeEach(async () => {
  server = await startServer();
  book = bookOn(server);
  ({ sites } = mockSites({ [WEST]: feedCsv(upTo(10)) }));
  await book.addFeed("west");
  await book.set({ schedule: "@daily" });
  await book.rebuild();
});

async function status(api = server.api) {
  const { ok, findings } = await api("GET /status", {});
  return [ok, ...findings.map(({ kind }) => kind)];
}

test.each([
  [feedCsv([1]), "feed-held"],
  [500, "feed-failed"],
])("a feed's trouble is an alert until it is over", async (answer, kind) => {
  sites[WEST] = answer;
  await book.rebuild();
  await book.publish();
  expect(await server.api("GET /status", {})).toMatchObject({
    ok: false,
    phonebooks: [{ name: "acme", version: 1 }],
    findings: [{ kind, level: "alert", phonebook: "acme", source: "west" }],
  });
  sites[WEST] = feedCsv(upTo(10));
  await book.rebuild();
  expect(await status()).toEqual([true]);
});

test("a pause, unpublished edits and a feed without a schedule are only notes", async () => {
  await book.set({ paused: true, schedule: null });
  await book.edit(1, { name: "By hand" });
  expect(await status()).toEqual([true, "no-schedule", "unpublished-edits", "paused"]);
});

test("a held release and a rollback are alerts until a publish", async () => {
  for (const index of upTo(3)) await book.edit(index, { inService: false });
  await book.rebuild();
  expect(await status()).toEqual([false, "rebuild-held", "unpublished-edits"]);
  await book.publish();
  expect(await status()).toEqual([true]);
  await book.rollBack(1);
  await book.rebuild();
  expect(await status()).toEqual([false, "rolled-back"]);
  await book.publish();
  expect(await status()).toEqual([true]);
});

test("without a schedule, a rollback is an alert once it has held a rebuild", async () => {
  await book.set({ schedule: null });
  sites[WEST] = feedCsv(upTo(11));
  await book.rebuild();
  await book.rollBack(1);
  expect((await status())[0]).toBe(true);
  await book.rebuild();
  expect((await status()).slice(0, 2)).toEqual([false, "rebuild-held"]);
  await book.publish();
  expect((await status())[0]).toBe(true);
});

test("a held feed does not hide that the whole release is held too", async () => {
  sites[WEST] = feedCsv([1]);
  sites[hostOf("east")] = feedCsv([20]);
  await book.addFeed("east");
  for (const index of upTo(3)) await book.edit(index, { inService: false });
  await book.rebuild();
  expect(await status()).toEqual([false, "rebuild-held", "feed-held", "unpublished-edits"]);
});

test("a feed's doubtful number is noted and sent with its release, and a column that is not read is neither", async () => {
  const chat = await listen(server, sites);
  sites[WEST] = feedCsv(upTo(11), { Tariff: () => "A" });
  await book.rebuild();
  expect(await status()).toEqual([true]);
  sites[WEST] = sites[WEST].replace("555-1004", "555-104");
  await book.rebuild();
  await book.rebuild();
  expect(await status()).toEqual([true, "feed-warnings"]);
  expect(chat.heard.map(({ text }) => /Warning: west, line 5.*too short/.test(text))).toEqual([false, true]);
});

test("a schedule that no trigger runs has stopped", async () => {
  await server.db.exec("update phonebooks set next_rebuild_at = '2020-01-01T00:00:00.000Z'");
  expect(await status()).toEqual([false, "schedule-stopped"]);
  await server.trigger();
  expect(await status()).toEqual([true]);
});

test("a limited token hears of its own books alone, and nobody sees a key", async () => {
  (await listen(server, sites)).status = 500;
  const other = bookOn(server, "other");
  await other.start({ sourceUrl: FEED_URL, schedule: "@daily" });
  await other.rebuild();
  expect(await status()).toEqual([false, "feed-failed", "webhook-failing"]);
  expect(JSON.stringify(await server.api("GET /status", {}))).not.toMatch(/-secret/);
  const body = { name: "acme's", role: "reader", phonebooks: ["acme"] };
  expect(await status(server.as((await server.api("POST /tokens", { body })).token))).toEqual([true]);
});

test("a check that fails is an alert, and the others still run", async () => {
  await book.set({ paused: true });
  server.hooks.before = ({ what }) => what.includes('from "webhooks"') && Promise.reject(new Error("gone"));
  expect(await status()).toEqual([false, "check-failed", "paused"]);
});
