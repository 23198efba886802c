import { beforeEach, describe, expect, test } from "vitest";
import { FEED_URL, feedCsv, mockSites, upTo } from "../support/feeds.ts";
import { startServer } from "../support/server.ts";
import { bookOn, DAY, HOUR, hostOf, MINUTE } from "./support.ts";

const [WEST, EAST] = ["west", "east"].map(hostOf);
const OWN = new URL(FEED_URL).host;
let server;
let book;
let web;
let sites;
beforeEach(async () => {
  server = await startServer();
  book = bookOn(server);
  sites = { [WEST]: feedCsv(upTo(10)), [EAST]: feedCsv(upTo(200, 101)) };
  web = mockSites(sites);
  await book.addFeed("west");
});

const outcomes = ({ feeds }) => Object.fromEntries(feeds.map(({ source, outcome }) => [source, outcome]));

describe("several feeds", () => {
  beforeEach(() => book.addFeed("east"));

  test("make one release, with `sourceUrl` as the feed of the POPs that have no source", async () => {
    sites[OWN] = feedCsv([1, 500]);
    await book.set({ sourceUrl: FEED_URL });
    const first = await book.rebuild();
    expect(first).toMatchObject({ outcome: "published", cause: null, version: 1, added: 112 });
    expect(outcomes(first)).toEqual({ null: "applied", east: "applied", west: "applied" });
    sites[WEST] = feedCsv(upTo(10, 2));
    expect(outcomes(await book.rebuild())).toEqual({ null: "unchanged", east: "unchanged", west: "applied" });
    expect(await book.towns()).toEqual([...upTo(10), ...upTo(200, 101), 500]);
  });

  test.each([
    ["is down", 503, "failed", "source-unreachable"],
    ["sends a sign-in page", "<!doctype html><title>Sign in</title>", "failed", "source-unreadable"],
    ["loses eight POPs of ten in a large book", feedCsv([1, 2]), "held", "too-many-removed"],
  ])("one that %s keeps its POPs, and the other goes ahead", async (_, answer, outcome, cause) => {
    await book.rebuild();
    Object.assign(sites, { [WEST]: answer, [EAST]: feedCsv(upTo(201, 101)) });
    const rebuild = await book.rebuild();
    expect(rebuild).toMatchObject({ outcome: "published", cause, version: 2, added: 1, removed: 0 });
    expect(outcomes(rebuild)).toEqual({ east: "applied", west: outcome });
    expect(await book.towns()).toEqual([...upTo(10), ...upTo(201, 101)]);
    expect(await book.rebuild()).toMatchObject({ outcome, cause, version: 2 });
  });

  test("a number is not lost while another carrier lists it, unless both drop it", async () => {
    sites[EAST] = feedCsv([...upTo(5), ...upTo(200, 101)]);
    await book.rebuild();
    Object.assign(sites, { [WEST]: feedCsv(upTo(10, 6)), [EAST]: feedCsv(upTo(200, 101)) });
    expect(outcomes(await book.rebuild())).toEqual({ east: "applied", west: "held" });
    expect(await book.towns()).toEqual([...upTo(10), ...upTo(200, 101)]);
  });

  test("running out of the plan's fetches is not blamed on the carrier", async () => {
    sites[WEST] = () => Promise.reject(new Error("Too many subrequests by single Worker invocation."));
    expect((await book.rebuild()).message).toContain("50 fetches on Cloudflare's Free plan");
  });
});

describe("a column", () => {
  const withHeader = (header) => feedCsv(upTo(10), { [header]: (n) => (n === 1 ? "no" : "yes") });
  beforeEach(async () => {
    sites[WEST] = withHeader("Active");
    await book.rebuild();
  });

  test.each([
    ["is gone", feedCsv(upTo(10))],
    ["is no longer recognised", withHeader("Zustand 2")],
  ])("that %s holds the feed until that is accepted", async (_, list) => {
    sites[WEST] = list;
    await book.rebuild();
    const held = await book.rebuild();
    expect(held).toMatchObject({
      outcome: "held",
      cause: "column-lost",
      message: expect.stringContaining("inService"),
    });
    expect(await book.towns()).toEqual(upTo(10, 2));
    expect(await book.accept(held.id)).toMatchObject({ cause: null });
    sites[WEST] += "US,Town 11,212,555-1011\r\n";
    expect(await book.rebuild()).toMatchObject({ outcome: "published", cause: null });
  });

  test("under another name that is known, or that the source is told of, holds nothing", async () => {
    sites[WEST] = withHeader("In service");
    expect(await book.rebuild()).toMatchObject({ outcome: "unchanged" });
    sites[WEST] = withHeader("Zustand 2");
    const body = { reading: { column: ["inService=Zustand 2"] } };
    await server.api("PATCH /phonebooks/{name}/sources/{source}", { name: "acme", source: "west", body });
    expect(await book.rebuild()).toMatchObject({ outcome: "unchanged" });
  });
});

describe("cookies", () => {
  const redirect = (to, ...cookies) =>
    new Response(null, { status: 302, headers: [["Location", to], ...cookies.map((each) => ["Set-Cookie", each])] });
  const cookiesAt = (host) => web.asked(host).map(({ headers }) => headers.get("Cookie"));

  test("follow a share link's redirects, and last for one fetch", async () => {
    sites[WEST] = ({ url, headers }) => {
      if (url.endsWith("/pops")) return redirect("/files/1", "pass=1; Secure", "other=2; Path=/admin");
      return headers.get("Cookie") ? new Response(feedCsv([1])) : new Response(null, { status: 403 });
    };
    expect(await book.rebuild()).toMatchObject({ outcome: "published" });
    await book.rebuild();
    expect(cookiesAt(WEST)).toEqual([null, "pass=1", null, "pass=1"]);
  });

  test("reach the site's other hosts if they say so, and never another site", async () => {
    const cookies = ["host=1", "site=2; Domain=example.com", "suffix=3; Domain=com", "foreign=4; Domain=example.org"];
    sites[WEST] = () => redirect(`https://${EAST}/`, ...cookies);
    sites[EAST] = () => redirect("https://files.example.org/");
    sites["files.example.org"] = feedCsv([1]);
    await book.rebuild();
    expect([cookiesAt(EAST), cookiesAt("files.example.org")]).toEqual([["site=2"], [null]]);
  });
});

describe.each([
  ["ETag", "If-None-Match", ['"a"', '"b"']],
  ["Last-Modified", "If-Modified-Since", ["Mon, 01 Jun 2026 00:00:00 GMT", "Tue, 02 Jun 2026 00:00:00 GMT"]],
])("%s", (header, condition, [first, second]) => {
  let statuses;
  const offer = (mark, towns) => {
    sites[WEST] = ({ headers }) => {
      const status = headers.get(condition) === mark ? 304 : 200;
      statuses.push(status);
      return new Response(status === 200 ? feedCsv(towns) : null, { status, headers: { [header]: mark } });
    };
  };
  beforeEach(async () => {
    statuses = [];
    offer(first, upTo(10));
    await book.rebuild();
  });

  test("skips a list that has not changed, but never one that is held", async () => {
    expect(await book.rebuild()).toMatchObject({ outcome: "unchanged" });
    offer(second, [1]);
    expect([await book.rebuild(), await book.rebuild()]).toMatchObject([{ outcome: "held" }, { outcome: "held" }]);
    expect(statuses).toEqual([200, 304, 200, 200]);
  });

  test("does not skip it once the draft has changed", async () => {
    await server.api("DELETE /phonebooks/{name}/pops/{index}", { name: "acme", index: 1 });
    await book.publish();
    expect(await book.rebuild()).toMatchObject({ outcome: "published", added: 1 });
  });
});

test("valid dates take effect while a list stays the same", async () => {
  sites[WEST] = feedCsv(upTo(10), { "Valid until": (n) => (n === 1 ? "2090-04-30" : "") });
  await book.set({ schedule: "@daily" });
  for (const day of ["04-29", "04-30", "05-01"]) await server.trigger(`2090-${day}T00:00Z`);
  expect(await book.history()).toMatchObject([{ removed: 1 }, { outcome: "unchanged" }, { added: 10 }]);
});

test("a row that only a newer check refuses is skipped and reported for `sourceUrl`, and keeps its POP", async () => {
  const plain = bookOn(server, "plain");
  await plain.start({ sourceUrl: FEED_URL });
  sites[OWN] = sites[WEST] = feedCsv(upTo(11)).replace("555-1004", "555-1004 555-1044");
  const problems = [{ line: 5, field: "accessNumber" }, { message: expect.stringContaining("not removed") }];
  const reported = { feeds: [{ skipped: 1 }], problems };
  expect(await plain.rebuild()).toMatchObject({ outcome: "published", cause: null, added: 1, removed: 0, ...reported });
  expect(await plain.rebuild()).toMatchObject({ outcome: "unchanged", ...reported });
  expect(await book.rebuild()).toMatchObject({ outcome: "failed", cause: "source-unreadable" });
});

describe("a weekly rebuild", () => {
  let due;
  const dueIn = async () => Date.parse((await book.read()).nextRebuildAt) - due;
  const failOnce = (isIt) => {
    server.hooks.before = (call) => {
      if (!isIt(call)) return;
      server.hooks.before = undefined;
      throw new Error(
        call.to === "db"
          ? "D1_ERROR: Network connection lost."
          : "put: We encountered an internal error. Please try again. (10001)",
      );
    };
  };
  beforeEach(async () => {
    due = Date.parse((await book.set({ schedule: "@weekly" })).nextRebuildAt);
  });

  test.each([
    ["the database", ({ what }) => what.includes('into "releases"')],
    ["the store", ({ what }) => what === "put"],
  ])("goes through one passing error of %s", async (_, isIt) => {
    failOnce(isIt);
    expect(await book.runWhenDue()).toMatchObject({ outcome: "published" });
    expect([server.hooks.before, await dueIn()]).toEqual([undefined, 7 * DAY]);
  });

  test.each([
    ["the database", ({ what }) => what.includes('into "releases"')],
    ["the store", ({ to }) => to === "store"],
  ])("runs again ten minutes after an outage of %s", async (_, isIt) => {
    server.hooks.before = (call) => isIt(call) && Promise.reject(new Error("down"));
    expect([await book.runWhenDue(), await dueIn()]).toMatchObject([{ outcome: "failed" }, 10 * MINUTE]);
    server.hooks.before = undefined;
    expect([await book.runWhenDue(), await dueIn()]).toMatchObject([{ outcome: "published" }, 7 * DAY]);
  });

  test.each([
    [503, [10 * MINUTE, 70 * MINUTE, 7 * HOUR + 10 * MINUTE, 7 * DAY, 7 * DAY + 10 * MINUTE]],
    [404, [7 * DAY]],
  ])("whose carrier answers %i is next due after %j ms", async (status, times) => {
    sites[WEST] = status;
    for (const time of times) {
      await book.runWhenDue();
      expect(await dueIn()).toBe(time);
    }
  });
});
