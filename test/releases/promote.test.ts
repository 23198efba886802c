import { beforeEach, expect, test } from "vitest";
import { bookOn } from "../rebuilds/support.ts";
import { popLine, popLines, publishLines, update } from "../support/books.ts";
import { feedCsv } from "../support/feeds.ts";
import { refusalOf, startServer } from "../support/server.ts";

const SOON = feedCsv([2], { "Valid from": () => "2099-01-01" });
let server;
let pilot;
let live;
beforeEach(async () => {
  server = await startServer();
  [pilot, live] = [bookOn(server, "pilot"), bookOn(server, "live")];
  await pilot.set({ encoding: "windows-1252" });
  await publishLines(server, "pilot", [...popLines(299), popLine(300, { name: "Zürich", region: 1 })], ["Île"]);
});

const promote = (body, api = server.api) =>
  api("POST /phonebooks/{name}/promote", { name: "live", body: { from: "pilot", ...body } });
const contentOf = async (name) => {
  const { lines, regions } = await update(server, name);
  return { lines, regions };
};

test("creates the book, and then sends its callers a delta of the release and not of the draft", async () => {
  expect(await promote({ dryRun: true })).toMatchObject({ dryRun: true, version: 1, added: 300 });
  expect((await refusalOf(live.read())).status).toBe(404);
  expect(await promote()).toMatchObject({ kind: "promote", version: 1 });
  const client = await update(server, "live");
  await pilot.edit(7, { name: "Tried" });
  await pilot.publish();
  await pilot.edit(8, { name: "Untried" });
  expect(await promote()).toMatchObject({ version: 2, changed: 1, note: "Version 2 of pilot" });
  expect(await update(server, "live", client)).toMatchObject({ kind: "delta", sent: [popLine(7, { name: "Tried" })] });
  expect(await contentOf("live")).toEqual(await contentOf("pilot"));
  expect([await promote(), await live.publish()]).toMatchObject([{ unchanged: true }, { unchanged: true }]);
  expect((await server.api("GET /audit", { query: { action: "release.promote" } })).items[0]).toMatchObject({
    phonebook: "live",
    details: { from: "pilot", fromVersion: 2 },
  });
});

test("does not discard an unpublished edit, unless forced", async () => {
  await promote();
  await pilot.load(feedCsv([1]));
  await pilot.publish();
  const draft = async () => (await server.api("GET /phonebooks/{name}/export", { name: "live", query: {} })).text();
  await live.edit(1, { name: "By hand" });
  const before = await draft();
  expect((await promote({ dryRun: true })).needsForce).toContain("unpublished edits of live");
  expect(await refusalOf(promote())).toMatchObject({ status: 422, code: "needs-force" });
  expect(await draft()).toBe(before);
  await promote({ force: true });
  expect(await contentOf("live")).toEqual(await contentOf("pilot"));
  expect((await live.read()).hasUnpublishedChanges).toBe(false);
});

test("gives a stranger with the same index nothing of the POP that had it", async () => {
  await promote();
  await live.load(SOON, { source: "west" });
  await live.edit(301, { name: "Mine" });
  await pilot.load(feedCsv([1]));
  await pilot.publish();
  await promote();
  expect(await contentOf("live")).toEqual(await contentOf("pilot"));
  expect(await live.pops({ cursor: "300" })).toMatchObject([
    { index: 301, name: "Town 1", source: null, validFrom: null, overrides: [] },
    { index: 302, name: "Mine", source: "west", validFrom: "2099-01-01", overrides: [{ field: "name" }] },
  ]);
});

test("keeps valid dates and POPs that wait, and warns of a dead number that it brings back", async () => {
  await promote();
  await live.edit(5, { inService: false });
  await live.edit(1, { validUntil: "2099-01-01" });
  await live.load(SOON);
  await live.publish();
  expect((await promote()).warnings).toContainEqual(
    expect.objectContaining({ message: expect.stringMatching(/out of service.*: 5\.$/) }),
  );
  const read = (index) => server.api("GET /phonebooks/{name}/pops/{index}", { name: "live", index });
  expect([await read(1), await read(301)]).toMatchObject([{ validUntil: "2099-01-01" }, { name: "Town 2" }]);
});

test("passes the guard with a manual publish's limits", async () => {
  await promote();
  await publishLines(server, "pilot", popLines(150));
  expect((await promote()).warnings).toContainEqual(
    expect.objectContaining({ message: expect.stringContaining("150 of 300") }),
  );
  await publishLines(server, "pilot", popLines(74));
  expect((await refusalOf(promote())).code).toBe("needs-force");
  expect(await promote({ force: true })).toMatchObject({ version: 3, removed: 76 });
});

test("is refused from itself, a book without a release, a newer release, or one that the token may not read", async () => {
  await bookOn(server, "blank").set({});
  const body = { name: "ci", role: "publisher", phonebooks: ["live"] };
  const limited = server.as((await server.api("POST /tokens", { body })).token);
  await promote();
  const attempts = [[{ from: "LIVE" }], [{ from: "blank" }], [{ fromVersion: 2 }], [{}, limited]];
  const refusals = await Promise.all(attempts.map((args) => refusalOf(promote(...args))));
  expect(refusals.map(({ status }) => status)).toEqual([422, 404, 412, 403]);
});
