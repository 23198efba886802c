import { describe, expect, test } from "vitest";
import { addContact } from "../backup/support.ts";
import { feedCsv, upTo } from "../support/feeds.ts";
import { refusalOf } from "../support/server.ts";
import { numberOf, travelTo, useFedBook, without } from "./support.ts";

const world = useFedBook();
const { night } = world;
const name = "acme";
const historyOf = (query) => world.server.api("GET /phonebooks/{name}/history", { name, query });
const carriers = async () => (await world.book.changes()).map(({ action, carriedBy }) => [action, carriedBy]).reverse();

describe("the draft's changes", () => {
  test("a publish carries all that waits, even when callers get nothing new", async () => {
    await world.book.edit(1, { validUntil: "2999-01-01" });
    expect(await carriers()).toEqual([
      ["draft.feed", 1],
      ["pop.edit", null],
    ]);
    expect((await world.book.publish()).unchanged).toBe(true);
    expect(await carriers()).toEqual([
      ["draft.feed", 1],
      ["pop.edit", 1],
    ]);
  });

  test("an acceptance carries only its own", async () => {
    await world.book.edit(1, { name: "Town 1 by hand" });
    await world.book.accept((await night(feedCsv(upTo(5)))).id);
    expect(await carriers()).toEqual([
      ["draft.feed", 1],
      ["pop.edit", null],
      ["draft.feed", 2],
    ]);
    await world.book.reset();
    expect((await world.book.pops()).map((pop) => pop.name)).toEqual(upTo(5).map((town) => `Town ${town}`));
  });

  test("a night without changes records none", async () => {
    await night(`${feedCsv(upTo(10))}\r\n`);
    expect(await carriers()).toHaveLength(1);
  });
});

describe("a number's history", () => {
  test("follows it through a correction, a gap, another source and a block", async () => {
    const desk = await world.tokenOf("editor");
    await desk("PATCH /phonebooks/{name}/pops/{index}", { name, index: 1, body: { accessNumber: "555-0177" } });
    await night(feedCsv(without(1)));
    await night(feedCsv(upTo(10)));
    await world.book.load(feedCsv([1]), { source: "east" });
    await world.block(numberOf(1), { note: "A private home" });
    const history = await historyOf({ number: "1 (212) 555.1001" });
    expect(history).toMatchObject({ isServed: false, isBlocked: true });
    expect(history.events.filter(({ type }) => type !== "release")).toMatchObject([
      { kind: "added", action: "draft.feed", source: "west", carriedBy: 1 },
      { kind: "changed", actor: "editor", fields: [{ from: "555-1001", to: "555-0177" }], carriedBy: 2 },
      { kind: "unlisted", carriedBy: 2 },
      { kind: "relisted", carriedBy: 3 },
      { kind: "added", source: "east", carriedBy: null },
      { type: "block", note: "A private home" },
    ]);
    expect(history.events.filter(({ type }) => type === "release")).toMatchObject([
      { version: 1, isServed: true },
      { version: 2, isServed: false },
    ]);
  });

  test("is the same by POP, and empty for a number that the book never had", async () => {
    expect(await historyOf({ pop: 2 })).toEqual(await historyOf({ number: numberOf(2) }));
    expect((await historyOf({ number: "+1 213 555 1002" })).events).toEqual([]);
    expect((await refusalOf(historyOf({}))).status).toBe(422);
  });
});

describe("reset", () => {
  const wholeDraft = async () => ({
    pops: [...(await world.book.pops()), ...(await world.book.pops({ unlisted: true }))].map(
      ({ revision, ...pop }) => pop,
    ),
    regions: (await world.server.api("GET /phonebooks/{name}/regions", { name })).items,
  });

  test("undoes overrides, deletions, dates, region names and edits that callers cannot see", async () => {
    const { book, server } = world;
    await book.edit(1, { inService: false });
    await book.edit(2, { accessNumber: "555-0177" });
    await night(feedCsv(upTo(10), { Region: () => "Zürich" }));
    const before = await wholeDraft();
    await book.edit(1, { name: "Unseen" });
    await book.remove(2);
    await book.remove(3);
    await book.edit(4, { validUntil: "2999-01-01", maxSpeed: 9600 });
    await server.api("PATCH /phonebooks/{name}/regions/{region}", { name, region: "Zürich", body: { name: "Bern" } });
    await book.load(feedCsv([11]));
    await book.reset();
    expect(await wholeDraft()).toEqual(before);
    expect((await book.read()).hasUnpublishedChanges).toBe(false);
    expect((await book.rebuild()).outcome).toBe("unchanged");
  });

  test("goes back to the restored version after a rollback, and to any version that is named", async () => {
    const { book } = world;
    const first = await wholeDraft();
    await book.edit(1, { inService: false });
    await book.publish();
    const second = await wholeDraft();
    await book.edit(1, { inService: true });
    await book.publish();
    await book.rollBack(2);
    await book.reset();
    expect(await wholeDraft()).toEqual(second);
    expect((await book.reset({ version: 1 })).warnings).toMatchObject([{ code: "revives-number" }]);
    expect(await wholeDraft()).toEqual(first);
  });

  test("keeps links to contacts, and names the new POPs that stay because they are not live", async () => {
    const { book, server } = world;
    const { id } = await addContact(server, "Night desk");
    await book.edit(1, { contactId: id, name: "By hand" });
    await book.load(feedCsv([11], { "Valid from": () => "2999-01-01" }));
    expect((await book.reset()).warnings).toMatchObject([
      { code: "pops-kept", message: expect.stringContaining("POP 11") },
    ]);
    expect(await world.pop(1)).toMatchObject({ name: "Town 1", contactId: id });
    expect((await world.pop(11)).notLive).toBe("not-yet-valid");
  });
});

describe("valid dates", () => {
  const notes = async () => (await world.server.api("GET /status", {})).findings.map(({ kind }) => kind);

  test("the diff of a day shows what callers will get then", async () => {
    await world.book.edit(1, { validUntil: "2999-01-31" });
    await world.book.publish();
    expect((await world.book.diff({ on: "2999-01-31" })).items).toEqual([]);
    expect((await world.book.diff({ on: "2999-02-01" })).items).toMatchObject([{ index: 1, kind: "removed" }]);
  });

  test("without a schedule, status notes one that is coming, and one that has passed until it is published", async () => {
    await world.book.edit(1, { validUntil: "2999-01-31" });
    await world.book.publish();
    expect(await notes()).toContain("date-coming");
    travelTo("2999-02-01T00:00Z");
    expect(await notes()).toContain("date-passed");
    expect((await world.pop(1)).notLive).toBe("expired");
    await world.book.publish();
    expect(await notes()).toEqual(["no-schedule"]);
  });
});
