import { env } from "cloudflare:workers";
import { beforeEach, describe, expect, test } from "vitest";
import { withRemedy } from "../../src/api/remedies.ts";
import { backUp, restore } from "../backup/support.ts";
import { FEED_URL, feedCsv, mockFeed, upTo } from "../support/feeds.ts";
import { startServer } from "../support/server.ts";
import { bookOn } from "./support.ts";

let server;
let book;
let feed;
const remarked = (last, remarks) => feedCsv(upTo(last), { Notes: (n) => remarks[n] ?? "" });
const DEAD = { 1: "disconnected" };
const reportOf = ({ id }) => server.api("GET /phonebooks/{name}/rebuilds/{run}", { name: "acme", run: id });

beforeEach(async () => {
  server = await startServer();
  book = bookOn(server);
  await book.set({});
  feed = mockFeed(remarked(10, DEAD));
});

describe.each([
  ["a source's feed", () => book.addFeed("west"), "sources/{source}"],
  ["the book's own feed", () => book.set({ sourceUrl: FEED_URL }), "own-source"],
])("%s", (_, addFeed, path) => {
  beforeEach(() => addFeed());

  test("is held by a risk on its first fetch, and again until that is accepted", async () => {
    expect(await book.rebuild()).toMatchObject({ outcome: "held", cause: "new-risk" });
    const held = await book.rebuild();
    expect(await book.pops()).toEqual([]);
    expect(await book.accept(held.id)).toMatchObject({ outcome: "published" });
    feed.body = remarked(11, DEAD);
    expect(await book.rebuild()).toMatchObject({ outcome: "published", cause: null, added: 1 });
  });

  test("is held when an accepted remark turns up on another number", async () => {
    await book.accept((await book.rebuild()).id);
    feed.body = remarked(10, { ...DEAD, 2: DEAD[1] });
    expect(await book.rebuild()).toMatchObject({ outcome: "held", cause: "new-risk" });
  });

  test("is not accepted with a risk that the person did not see", async () => {
    const held = await book.rebuild();
    feed.body = remarked(10, { ...DEAD, 2: "ISDN only" });
    expect(await book.accept(held.id)).toMatchObject({ outcome: "held" });
  });

  test("goes ahead once its source has taken the remedy", async () => {
    const { holds, feeds } = await reportOf(await book.rebuild());
    const body = { reading: withRemedy(feeds[0].reading, holds[0].warnings[0].remedies[0]) };
    await server.api(`PATCH /phonebooks/{name}/${path}`, { name: "acme", source: "west", body });
    expect(await book.rebuild()).toMatchObject({ outcome: "published", cause: null });
    expect(await book.towns()).toEqual(upTo(10, 2));
  });

  test("is not held by a doubtful number", async () => {
    feed.body = `${feedCsv(upTo(10))}US,Town 11,212,555-10\r\n`;
    expect(await book.rebuild()).toMatchObject({ outcome: "published", cause: null });
  });

  test("from before lists had risks is read again, and what is found then holds nothing", async () => {
    await book.accept((await book.rebuild()).id);
    await env.DB.prepare("update sources set known_risks = null").run();
    expect(await book.rebuild()).toMatchObject({ outcome: "unchanged", cause: null });
    feed.body = remarked(11, DEAD);
    expect(await book.rebuild()).toMatchObject({ outcome: "published", cause: null });
    feed.body = remarked(11, { ...DEAD, 2: "ISDN only" });
    expect(await book.rebuild()).toMatchObject({ cause: "new-risk" });
  });
});

test("a restored backup knows the accepted risks, the remedies and the headers", async () => {
  const body = { name: "west", feedUrl: FEED_URL, headers: ["X-Api-Key: 4711"], reading: { skipRows: ["Town 3"] } };
  await server.api("POST /phonebooks/{name}/sources", { name: "acme", body });
  await book.accept((await book.rebuild()).id);
  const file = await backUp(server);
  const restored = await startServer();
  await restore(restored, file);
  feed.body = remarked(11, DEAD);
  expect(await bookOn(restored).rebuild()).toMatchObject({ outcome: "published", cause: null, added: 1 });
  expect(feed.requests.at(-1).headers.get("X-Api-Key")).toBe("4711");
  feed.body = remarked(11, { ...DEAD, 2: "ISDN only" });
  expect(await bookOn(restored).rebuild()).toMatchObject({ cause: "new-risk" });
});

test("a row that is skipped holds no feed", async () => {
  await book.addFeed("west", { skipInvalid: true });
  feed.body = `${feedCsv(upTo(10))}Atlantis,Town 11,212,555-1011\r\n`;
  expect(await book.rebuild()).toMatchObject({ outcome: "published", cause: null });
});

describe("an import by hand", () => {
  const rule = { set: ["inService=no if disconnected"] };

  test("goes ahead with its risks first, and is refused if it is strict", async () => {
    await expect(book.load(feed.body, { strict: true })).rejects.toMatchObject({ status: 422, code: "has-risks" });
    expect(await book.pops()).toEqual([]);
    const report = await book.load(feed.body);
    expect(report).toMatchObject({ added: 10, unread: [{ kind: "column", name: "Notes" }] });
    expect(report.warnings[0]).toMatchObject({ code: "unread-dead", remedies: [{ options: rule }] });
  });

  describe.each([{ source: "west" }, {}])("for %j", (whose) => {
    test("remembers a remedy", async () => {
      await book.load(feed.body, { ...whose, ...rule });
      expect(await book.load(remarked(11, DEAD), { ...whose, strict: true })).toMatchObject({ reading: rule });
    });

    test("forgets it with once", async () => {
      await book.load(feed.body, { ...whose, ...rule, once: true });
      expect((await book.load(feed.body, whose)).reading).toEqual({});
    });
  });

  test("without a source does not read a list with other titles as it read the last", async () => {
    await book.load(feed.body, { set: ["surcharge=yes"] });
    expect((await book.load(feedCsv([11]))).reading).toEqual({});
  });
});
