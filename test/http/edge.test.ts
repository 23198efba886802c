import { beforeEach, describe, expect, test } from "vitest";
import { rehearse } from "../../src/http/rehearse.ts";
import { held, NEW_CLIENT, popLines, publishLines, update } from "../support/books.ts";
import { startObject } from "../support/object.ts";
import { refusalOf, startIsolate, startServer } from "../support/server.ts";
import { sumOf } from "../support/watched-storage.ts";

const name = "acme";
let server;
let clients;
beforeEach(async () => {
  server = await startServer({}, { object: startObject({ hasStorage: true }) });
  clients = [NEW_CLIENT];
  for (const count of [200, 201]) {
    await publishLines(server, name, popLines(count));
    clients.push(await update(startIsolate(), name));
  }
});

const coldEdge = () => startIsolate({}, { object: server.object });
const kindsFrom = (edge) => Promise.all(clients.map(async (client) => (await update(edge, name, client)).kind));
const KINDS = ["full", "delta", "up-to-date"];

test("the edge serves ready bytes by itself, and asks the object for what must be unpacked or built", async () => {
  server.object.requests.length = 0;
  expect(await kindsFrom(coldEdge())).toEqual(KINDS);
  expect((await coldEdge().fetch("/phonebooks/acme/1/full.cab")).status).toBe(200);
  expect(server.object.requests).toEqual([]);
  const pbk = await (await coldEdge().fetch("/phonebooks/acme/2/acme.pbk")).bytes();
  expect(new TextDecoder().decode(pbk)).toContain(popLines(1)[0]);
  await server.bucket.delete((await server.bucket.list()).objects.map(({ key }) => key));
  expect((await update(coldEdge(), name)).cabinet).toEqual(clients[2].cabinet);
  expect(server.object.requests).toEqual(["getPackage", "getPackage"]);
});

test("a cold check reads at most 20 rows of a book with 1,000 releases", async () => {
  const columns = (await server.db.prepare("select name from pragma_table_info('releases')").raw()).flat();
  const copy = columns.map((column) => (column === "version" ? "n" : column));
  const numbers = "with recursive more(n) as (select 3 union all select n + 1 from more where n < 999)";
  await server.db.batch(
    [
      `${numbers} insert into releases select ${copy} from releases, more where version = 2`,
      `${numbers} insert into packages select phonebook_id, n, compression, base, hash, size from packages, more where version = 2`,
      "update phonebooks set version = 999",
      "update version_counters set last_version = 999",
    ].map((sql) => server.db.prepare(sql)),
  );
  expect((await publishLines(server, name, popLines(202))).version).toBe(1000);
  // The first caller has this one built.
  await update(coldEdge(), name, clients[2]);
  for (const version of [0, 2, 999, 1000, 5000]) {
    const edge = coldEdge();
    expect((await update(edge, name, { ...clients[2], version })).version).toBe(1000);
    expect(sumOf(edge.calls, "rowsRead"), `from version ${version}`).toBeLessThanOrEqual(20);
  }
});

test("the rehearsal at start-up goes all the way to a package", async () => {
  expect(await rehearse()).toMatchObject({ kind: "full", reason: "first-download" });
});

test("a Worker without the object's binding does the object's work itself", async () => {
  const alone = startIsolate({ CORE: undefined });
  await publishLines(alone, name, popLines(202));
  expect(await update(alone, name, clients[2])).toMatchObject({ kind: "delta", lines: popLines(202) });
  await alone.trigger();
  expect(await startIsolate().api("GET /phonebooks/{name}/stats", { name })).toMatchObject({ total: 1 });
  expect(alone.object.requests).toEqual([]);
});

describe("a daily quota that is used up", () => {
  const resets = "It resets at 00:00 UTC, in ";

  test.each([
    ["write", "100,000 rows written"],
    ["read", "5 million rows read"],
  ])("D1's for each row %s: new isolates still serve, and the administrator is told", async (kind, quota) => {
    const edge = coldEdge();
    edge.hooks.before = ({ to }) =>
      to === "db" &&
      Promise.reject(new Error(`D1_ERROR: Your account has exceeded D1's free tier daily row ${kind} limit.`));
    expect(await kindsFrom(edge)).toEqual(KINDS);
    expect(await update(edge, name, { version: 3 })).toMatchObject({ kind: "up-to-date", version: 3 });
    const message = expect.stringContaining(`${quota} is used up. ${resets}`);
    expect(await refusalOf(publishLines(edge, name, popLines(9)))).toMatchObject({ status: 503, message });
    expect((await edge.api("GET /status", {})).findings[0]).toMatchObject({ kind: "quota-exceeded", message });
    const health = await edge.fetch("/health");
    expect([health.status, await health.json()]).toEqual([
      200,
      { status: "degraded", writes: "failing", detail: message },
    ]);
  });

  test("the object's: callers are served, even a package that must be built, and their counts wait", async () => {
    server.object.refusal = new Error("Exceeded allowed volume of requests in Durable Objects free tier.");
    const edge = coldEdge();
    expect(await kindsFrom(edge)).toEqual(KINDS);
    await server.bucket.delete((await server.bucket.list()).objects.map(({ key }) => key));
    expect(held(await update(coldEdge(), name, clients[1]))).toEqual(held(clients[2]));
    expect(await refusalOf(edge.api("GET /status", {}))).toMatchObject({
      code: "quota-exceeded",
      message: expect.stringContaining(`100,000 requests to Durable Objects is used up. ${resets}`),
    });
    server.object.refusal = undefined;
    expect(await edge.api("GET /phonebooks/{name}/stats", { name })).toMatchObject({ total: 3 });
  });
});

test("a full database is named, and the health check shows it with status 200 until a write succeeds", async () => {
  const health = async () => (await server.fetch("/health")).json();
  server.hooks.before = ({ what }) => /insert/.test(what) && Promise.reject(new Error("Exceeded maximum DB size"));
  expect(await refusalOf(publishLines(server, name, popLines(9)))).toMatchObject({ status: 507, code: "disk-full" });
  expect(await health()).toMatchObject({ status: "degraded", writes: "failing" });
  await server.api("POST /phonebooks/{name}/releases", { name, query: { dryRun: true } });
  expect(await health()).toMatchObject({ status: "degraded" });
  expect(await kindsFrom(coldEdge())).toEqual(KINDS);
  server.hooks.before = undefined;
  await publishLines(server, name, popLines(9));
  expect(await health()).toEqual({ status: "ok" });
});

test("a change that a reset cuts off says so, and a read is simply made again", async () => {
  const resetOnce = () => {
    server.hooks.before = () => {
      server.hooks.before = undefined;
      server.object.reset();
    };
  };
  resetOnce();
  expect(await refusalOf(publishLines(server, name, popLines(9)))).toMatchObject({ status: 503, code: "interrupted" });
  resetOnce();
  expect(await server.api("GET /phonebooks/{name}", { name })).toMatchObject({ popCount: 201 });
});
