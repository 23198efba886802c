import { expect, test } from "vitest";
import { hostOf } from "../rebuilds/support.ts";
import { bookFiles, update } from "../support/books.ts";
import { feedCsv, upTo } from "../support/feeds.ts";
import { refusalOf } from "../support/server.ts";
import { numberOf, useFedBook, without } from "./support.ts";

const world = useFedBook();
const name = "acme";
const REVIVAL = { code: "revives-number", level: "risk", message: expect.stringContaining("555-1001") };

async function withdraw(fields = { inService: false }) {
  await world.book.edit(1, fields);
  await world.book.publish();
}

test.each([{ inService: false }, { accessNumber: "555-0177" }])(
  "after %j, another carrier's feed with the number is held until a person accepts it",
  async (fields) => {
    await withdraw(fields);
    await world.book.addFeed("east");
    const held = await world.night(feedCsv([1, 21]), "east");
    expect(held).toMatchObject({ cause: "revives-number", holds: [{ kind: "feed", source: "east" }] });
    expect(await world.book.accept(held.id)).toMatchObject({ outcome: "published", added: 2 });
    await world.book.set({ maxRemovedPercent: 100 });
    await world.night(feedCsv([21]), "east");
    expect(await world.night(feedCsv([1, 21]), "east")).toMatchObject({ cause: null, added: 1 });
  },
);

test("blocking the number lets the rest of the held list through", async () => {
  await withdraw();
  await world.book.addFeed("east");
  await world.night(feedCsv([1, 21]), "east");
  await world.block(numberOf(1));
  expect(await world.book.rebuild()).toMatchObject({ cause: null, added: 1 });
});

const RELEASES = {
  publish: async (query) => {
    await world.book.load(feedCsv([1]), { source: "east" });
    return world.server.api("POST /phonebooks/{name}/releases", { name, query });
  },
  rollback: (query) =>
    world.server.api("POST /phonebooks/{name}/releases/{version}/rollback", { name, version: 1, query }),
  promotion: (query) => world.server.api("POST /phonebooks/{name}/promote", { name, query, body: { from: "pilot" } }),
  adoption: async (query) => {
    const upload = bookFiles((await update(world.server, "pilot")).lines);
    return world.server.api("POST /phonebooks/{name}/adopt", { name, query: { ...query, version: 57 }, upload });
  },
};

test.each(Object.keys(RELEASES))("a %s goes ahead, and names the number first, as its dry run does", async (kind) => {
  await world.otherBook("pilot");
  await withdraw();
  expect((await RELEASES[kind]({ dryRun: true })).warnings[0]).toMatchObject(REVIVAL);
  expect(await world.book.towns()).toEqual(without(1));
  expect((await RELEASES[kind]({})).warnings[0]).toMatchObject(REVIVAL);
  expect(await world.book.towns()).toEqual(upTo(10));
});

test("a number that a person has put back is no revival", async () => {
  await withdraw();
  await world.book.edit(1, { inService: true });
  expect(await world.book.publish()).toMatchObject({ added: 1, warnings: [] });
});

test("a rollback that takes most numbers goes ahead with a risk", async () => {
  await world.night(feedCsv(upTo(100)));
  expect(await world.book.rollBack(1)).toMatchObject({
    removed: 90,
    warnings: [{ code: "too-many-removed", level: "risk" }],
  });
});

test("every way of taking a POP out of service says that its twin still offers the number", async () => {
  const { book, server } = world;
  await book.load(feedCsv(upTo(4)), { source: "east" });
  const replies = [
    await book.edit(1, { inService: false }),
    await server.api("POST /phonebooks/{name}/pops/bulk", { name, body: { action: "takeOutOfService", indexes: [2] } }),
    await server.api("POST /phonebooks/{name}/pops/update", {
      name,
      body: { indexes: [3], set: { inService: false } },
    }),
    await book.load("Index,In service\n4,no\n"),
  ];
  for (const [at, { warnings }] of replies.entries()) {
    expect(warnings[0]).toMatchObject({ code: "still-offered", level: "risk" });
    expect(warnings[0].message).toContain(`dialbook block ${numberOf(at + 1)}`);
  }
});

test.each([
  ["source", () => world.server.api("DELETE /phonebooks/{name}/sources/{source}", { name, source: "west" })],
  [
    "address",
    () =>
      world.server.api("PATCH /phonebooks/{name}/sources/{source}", {
        name,
        source: "west",
        body: { feedUrl: `https://${hostOf("west")}/new` },
      }),
  ],
])("a hold ends with its %s", async (_, end) => {
  const { id } = await world.night(feedCsv([1]));
  await end();
  expect((await refusalOf(world.book.accept(id))).code).toBe("nothing-held");
  expect((await world.server.api("GET /status", {})).ok).toBe(true);
});

test("a carrier's list that is imported by hand names the number too", async () => {
  await withdraw();
  expect((await world.book.load(feedCsv([1]), { source: "east" })).warnings[0]).toMatchObject(REVIVAL);
});

test("a new POP with the number is warned of, and deleting that slip keeps the decision", async () => {
  await withdraw();
  const body = { country: 1, accessNumber: "212-555-1001" };
  const slip = await world.server.api("POST /phonebooks/{name}/pops", { name, body });
  expect(slip.warnings[0]).toMatchObject(REVIVAL);
  await world.book.remove(slip.index);
  await world.book.addFeed("east");
  expect((await world.night(feedCsv([1]), "east")).cause).toBe("revives-number");
});

test("a promotion names a dead number that it puts back in the draft, even while a block keeps it from callers", async () => {
  await world.otherBook("pilot");
  await withdraw();
  await world.block(numberOf(1), { phonebooks: [name] });
  expect((await RELEASES.promotion({})).warnings[0]).toMatchObject(REVIVAL);
});

test("an adoption names the unpublished decision that it ends", async () => {
  await world.otherBook("pilot");
  await world.book.edit(1, { accessNumber: "555-0177" });
  expect((await RELEASES.adoption({})).warnings[0]).toMatchObject(REVIVAL);
});

test("a namesake in another region inherits nothing in a promotion", async () => {
  await world.book.edit(1, { validUntil: "2999-01-01" });
  await world.book.publish();
  const pilot = await world.otherBook("pilot");
  await pilot.edit(1, { region: "IL", areaCode: "217" });
  await pilot.publish();
  await RELEASES.promotion({});
  expect(await world.pop(1)).toMatchObject({ areaCode: "217", source: null, validUntil: null, overrides: [] });
});

test("accepting a list does not publish the change that an unpublished edit kept out of its diff", async () => {
  const { book } = world;
  const numbered = (towns, more) => feedCsv(towns, { ID: (town) => town, ...more });
  await world.night(numbered(upTo(11), { Active: (town) => (town === 11 ? "no" : "yes") }));
  await book.edit(1, { accessNumber: "555-0177" });
  await book.edit(11, { inService: false });
  const held = await world.night(numbered([...upTo(5), 11], { Active: () => "yes" }).replace("555-1001", "555-0155"));
  expect(held.holds).toMatchObject([{ added: 0, changed: 0, removed: 5 }]);
  expect(await book.accept(held.id)).toMatchObject({ outcome: "published", added: 0, changed: 0, removed: 5 });
  await book.reset();
  expect((await book.read()).hasUnpublishedChanges).toBe(true);
  expect(await book.diff()).toMatchObject({ added: 1, changed: 1 });
});
