import { expect, test } from "vitest";
import { blockEverywhere } from "../../src/api/block-everywhere.ts";
import { backUp, restore } from "../backup/support.ts";
import { bookOn } from "../rebuilds/support.ts";
import { bookFiles, publish, update } from "../support/books.ts";
import { feedCsv, upTo } from "../support/feeds.ts";
import { refusalOf, startServer } from "../support/server.ts";
import { listen } from "../webhooks/support.ts";
import { numberOf, useFedBook, without } from "./support.ts";

const world = useFedBook();
const { block, unblock } = world;
const kindsInStatus = async () => (await world.server.api("GET /status", {})).findings.map(({ kind }) => kind);

test("a block is a release of its own, without the edits that are waiting, and reaches callers as a delta", async () => {
  const { book, server } = world;
  const client = await update(server, "acme");
  await book.edit(2, { name: "Town 2 by hand" });
  const blocked = await block("(212) 555-1001", { note: "A private home" });
  expect(blocked).toMatchObject({
    number: numberOf(1),
    phonebooks: [{ name: "acme", version: 2, pops: [{ index: 1 }] }],
  });
  expect(await update(server, "acme", client)).toMatchObject({ kind: "delta", sent: [expect.stringMatching(/^1,0,/)] });
  expect(await world.pop(1)).toMatchObject({ inService: true, notLive: "blocked" });
  expect((await book.diff()).items).toMatchObject([{ index: 2, kind: "changed" }]);
  expect((await book.changes())[0]).toMatchObject({ action: "pop.edit", carriedBy: null });
});

test("a dry run shows where the number is served, and stores nothing", async () => {
  const before = await world.book.content();
  expect(await block(numberOf(1), { dryRun: true })).toMatchObject({ phonebooks: [{ name: "acme", version: null }] });
  expect(await world.book.content()).toEqual(before);
  expect((await world.server.api("GET /blocks", {})).items).toEqual([]);
});

test("more books than one request publishes all lose the number before the client returns", async () => {
  const books = [world.book];
  for (const n of upTo(4)) books.push(await world.otherBook(`book${n}`));
  const { phonebooks } = await blockEverywhere(world.server.api, { number: numberOf(1) });
  expect(phonebooks.map(({ version }) => version)).toEqual([2, 2, 2, 2, 2]);
  for (const book of books) expect(await book.towns()).toEqual(without(1));
});

test("the trigger finishes a block whose client has gone, and status has an alert until then", async () => {
  const books = [await world.otherBook("b"), await world.otherBook("c")];
  await block(numberOf(1));
  expect(await kindsInStatus()).toContain("block-unfinished");
  await world.server.trigger();
  for (const book of books) expect(await book.towns()).toEqual(without(1));
  expect(await kindsInStatus()).not.toContain("block-unfinished");
});

test("it covers a future book, unless it names books", async () => {
  await block(numberOf(1));
  await block(numberOf(2), { phonebooks: ["ACME"] });
  expect(await world.book.towns()).toEqual(without(1, 2));
  expect(await (await world.otherBook("later")).towns()).toEqual(without(1));
});

test.each([
  ["another spelling", () => world.night(feedCsv(upTo(10)).replace("212,555-1001", ",+1 212 5551001"))],
  ["a new POP", () => world.book.load("Country,Name,Phone\nUS,Town 77,1-212-555-1001").then(world.book.publish)],
  ["an edit", () => world.book.edit(1, { inService: true }).then(() => publish(world.server, "acme", { force: true }))],
  ["a rollback", () => world.book.rollBack(1)],
  ["a reset", () => world.book.reset({ version: 1 }).then(world.book.publish)],
  [
    "a promotion",
    async () => {
      await world.otherBook("pilot");
      await world.server.api("POST /phonebooks/{name}/promote", { name: "acme", body: { from: "pilot", force: true } });
    },
  ],
])("%s does not bring it back", async (_, attempt) => {
  await block(numberOf(1), { phonebooks: ["acme"] });
  await attempt();
  expect(await world.book.towns()).toEqual(without(1));
});

test("an old server's callers who hold a blocked number get the next version", async () => {
  const { lines } = await update(world.server, "acme");
  await block(numberOf(1));
  const query = { version: 57 };
  const adopted = await world.server.api("POST /phonebooks/{name}/adopt", {
    name: "old",
    query,
    upload: bookFiles(lines),
  });
  expect(adopted).toMatchObject({ exact: false, version: 58, popCount: 9 });
});

test("the guard does not stop it, and later rebuilds do not count it as a loss", async () => {
  await world.book.set({ maxRemovedPercent: 0 });
  for (const town of upTo(6)) await block(numberOf(town));
  expect(await world.night(feedCsv(upTo(11)))).toMatchObject({ outcome: "published", added: 1, removed: 0 });
});

test("it does not end the wait after a rollback", async () => {
  await world.night(feedCsv(upTo(11)));
  await world.book.rollBack(1);
  await block(numberOf(1));
  expect(await world.book.towns()).toEqual(without(1));
  expect((await world.book.rebuild()).cause).toBe("rolled-back");
});

test("after unblocking, the number returns with the next rebuild, though no list has changed", async () => {
  await block(numberOf(1));
  await world.book.rebuild();
  expect(await unblock("212-555-1001")).toMatchObject({ number: numberOf(1), phonebooks: ["acme"] });
  expect(await world.book.towns()).toEqual(without(1));
  expect(await world.book.rebuild()).toMatchObject({ outcome: "published", added: 1 });
});

test("one book cannot lift a block of every book", async () => {
  await block(numberOf(1));
  expect((await refusalOf(unblock(numberOf(1), { phonebooks: ["acme"] }))).code).toBe("still-blocked");
  expect((await refusalOf(unblock(numberOf(2)))).code).toBe("block-not-found");
});

test("a number that nothing serves is blocked with a risk, and one that cannot be whole is refused", async () => {
  expect((await block("+44 20 7946 0000")).warnings).toMatchObject([{ code: "not-served", level: "risk" }]);
  for (const typed of ["555-1001", "+1 212 555 100", "tomorrow"])
    expect((await refusalOf(block(typed))).status).toBe(422);
  expect((await refusalOf(block(numberOf(1), { phonebooks: ["acne"] }))).code).toBe("phonebook-not-found");
});

test("it needs a publisher, and a limited token must name its own books", async () => {
  await world.otherBook("other");
  const [editor, limited] = [await world.tokenOf("editor"), await world.tokenOf("publisher", ["acme"])];
  const send = (api, phonebooks) => api("POST /blocks", { body: { number: numberOf(1), phonebooks } });
  for (const attempt of [() => send(editor), () => send(limited), () => send(limited, ["acme", "other"])])
    expect((await refusalOf(attempt())).status).toBe(403);
  expect((await send(limited, ["acme"])).phonebooks).toMatchObject([{ name: "acme", version: 2 }]);
  await block(numberOf(2), { phonebooks: ["other"] });
  expect((await limited("GET /blocks", {})).items).toMatchObject([{ number: numberOf(1) }]);
});

test("it is in the audit log, the notices and the backup", async () => {
  const chat = await listen(world.server, world.sites);
  await block(numberOf(1), { note: "A private home" });
  const details = { number: numberOf(1), note: "A private home" };
  expect((await world.server.api("GET /audit", { query: { action: "number.block" } })).items).toMatchObject([
    { details },
  ]);
  expect(chat.heard.toSorted((a, b) => a.type.localeCompare(b.type))).toMatchObject([
    { type: "number.blocked", data: details },
    { type: "release.published", data: { kind: "block", removed: 1 } },
  ]);
  const file = await backUp(world.server);
  const restored = await startServer();
  await restore(restored, file);
  await bookOn(restored).rollBack(1);
  expect(await bookOn(restored).towns()).toEqual(without(1));
});

test("a publish that a block overtakes does not serve the number", async () => {
  const { book, server } = world;
  await book.load(feedCsv([11]));
  server.hooks.before = async ({ to, what }) => {
    if (to !== "store" || what !== "put") return;
    server.hooks.before = undefined;
    await block(numberOf(11));
  };
  expect((await refusalOf(book.publish())).code).toBe("conflict");
  await book.publish();
  expect(await book.towns()).toEqual(upTo(10));
});

test("a # that only ends the dialling does not hide a number from its block", async () => {
  await world.book.edit(1, { areaCode: "212", accessNumber: "555-1001#" });
  await world.book.publish();
  await block(numberOf(1));
  expect(await world.book.towns()).toEqual(without(1));
});
