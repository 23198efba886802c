import { beforeEach, describe, expect, test } from "vitest";
import { guard, MANUAL_LIMITS, unattendedLimits } from "../../src/releases/guard.ts";
import { bookOn } from "../rebuilds/support.ts";
import { bookFiles, popLines, publish, publishLines } from "../support/books.ts";
import { FEED_URL, feedCsv, mockFeed, upTo } from "../support/feeds.ts";
import { startServer } from "../support/server.ts";

const name = "acme";
const loss = (source, before, lost, removed = lost) => ({ source, before, lost: upTo(lost), removed });

test.each([
  ["a loss at the limit", { losses: [loss(null, 100, 20)] }, [], []],
  ["one more", { losses: [loss(null, 100, 21)] }, ["too-many-removed"], []],
  ["most numbers changed", { losses: [loss(null, 100, 90, 0)] }, ["too-many-removed"], []],
  ["most POPs removed", { losses: [loss(null, 100, 51)] }, ["too-many-removed"], ["too-many-removed"]],
  ["a small source's loss", { losses: [loss("big", 90, 0), loss("small", 10, 8)] }, ["too-many-removed"], []],
  ["no POP left", { popsAfter: 0, isAnyDialable: false }, ["empty"], ["empty"]],
  ["none that signs on", { isAnyDialable: false }, ["empty"], []],
  ["a lost column", { columns: { before: ["name", "inService"], after: ["name"] } }, ["column-lost"], ["column-lost"]],
  ["a new column", { columns: { before: ["name"], after: ["name", "inService"] } }, [], []],
])("the guard's reasons for %s, in a rebuild and in a publish", (_, facts, unattended, manual) => {
  const reasons = (limits) =>
    guard(
      { losses: [], revived: new Map(), popsBefore: 100, popsAfter: 50, isAnyDialable: true, ...facts },
      limits,
    ).map(({ reason }) => reason);
  expect([reasons(unattendedLimits({ maxRemovedPercent: 20 })), reasons(MANUAL_LIMITS)]).toEqual([unattended, manual]);
});

describe("on a server", () => {
  const LIST = feedCsv(upTo(10), { Index: (n) => n });
  let server;
  let book;
  beforeEach(async () => {
    server = await startServer();
    book = bookOn(server);
  });

  test.each([
    ["turns every number into 0", LIST.replace(/555-\d+/g, "0")],
    ["empties every area code", LIST.replaceAll(",212,", ",,")],
    ["moves every POP to Germany", LIST.replaceAll("US,", "DE,")],
  ])("a list that %s is held as a feed, and published by hand with a warning", async (_, list) => {
    await book.start({ sourceUrl: FEED_URL });
    mockFeed(list);
    expect(await book.rebuild()).toMatchObject({ outcome: "held", cause: "too-many-removed", changed: 10 });
    await server.api("POST /phonebooks/{name}/import", { name, query: { mode: "replace" }, upload: new Blob([list]) });
    const { version, warnings } = await book.publish();
    expect([version, warnings[0].message]).toEqual([
      2,
      "Callers would lose the numbers of 10 of 10 POPs, more than 20%.",
    ]);
  });

  test.each([
    ["renames every POP", LIST.replaceAll("Town", "City")],
    ["respells every number", LIST.replaceAll("555-", "555 ")],
  ])("a feed that %s costs nothing", async (_, list) => {
    await book.start({ sourceUrl: FEED_URL, maxRemovedPercent: 0 });
    mockFeed(list);
    expect(await book.rebuild()).toMatchObject({ outcome: "published", changed: 10 });
  });

  test("a number counts once for each POP that had it, and not while any still has it", async () => {
    const national = (count) =>
      LIST.replace(/212,555-\d+,(\d+)/g, (row, n) => (n <= count ? `800,555-0199,${n}` : row));
    await book.load(national(3));
    await book.publish();
    await book.set({ sourceUrl: FEED_URL });
    const feed = mockFeed(LIST);
    expect((await book.rebuild()).message).toContain("3 of 10 POPs");
    feed.body = national(1);
    await book.set({ maxRemovedPercent: 0 });
    expect(await book.rebuild()).toMatchObject({ outcome: "published", changed: 2 });
  });

  test("an adoption is warned of what callers lose", async () => {
    await publishLines(server, name, popLines(10));
    const upload = bookFiles(popLines(3));
    const { warnings } = await server.api("POST /phonebooks/{name}/adopt", { name, query: { version: 9 }, upload });
    expect(warnings).toContainEqual(
      expect.objectContaining({ message: "Callers would lose the numbers of 7 of 10 POPs, more than 20%." }),
    );
  });

  test("a number that cannot be right is named by what publishes it, and by every dry run", async () => {
    await book.load(LIST.replace("555-1004", "555-104"));
    const doubt = { warnings: [{ message: expect.stringMatching(/^POP 4 \(Town 4\): .*too short/) }] };
    expect(await publish(server, name, { dryRun: true })).toMatchObject(doubt);
    expect(await book.publish()).toMatchObject(doubt);
    await book.edit(1, { name: "Renamed" });
    expect(await book.publish()).toMatchObject({ version: 2, warnings: [] });
    expect(await publish(server, name, { dryRun: true })).toMatchObject({ unchanged: true, ...doubt });
    await book.edit(4, { accessNumber: "555-105" });
    expect(await book.rebuild()).toMatchObject({ outcome: "published", problems: doubt.warnings });
  });
});
