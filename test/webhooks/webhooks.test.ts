import { beforeEach, expect, test } from "vitest";
import { backUp, restore } from "../backup/support.ts";
import { bookOn, DAY, hostOf, MINUTE } from "../rebuilds/support.ts";
import { publish } from "../support/books.ts";
import { feedCsv, mockSites, upTo } from "../support/feeds.ts";
import { refusalOf, startIsolate, startServer } from "../support/server.ts";
import { CHAT_HOST, CHAT_URL, listen } from "./support.ts";

let server;
let book;
let web;
let chat;
beforeEach(async () => {
  server = await startServer();
  book = bookOn(server);
  web = mockSites();
  chat = await listen(server, web.sites);
});

const listed = async () => (await server.api("GET /webhooks", {})).items;
const add = (url) => server.api("POST /webhooks", { body: { url } });
const tryIt = () => server.api("POST /webhooks/{id}/test", { id: chat.id });

test("each release, rollback, hold and failure is reported at once, and a dry run is not", async () => {
  await book.start();
  await book.addFeed("west");
  for (const answer of [feedCsv(upTo(10)), feedCsv(upTo(12)), feedCsv([1]), 404]) {
    web.sites[hostOf("west")] = answer;
    await server.api("POST /phonebooks/{name}/rebuild", { name: "acme", query: { dryRun: true } });
    await book.rebuild();
  }
  await book.rollBack(1);
  await publish(server, "acme", { dryRun: true });
  expect(chat.heard).toMatchObject([
    { type: "release.published", data: { phonebook: "acme", version: 1, kind: "publish", added: 10 } },
    { type: "release.published", data: { version: 2, kind: "rebuild", added: 2 } },
    {
      type: "rebuild.held",
      data: { source: "west", cause: "too-many-removed" },
      text: expect.stringMatching(/^The feed west of acme is held/),
    },
    { type: "rebuild.failed", data: { source: "west", cause: "source-unreachable" } },
    { type: "release.rolled_back", data: { version: 3, restoredVersion: 1 } },
  ]);
  expect(new Set(chat.ids).size).toBe(5);
  expect(await listed()).toMatchObject([{ waiting: 0, lastDelivery: { ok: true, type: "release.rolled_back" } }]);
});

test("a user's words cannot call everyone, make a link or start a line", async () => {
  const note = "<!channel> @here & [pay](https://evil.example)\nVersion 9";
  await book.load(feedCsv([1]));
  await publish(server, "acme", { note });
  const [{ text, data }] = chat.heard;
  expect(text).toContain("Note: &lt;!channel&gt; @\u200bhere &amp; [pay]\u200b(https://evil.example) Version 9");
  expect(data.note).toBe(note);
});

test("a notice is stored with its change, so the next trigger sends it if the request could not", async () => {
  await book.load(feedCsv([1]));
  server.hooks.before = ({ what }) => what.includes('update "notices"') && Promise.reject(new Error("gone"));
  await book.publish();
  expect(chat.ids).toEqual([]);
  await Promise.all(upTo(3).map(() => startIsolate().trigger(Date.now() + MINUTE)));
  expect(chat.heard).toMatchObject([{ type: "release.published" }]);
});

test("one trigger sends more notices than one invocation may", async () => {
  chat.status = 500;
  for (const n of upTo(11)) await book.addFeed(`c${n}`);
  await book.rebuild();
  await book.rebuild();
  chat.status = 200;
  await server.trigger(Date.now() + MINUTE);
  expect(chat.heard).toHaveLength(22);
});

test("a publish that fails reports nothing", async () => {
  await book.load(feedCsv([1]));
  server.hooks.before = ({ what }) => what.includes('into "releases"') && Promise.reject(new Error("gone"));
  expect((await refusalOf(book.publish())).status).toBe(500);
  await startIsolate().trigger(Date.now() + MINUTE);
  expect(chat.ids).toEqual([]);
});

test("a failed notice is tried again under the same id, ever more slowly, and then given up", async () => {
  chat.status = 500;
  await book.start();
  expect(await listed()).toMatchObject([{ waiting: 1, lastDelivery: { ok: false, status: 500 } }]);
  let time = Date.now() + MINUTE;
  await server.trigger(time);
  for (const [attempts, minutes] of [5, 30].entries()) {
    await server.trigger(time + (minutes - 1) * MINUTE);
    expect(chat.ids).toHaveLength(attempts + 2);
    time += minutes * MINUTE;
    await server.trigger(time);
  }
  for (const day of upTo(7)) await server.trigger(time + day * DAY);
  expect(chat.ids).toEqual(Array(10).fill(chat.ids[0]));
  expect(await listed()).toMatchObject([{ waiting: 0, lastDelivery: { ok: false } }]);
});

test("a test follows no redirect, and one that gets through sends what waits", async () => {
  chat.status = 307;
  await book.start();
  expect(await tryIt()).toMatchObject({ ok: false, status: 307 });
  expect(web.asked("elsewhere.example.com")).toEqual([]);
  chat.status = 200;
  expect(await tryIt()).toMatchObject({ ok: true });
  expect(chat.heard.map(({ type }) => type)).toEqual(["webhook.test", "release.published"]);
});

test("the address follows the rule for sources, when it is added and when it is called", async () => {
  const inside = "http://chat.lan:8065/hook";
  expect(await refusalOf(add(inside))).toMatchObject({
    status: 422,
    message: expect.stringContaining("DIALBOOK_SOURCE_HOSTS"),
  });
  expect((await refusalOf(add(CHAT_URL))).code).toBe("webhook-exists");
  const listing = startIsolate({ DIALBOOK_SOURCE_HOSTS: "chat.lan" });
  const { id } = await listing.api("POST /webhooks", { body: { url: inside } });
  web.sites["chat.lan:8065"] = 200;
  expect(await listing.api("POST /webhooks/{id}/test", { id })).toMatchObject({ ok: true });
  expect(await server.api("POST /webhooks/{id}/test", { id })).toMatchObject({ ok: false, status: null });
  expect(web.asked("chat.lan:8065")).toHaveLength(1);
});

test("the secret is shown once, the audit log has no key, and a removed webhook hears no more", async () => {
  chat.status = 500;
  await book.start();
  await tryIt();
  const shown = await listed();
  await server.api("DELETE /webhooks/{id}", { id: chat.id });
  await server.trigger(Date.now() + DAY);
  expect(web.asked(CHAT_HOST)).toHaveLength(2);
  const audit = (await server.api("GET /audit", {})).items.filter(({ action }) => action.startsWith("webhook"));
  expect(audit.map(({ action }) => action)).toEqual(["webhook.remove", "webhook.test", "webhook.add"]);
  expect(JSON.stringify([shown, audit])).not.toContain(chat.secret.slice("whsec_".length));
  expect(JSON.stringify(audit)).not.toContain("chat-secret");
});

test("a restored webhook signs with the same secret", async () => {
  const file = await backUp(server);
  server = await startServer();
  await restore(server, file);
  await bookOn(server).start();
  expect(chat.heard).toMatchObject([{ type: "release.published" }]);
});
