import { beforeEach, expect, test } from "vitest";
import { backUp, restore } from "../backup/support.ts";
import { feedCsv, mockSites, upTo } from "../support/feeds.ts";
import { refusalOf, startServer } from "../support/server.ts";
import { bookOn, hostOf } from "./support.ts";

const [WEST, EAST] = ["west", "east"].map(hostOf);
let server;
let book;
let sites;
beforeEach(async () => {
  server = await startServer();
  book = bookOn(server);
  ({ sites } = mockSites({ [WEST]: feedCsv(upTo(10)), [EAST]: feedCsv(upTo(30, 21)) }));
  for (const source of ["west", "east"]) await book.addFeed(source);
  await book.rebuild();
  sites[WEST] = feedCsv([1, 2, 11]);
});

test("a hold shows its diff, and accepting it publishes that and no other feed's news", async () => {
  const { id, message } = await book.rebuild();
  expect(message).toContain("`dialbook accept acme`");
  const { holds } = await server.api("GET /phonebooks/{name}/rebuilds/{run}", { name: "acme", run: id });
  expect(holds).toMatchObject([{ kind: "feed", source: "west", reasons: ["too-many-removed"], added: 1, removed: 8 }]);
  expect(holds[0].changes.map(({ kind, pop }) => `${kind} ${pop.name}`).sort()).toEqual(
    ["added Town 11", ...upTo(10, 3).map((n) => `removed Town ${n}`)].sort(),
  );
  sites[EAST] = feedCsv(upTo(31, 21));
  expect(await book.accept(id)).toMatchObject({ outcome: "published", cause: null, added: 1, removed: 8 });
  expect(await book.towns()).toEqual([1, 2, 11, ...upTo(30, 21)]);
  expect((await server.api("GET /audit", { query: { action: "rebuild.accept" } })).items).toMatchObject([
    { details: { rebuild: id, source: "west", reasons: ["too-many-removed"] } },
  ]);
  expect(await book.rebuild()).toMatchObject({ outcome: "published", added: 1, removed: 0 });
});

test("the overrides of the POPs that it removes are kept", async () => {
  await book.edit((await book.pops()).find(({ name }) => name === "Town 9").index, { name: "By hand" });
  await book.accept((await book.rebuild()).id);
  expect(await book.pops({ unlisted: true })).toMatchObject([{ name: "By hand" }]);
});

test("a release that is held as a whole shows the warnings of what it would publish", async () => {
  sites[WEST] = feedCsv(upTo(11)).replace("555-1011", "555-101");
  for (const index of upTo(3)) await book.edit(index, { inService: false });
  await book.edit(4, { accessNumber: "555-2", areaCode: "212" });
  const warnings = [{ file: "west", line: 12 }, { message: expect.stringContaining("POP 4") }];
  expect((await book.rebuild()).holds).toMatchObject([{ kind: "release", warnings }]);
});

test("a hold for a lost column names the column that is not read", async () => {
  sites[WEST] = feedCsv(upTo(10)).replace("Name", "Zustand 2");
  const warnings = [{ message: expect.stringContaining("Zustand 2") }];
  expect((await book.rebuild()).holds).toMatchObject([{ reasons: ["column-lost"], warnings }]);
});

test("a list that has changed since it was shown is held again", async () => {
  const { id } = await book.rebuild();
  sites[WEST] = feedCsv([1, 2, 12]);
  const again = await book.accept(id);
  expect(again).toMatchObject({ outcome: "held", version: 1 });
  expect(await book.accept(again.id)).toMatchObject({ outcome: "published" });
});

test("one of two held feeds is accepted alone", async () => {
  sites[EAST] = feedCsv([21]);
  const { id } = await book.rebuild();
  expect((await refusalOf(book.accept(id, { source: "north" }))).status).toBe(422);
  expect(await book.accept(id, { source: "west" })).toMatchObject({
    outcome: "published",
    holds: [{ source: "east" }],
  });
  expect(await book.towns()).toEqual([1, 2, 11, ...upTo(30, 21)]);
});

test("an edit made since is not published unseen", async () => {
  const { id } = await book.rebuild();
  await book.edit(1, { name: "By hand" });
  expect(await book.accept(id)).toMatchObject({ outcome: "published", changed: 0 });
  expect((await book.diff()).items).toMatchObject([{ index: 1, fields: [{ to: "By hand" }] }]);
});

test("nothing is published once a POP that the hold touches has changed", async () => {
  const { id } = await book.rebuild();
  await book.edit((await book.pops()).find(({ name }) => name === "Town 9").index, { name: "By hand" });
  expect(await refusalOf(book.accept(id))).toMatchObject({ status: 409, code: "stale-hold" });
  expect((await book.read()).version).toBe(1);
});

test("a release that hand edits would wreck is held as a whole, and can be accepted", async () => {
  sites[WEST] = feedCsv(upTo(11));
  for (const index of upTo(3)) await book.edit(index, { inService: false });
  const held = await book.rebuild();
  expect(held).toMatchObject({ outcome: "held", holds: [{ kind: "release", added: 1, removed: 3 }] });
  expect(await book.accept(held.id)).toMatchObject({ outcome: "published", added: 1, removed: 3 });
});

test("a rebuild that held nothing, or would empty the book, has nothing to accept", async () => {
  const off = (towns) => feedCsv(towns, { Active: () => "no" });
  Object.assign(sites, { [WEST]: off(upTo(10)), [EAST]: off(upTo(30, 21)) });
  const { id, cause } = await book.rebuild();
  expect(cause).toBe("empty");
  for (const run of [id - 1, id]) expect((await refusalOf(book.accept(run))).code).toBe("nothing-held");
  expect((await refusalOf(book.accept(99))).status).toBe(404);
});

test("only the ten latest holds keep their diffs", async () => {
  for (const _ of upTo(11)) await book.rebuild();
  expect((await refusalOf(book.accept(2))).code).toBe("nothing-held");
  expect(await book.accept(3)).toMatchObject({ outcome: "published" });
});

test("a hold can be accepted after a restore", async () => {
  const { id } = await book.rebuild();
  const file = await backUp(server);
  server = await startServer();
  await restore(server, file);
  expect(await bookOn(server).accept(id)).toMatchObject({ outcome: "published", removed: 8 });
});
