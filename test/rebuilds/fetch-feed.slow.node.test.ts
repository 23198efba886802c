// The production bundle's cron trigger, against a feed on loopback.
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { startBundle } from "../support/bundle.ts";
import { feedCsv, upTo } from "../support/feeds.ts";
import { startLoopback } from "../support/loopback.ts";
import { bookOn } from "./support.ts";

const LIST = feedCsv(upTo(11));
/** Whole lines, and too few missing for the limit on removals: only the transfer shows that this is cut short. */
const CUT = feedCsv(upTo(9));
const MIB = 1024 * 1024;
const sendList = (_, response) => response.end(LIST);
const redirectTo = (Location) => (_, response) => response.writeHead(302, { Location }).end();

let server;
let feed;
let book;
let books = 0;
beforeAll(async () => {
  feed = await startLoopback();
  server = await startBundle({ DIALBOOK_SOURCE_HOSTS: "127.0.0.1", DIALBOOK_SOURCE_TIMEOUT: "4" });
});
afterAll(() => Promise.all([server.stop(), feed.stop()]));
beforeEach(async () => {
  await book?.set({ schedule: null });
  feed.requests.length = 0;
  book = bookOn(server, `book-${++books}`);
  await book.start({ schedule: "0 3 * * *", sourceUrl: `${feed.url}/pops.csv?key=feed-secret` });
});

describe("a feed is published", () => {
  test.each([
    ["plain", sendList],
    ["compressed", (_, response) => response.setHeader("Content-Encoding", "gzip").end(gzipSync(LIST))],
    ["mislabelled", (_, response) => response.setHeader("Content-Type", "text/html; charset=utf-16").end(LIST)],
    ["redirected", (request, response) => (request.url === "/new" ? sendList : redirectTo("new"))(request, response)],
  ])("when it is %s", async (_, answer) => {
    feed.answer = answer;
    expect(await book.runWhenDue()).toMatchObject({ outcome: "published", version: 2, added: 1 });
    expect(await book.runWhenDue()).toMatchObject({ outcome: "unchanged", version: 2 });
    expect(feed.requests[0].url).toBe("/pops.csv?key=feed-secret");
  });

  test("with the URL's credentials, which follow no redirect to another origin", async () => {
    const mirror = await startLoopback(sendList);
    onTestFinished(() => mirror.stop());
    feed.answer = redirectTo(mirror.url);
    await book.set({ sourceUrl: feed.url.replace("//", "//carrier:p%40ss@") });
    expect(await book.runWhenDue()).toMatchObject({ outcome: "published" });
    expect(feed.requests[0].headers.authorization).toBe(`Basic ${btoa("carrier:p@ss")}`);
    expect(mirror.requests[0].headers.authorization).toBeUndefined();
  });
});

const sendThenHangUp = (headers) => (_, response) =>
  response.writeHead(200, headers).write(CUT, () => setTimeout(() => response.destroy(), 100));
const gzipped = (bytes) => (_, response) => response.setHeader("Content-Encoding", "gzip").end(bytes);

describe("a feed fails, changing nothing and showing no secret,", () => {
  test.each([
    ["hangs up", "source-unreachable", (request) => request.destroy()],
    ["answers 404", "source-unreachable", (_, response) => response.writeHead(404).end(LIST)],
    ["sends a part", "source-unreachable", (_, response) => response.writeHead(206).end(CUT)],
    ["redirects for ever", "source-unreachable", redirectTo("/again")],
    ["never answers", "source-slow", () => undefined],
    ["stalls", "source-slow", (_, response) => response.write(CUT)],
    [
      "announces too much",
      "source-too-large",
      (_, response) => response.setHeader("Content-Length", 17 * MIB).write("a"),
    ],
    ["unpacks to too much", "source-too-large", gzipped(gzipSync(Buffer.alloc(17 * MIB, "a")))],
    ["ends before its length", "source-cut-short", sendThenHangUp({ "Content-Length": LIST.length })],
    ["ends before its last chunk", "source-cut-short", sendThenHangUp({})],
    ["ends inside its compression", "source-cut-short", gzipped(gzipSync(CUT).subarray(0, -8))],
    ["is empty", "source-unreadable", (_, response) => response.end()],
    ["is a web page", "source-unreadable", (_, response) => response.end("<!doctype html><title>Sign in</title>")],
    ["is a region file", "source-unreadable", (_, response) => response.end("2\r\nNorth\r\nSouth\r\n")],
  ])("when it %s", async (_, cause, answer) => {
    const before = await book.content();
    feed.answer = answer;
    const rebuild = await book.runWhenDue();
    expect(rebuild).toMatchObject({ outcome: "failed", cause });
    expect(await book.content()).toEqual(before);
    await expect.poll(() => server.logs.join()).toContain(`"phonebook":"${book.name}","trigger":"schedule"`);
    expect(JSON.stringify([rebuild, server.logs])).not.toContain("feed-secret");
  });

  test("when it redirects to a host that is not listed, which is never asked", async () => {
    feed.answer = redirectTo(feed.url.replace("127.0.0.1", "localhost"));
    expect(await book.runWhenDue()).toMatchObject({ outcome: "failed", cause: "source-refused" });
    expect(feed.requests).toHaveLength(1);
  });

  test("when it has a line that hides the others, which is named", async () => {
    feed.answer = (_, response) => response.end(LIST.replace("US,Town 4", 'US,"Town 4'));
    expect(await book.runWhenDue()).toMatchObject({
      cause: "source-unreadable",
      problems: [{ line: 5 }],
    });
  });
});
