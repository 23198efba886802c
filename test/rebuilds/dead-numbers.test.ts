import { beforeEach, expect, test } from "vitest";
import { FEED_URL, feedCsv, mockFeed, upTo } from "../support/feeds.ts";
import { startServer } from "../support/server.ts";
import { bookOn } from "./support.ts";

let book;
let feed;
beforeEach(async () => {
  book = bookOn(await startServer());
  feed = mockFeed(feedCsv(upTo(10), { Active: () => "yes" }));
});

test.each([
  ["overrides were turned on", { sourceUrl: FEED_URL }, () => book.set({ sourceOverrides: true })],
  ["its POP was given to a source", {}, () => book.addFeed("west").then(() => book.edit(1, { source: "west" }))],
])("a feed does not undo an unpublished `out of service` from before %s", async (_, settings, change) => {
  await book.start(settings);
  await book.edit(1, { inService: false });
  await change();
  expect(await book.rebuild()).toMatchObject({ outcome: "published", removed: 1 });
  expect((await book.pops())[0]).toMatchObject({ index: 1, inService: false });
});

test("a feed that lists a dead number again, for another town, is warned of", async () => {
  await book.addFeed("west");
  await book.rebuild();
  await book.edit(1, { inService: false });
  feed.body += "US,Suburb,212,555 1001,yes\r\n";
  const problems = [{ code: "still-offered", message: expect.stringContaining("POP 11") }];
  expect(await book.rebuild()).toMatchObject({ outcome: "published", problems });
});

test("a list that is imported again without a source warns that it puts a dead number back", async () => {
  await book.load(feed.body);
  await book.edit(1, { inService: false });
  const warnings = [{ code: "revives-number", message: expect.stringContaining("(POP 1)") }];
  expect(await book.load(feed.body)).toMatchObject({ changed: 1, warnings });
  await book.edit(1, { inService: false });
  expect(await book.load("Index,In service\r\n1,yes\r\n")).toMatchObject({ changed: 1, warnings: [] });
});
