import { beforeEach, describe, expect, test } from "vitest";
import { lines } from "../formats/pop-list/support.ts";
import { feedCsv, mockFeed, upTo } from "../support/feeds.ts";
import { startServer } from "../support/server.ts";
import { bookOn } from "./support.ts";

let server;
let book;
const WEST = { source: "west", mode: "replace" };
const notice = (...rows) => lines("Action,Country,Name,Phone,Effective", ...rows);
const row = (action, n, day = "") => `${action},US,Town ${n},212-555-${1000 + n},${day}`;
const risksOf = ({ warnings }) => warnings.filter(({ level }) => level === "risk");

beforeEach(async () => {
  server = await startServer();
  book = bookOn(server);
  await book.load(feedCsv(upTo(10)), WEST);
  await book.publish();
});

describe("a notice", () => {
  test("adds and removes what it names, also where a list would replace", async () => {
    expect(risksOf(await book.load(notice(row("Add", 11), row("Delete", 1)), WEST))).toEqual([]);
    await book.publish();
    expect(await book.towns()).toEqual(upTo(11, 2));
  });

  test("ends a number on the day before its date, and opens one on its date", async () => {
    await book.load(notice(row("Delete", 1, "2090-03-01"), row("Add", 11, "2090-03-01")), WEST);
    const pops = await book.pops();
    expect([pops[0], pops[10]]).toMatchObject([
      { validUntil: "2090-02-28", inService: true },
      { validFrom: "2090-03-01" },
    ]);
  });

  test("is read whatever the spelling of its words, and refused for one that is unknown", async () => {
    expect(await book.load(notice(row("Ａｄｄ.", 11), row("DELETE", 1)), WEST)).toMatchObject({ added: 1, removed: 1 });
    const unknown = book.load(notice(row("Ponder", 12), row("Delete", 2)), WEST);
    await expect(unknown).rejects.toMatchObject({ problems: [{ line: 2, field: "action" }] });
  });

  test("gives a POP a new number", async () => {
    await book.load(lines("Country,Name,Old number,New number", "US,Town 1,212-555-1001,212-555-2001"), WEST);
    const numbers = (await book.pops()).filter(({ inService }) => inService).map(({ accessNumber }) => accessNumber);
    expect(numbers.toSorted()).toEqual([...upTo(10, 2).map((n) => `555-${1000 + n}`), "555-2001"]);
  });

  test("says so if callers have no number until a new one opens", async () => {
    const report = await book.load(
      lines("Country,Name,Old number,New number,Cutover", "US,Town 20,212-555-1020,212-555-2020,2090-03-01"),
      WEST,
    );
    expect(risksOf(report)).toMatchObject([{ code: "unread-number" }]);
  });

  test("does not end another source's POP, and says so", async () => {
    const report = await book.load(notice(row("Delete", 1)), { source: "east" });
    expect(report.removed).toBe(0);
    expect(risksOf(report)).toMatchObject([{ code: "still-offered" }]);
  });

  test("does not bring back a number that a person took out of service", async () => {
    await book.edit((await book.pops())[0].index, { inService: false });
    await book.load(notice(row("Delete", 1)), WEST);
    await book.load(notice(row("Add", 1)), WEST);
    await book.publish();
    expect(await book.towns()).toEqual(upTo(10, 2));
  });

  test.each([
    ["a date in its title", `Changes effective 1 March 2090\r\n${notice(row("Delete", 1))}`, "value-guessed"],
    ["a date that is still to be announced", notice(row("Delete", 1, "TBA")), "value-guessed"],
    ["a change on a later day", notice(row("Change", 1, "2090-03-01")), "value-guessed"],
    ["a pause", notice(row("Delete", 1, "2090-01-01"), row("Add", 1, "2090-06-01")), "contradiction"],
    ["a row without an action", notice(row("Add", 11), row("Delete", 1), row("", 2)), "value-guessed"],
    ["an action for each group", notice(row("Delete", 1), row("", 2), row("Add", 11), row("", 12)), "unread-notice"],
    ["only a title to show it", `The following numbers are being added\r\n${feedCsv([11])}`, "unread-notice"],
  ])("with %s is a risk", async (_, list, code) => {
    expect(risksOf(await book.load(list, WEST))).toContainEqual(expect.objectContaining({ code }));
  });

  test.each([
    ["its title", `Changes effective 1 March 2090\r\n${notice(row("Delete", 1), row("Add", 11))}`],
    [
      "its headings",
      lines(
        "Country,Name,Phone",
        "Deletions effective 1 March 2090",
        "US,Town 1,212-555-1001",
        "Additions effective 1 March 2090",
        "US,Town 11,212-555-1011",
      ),
    ],
  ])("takes its day from %s by the first remedy", async (_, list) => {
    const [{ remedies }] = risksOf(await book.load(list, { ...WEST, dryRun: true }));
    await book.load(list, { ...WEST, ...remedies[0].options, strict: true });
    const pops = await book.pops();
    expect([pops[0], pops[10]]).toMatchObject([{ validUntil: "2090-02-28" }, { validFrom: "2090-03-01" }]);
    // The source remembers the remedy, which must say nothing of its next whole list.
    expect(await book.load(feedCsv(upTo(9)), WEST)).toMatchObject({ changed: 0, removed: 1 });
  });

  test("is ordered by its dates, and not by its lines", async () => {
    await book.load(notice(row("Add", 1, "2020-11-01"), row("Delete", 1, "2020-01-01")), WEST);
    await book.rebuild();
    expect(await book.towns()).toEqual(upTo(10));
  });

  test("never gives an ended number more time", async () => {
    await book.load(feedCsv(upTo(10), { "Valid until": (n) => (n === 1 ? "2020-01-01" : "") }), WEST);
    await book.load(notice(row("Delete", 1, "2090-03-01")), WEST);
    expect((await book.pops())[0].validUntil).toBe("2020-01-01");
  });

  test("carries a person's edits to the new number", async () => {
    await book.edit((await book.pops())[0].index, { surcharge: true });
    await book.load(lines("Country,Name,Old number,New number", "US,Town 1,212-555-1001,212-555-2001"), WEST);
    expect((await book.pops()).at(-1)).toMatchObject({
      index: 11,
      accessNumber: "555-2001",
      surcharge: true,
      overrides: [{ field: "surcharge" }],
    });
  });

  test("keeps what it has announced through a whole list without dates", async () => {
    await book.load(notice(row("Delete", 1, "2090-03-01"), row("Add", 11, "2090-03-01")), WEST);
    expect(await book.load(feedCsv(upTo(10)), WEST)).toMatchObject({ added: 0, changed: 0, removed: 0 });
  });

  test("with two numbers in a cell is not fixed into two POPs", async () => {
    const list = notice("Renumber,US,Town 1,212-555-1001 -> 212-555-2001,");
    await expect(book.load(list, { ...WEST, fix: true })).rejects.toMatchObject({
      problems: [{ field: "accessNumber" }],
    });
  });

  test("holds its feed if it gives a new number without naming the old one", async () => {
    const body = { feedUrl: "https://west.example.com/pops" };
    await server.api("PATCH /phonebooks/{name}/sources/{source}", { name: "acme", source: "west", body });
    mockFeed(notice("Renumber,US,Town 1,212-555-2001,"));
    const held = await book.rebuild();
    expect(held).toMatchObject({ outcome: "held", cause: "new-risk" });
    expect(await book.accept(held.id)).toMatchObject({ outcome: "published" });
  });

  test("is undone by a reset", async () => {
    const before = await book.pops();
    await book.load(notice(row("Add", 11), row("Delete", 1), row("Delete", 2, "2090-03-01")), WEST);
    await book.reset();
    expect(await book.pops()).toMatchObject(before.map(({ revision, ...pop }) => pop));
  });

  test("from a feed is applied once, and the next whole list loses no column by it", async () => {
    const body = { feedUrl: "https://west.example.com/pops" };
    await server.api("PATCH /phonebooks/{name}/sources/{source}", { name: "acme", source: "west", body });
    const feed = mockFeed(feedCsv(upTo(10)));
    await book.rebuild();
    feed.body = notice(row("Add", 11), row("Delete", 1));
    expect(await book.rebuild()).toMatchObject({ outcome: "published", added: 1, removed: 1 });
    feed.body += "\r\n";
    expect(await book.rebuild()).toMatchObject({ outcome: "unchanged", cause: null });
    feed.body = feedCsv(upTo(12, 2));
    expect(await book.rebuild()).toMatchObject({ outcome: "published", cause: null, added: 1 });
  });
});

test.each(["Rate", "Surcharge"])("a date beside an amount under %s takes no number from callers", async (title) => {
  await book.load(feedCsv(upTo(10), { [title]: () => "0.02", "Effective date": () => "2090-03-01" }), WEST);
  await book.rebuild();
  expect(await book.towns()).toEqual(upTo(10));
});
