import { beforeEach, describe, expect, test } from "vitest";
import { workbookParts, zip } from "../formats/pop-list/support.ts";
import { FEED_URL, feedCsv, mockFeed, upTo } from "../support/feeds.ts";
import { startServer } from "../support/server.ts";
import { bookOn } from "./support.ts";

// Town 1 is dead in every list, and the wrecked ones add Town 11, which is dead too.
const isLive = (n) => n !== 1 && n !== 11;
const status = (n) => (isLive(n) ? "yes" : "no");
const csv = (last, cell, title = "Active") => feedCsv(upTo(last), { [title]: cell });
const json = (last, more) =>
  JSON.stringify(
    upTo(last).map((n) => ({
      country: 1,
      name: `Town ${n}`,
      areaCode: "212",
      accessNumber: `555-${1000 + n}`,
      ...more(n),
    })),
  );
const goodJson = json(10, (n) => ({ inService: isLive(n) }));

let book;
let feed;
beforeEach(async () => {
  book = bookOn(await startServer());
  feed = mockFeed();
});

async function rebuildFrom(list) {
  feed.body = list;
  return book.rebuild();
}

describe.each([
  ["a source", () => book.addFeed("west")],
  ["sourceUrl", () => book.set({ sourceUrl: FEED_URL })],
])("through %s", (_, addFeed) => {
  beforeEach(addFeed);

  test.each([
    ["Active is emptied", csv(10, status), csv(11, () => "")],
    ["Active becomes n/a", csv(10, status), csv(11, () => "n/a")],
    ["Sign on is emptied", csv(10, status, "Sign on"), csv(11, () => "", "Sign on")],
    ["JSON loses the key", goodJson, json(11, () => ({}))],
    ["JSON has null", goodJson, json(11, () => ({ inService: null }))],
    ["most JSON objects rename the key", goodJson, json(11, (n) => ({ [n === 2 ? "inService" : "z"]: isLive(n) }))],
  ])("a feed is held when %s, until that is accepted", async (_, good, wrecked) => {
    await rebuildFrom(good);
    const before = await book.content();
    const held = await rebuildFrom(wrecked);
    expect(held).toMatchObject({ outcome: "held", cause: "column-lost" });
    expect(await book.content()).toEqual(before);
    expect(await book.accept(held.id)).toMatchObject({ outcome: "published", cause: null });
    expect(await rebuildFrom(`${wrecked}\r\n`)).toMatchObject({ outcome: "unchanged", cause: null });
  });
});

test("nothing is held when a column of exceptions has none left", async () => {
  await book.addFeed("west");
  await rebuildFrom(csv(10, (n) => (n === 1 ? "no" : "")));
  expect(await rebuildFrom(csv(10, () => ""))).toMatchObject({ outcome: "published", cause: null, added: 1 });
});

test("one empty cell among cells that all say yes is a guess, and no lost column", async () => {
  await book.addFeed("west");
  await rebuildFrom(csv(10, status));
  const held = await rebuildFrom(csv(10, (n) => (n === 1 ? "" : "yes")));
  expect(held).toMatchObject({ outcome: "held", cause: "new-risk" });
});

test("a column that one small sheet loses holds the feed", async () => {
  const rowsOf = (text) =>
    text
      .trim()
      .split("\r\n")
      .map((line) => line.split(","));
  const sheets = (numbers, title) =>
    zip(workbookParts({ Main: rowsOf(csv(10, status)), Extra: rowsOf(feedCsv(numbers, { [title]: status })) }));
  await book.addFeed("west", { sheet: "all" });
  await rebuildFrom(sheets([12], "Active"));
  const held = await rebuildFrom(sheets([11, 12], "Zustand 2"));
  expect(held).toMatchObject({ cause: "column-lost", message: expect.stringContaining('in the sheet "Extra"') });
});

test("a phonebook file between two tables does not hide a lost column", async () => {
  await book.addFeed("west");
  await rebuildFrom(csv(10, status));
  const lines = upTo(10, 2).map((n) => `${n},1,0,Town ${n},212,555-${1000 + n},0,0,0,0,\r\n`);
  expect(await rebuildFrom(lines.join(""))).toMatchObject({ cause: null });
  expect(await rebuildFrom(feedCsv(upTo(11)))).toMatchObject({ outcome: "held", cause: "column-lost" });
});
