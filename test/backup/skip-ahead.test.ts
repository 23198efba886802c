import { beforeAll, expect, test } from "vitest";
import { importLines, popLines, publishLines, update } from "../support/books.ts";
import { refusalOf, startIsolate, startServer } from "../support/server.ts";
import { adoptAt, backUp, fill, publishMore, restore } from "./support.ts";

const skipAhead = (server, body = {}) => server.api("POST /skip-ahead", { body });

let file;
beforeAll(async () => {
  const server = await startServer();
  await fill(server);
  file = await backUp(server);
});

async function restored(query) {
  const target = await startServer();
  return { target, report: await restore(target, file, query) };
}

test("after a restore every name skips 1,000: current, deleted, unpublished and unknown ones", async () => {
  const { target, report } = await restored();
  expect(report).toMatchObject({ skipped: 1000, firstVersion: 1001, contacts: 2 });
  expect(report.phonebooks).toEqual([
    { name: "Acme", version: 3, nextVersion: 1004 },
    { name: "Drafted", version: 0, nextVersion: 1001 },
    { name: "Old", version: 57, nextVersion: 1058 },
  ]);
  const expected = { acme: 1004, drafted: 1001, old: 1058, gone: 1003, unknown: 1001 };
  for (const [name, version] of Object.entries(expected)) expect(await publishMore(target, name), name).toBe(version);
  expect(await publishMore(target, "unknown", 5001)).toBe(1002);
});

test.each([0, 25])("a restore can skip %i instead", async (skipAhead) => {
  const { target } = await restored({ skipAhead });
  expect(await publishMore(target, "acme")).toBe(4 + skipAhead);
  expect(await publishMore(target, "unknown")).toBe(1 + skipAhead);
});

test("skips add up, are audited, and leave the current release as it is", async () => {
  const server = await startServer();
  await publishLines(server, "acme", popLines(3));
  await skipAhead(server);
  expect(await skipAhead(server, { by: 50 })).toEqual({
    skipped: 50,
    phonebooks: [{ name: "acme", version: 1, nextVersion: 1052 }],
    firstVersion: 1051,
  });
  expect((await update(server, "acme")).version).toBe(1);
  expect((await server.api("GET /audit", {})).items[0]).toMatchObject({ action: "versions.skip", details: { by: 50 } });
  expect(await refusalOf(skipAhead(server, { by: 0 }))).toMatchObject({ status: 422 });
});

test("a book that is adopted after a skip keeps its number, and skips after it", async () => {
  const server = await startServer();
  await skipAhead(server);
  expect(await adoptAt(server, "old", 57)).toMatchObject({ version: 57, exact: true });
  expect(await publishMore(server, "old")).toBe(1058);
});

test("a rebuild that makes a book's first release skips too", async () => {
  const server = await startServer();
  await skipAhead(server);
  await importLines(server, "fresh", popLines(3));
  const result = await server.api("POST /phonebooks/{name}/rebuild", { name: "fresh" });
  expect(result).toMatchObject({ outcome: "published", version: 1001 });
  expect((await update(server, "fresh")).version).toBe(1001);
});

test.each(["known", "fresh"])("a publish of a %s name that a skip overtakes is refused", async (name) => {
  const server = await startServer();
  await publishLines(server, "known", popLines(3));
  server.hooks.before = async ({ what }) => what === "put" && (await skipAhead(startIsolate()));
  expect(await refusalOf(publishMore(server, name))).toMatchObject({ status: 409 });
});

test.each([1000, 0])(
  "after a restore that skips %i, a lost version gets the full package every time",
  async (skipAhead) => {
    const source = await startServer();
    await publishLines(source, "acme", popLines(3));
    const file = await backUp(source);
    await publishLines(source, "acme", popLines(4));
    const lost = await update(source, "acme");
    const server = await startServer();
    await restore(server, file, { skipAhead });
    const ask = () => update(server, "acme", lost);
    for (const client of [await ask(), await ask(), ...(await Promise.all([ask(), ask(), ask()]))])
      expect(client).toMatchObject({ kind: "full", version: 1, lines: popLines(3) });
  },
);
