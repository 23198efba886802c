import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { adoptAt } from "../backup/support.ts";
import { popLines, publishLines } from "../support/books.ts";
import { upTo } from "../support/feeds.ts";
import { startServer } from "../support/server.ts";
import { sumOf } from "../support/watched-storage.ts";

const name = "acme";
const OWN = { headers: { "Dialbook-Probe": "sync" } };
let server;
beforeEach(async () => {
  vi.useFakeTimers({ toFake: ["Date"], now: new Date("2031-05-01T12:00Z") });
  server = await startServer();
  await adoptAt(server, name, 57);
  await publishLines(server, name, popLines(5));
});
afterEach(() => vi.useRealTimers());

const check = (query, init) => server.fetch(`/pbserver/pbserver.dll?${query}`, init);
const evidence = () => server.api("GET /phonebooks/{name}/evidence", { name, query: {} });
const unknown = () => server.api("GET /unknown-names", { query: {} });
const findings = async (api = server.api) => (await api("GET /status", {})).findings;

describe("whether callers apply packages", () => {
  test("only a real caller with a number that Dialbook published is proof", async () => {
    expect(await evidence()).toMatchObject({ state: "none" });
    for (const version of [0, 56, 57, 9999]) await check(`pb=acme&pbver=${version}`);
    await check("pb=acme&pbver=58", OWN);
    await check("pb=acme&pbver=58", { method: "HEAD" });
    expect(await evidence()).toMatchObject({ state: "waiting", applied: null, unconfirmed: { packages: 4 } });
    await check("pb=ACME&pbver=58");
    const applied = { version: 58, checks: 1, lastSeen: "2031-05-01" };
    expect(await evidence()).toMatchObject({ state: "applied", applied, unconfirmed: null });
  });

  test("ten packages and two days without a return are an alert, until someone comes back", async () => {
    await check("pb=acme&pbver=58");
    await publishLines(server, name, popLines(6));
    for (const _ of upTo(9)) await check("pb=acme&pbver=58");
    await check("pb=acme&pbver=58", OWN);
    expect(await findings()).toEqual([]);
    vi.setSystemTime("2031-05-03T00:01Z");
    expect(await findings()).toEqual([]);
    await check("pb=acme&pbver=58");
    await check("pb=acme&pbver=59", OWN);
    const message = expect.stringContaining("10 packages went out since 2031-05-01");
    expect(await findings()).toEqual([{ kind: "packages-not-applied", level: "alert", phonebook: name, message }]);
    await check("pb=acme&pbver=59");
    expect(await findings()).toEqual([]);
  });

  test("many packages on the first day are no alert", async () => {
    for (const _ of upTo(20)) await check("pb=acme&pbver=57");
    expect(await evidence()).toMatchObject({ state: "waiting", unconfirmed: { packages: 20 } });
  });
});

test("`sync` counts as a check, and `check` as nothing", async () => {
  for (const headers of [OWN.headers, { "Dialbook-Probe": "check" }]) await check("pb=acme&pbver=58", { headers });
  expect(await server.api("GET /phonebooks/{name}/stats", { name })).toMatchObject({ total: 1 });
});

test("what callers run is counted in a bounded ranking, and their addresses are stored nowhere", async () => {
  const headers = { "CF-Connecting-IP": "192.0.2.77", "X-Forwarded-For": "192.0.2.77" };
  for (const _ of upTo(3)) await check("pb=acme&CMVER=7.2&osver=5.1.2600&lcid=1033", { headers });
  await check("pb=acme&cmver=9&osver=9&lcid=9", OWN);
  await check("pb=acme&cmver=%3Cb%3E");
  for (const n of upTo(100)) await check(`pb=acme&lcid=${n}`);
  const { cmver, osver, lcid } = await evidence();
  expect(cmver).toEqual([
    { value: "7.2", checks: 3 },
    { value: null, checks: 1 },
  ]);
  expect(osver).toEqual([{ value: "5.1.2600", checks: 3 }]);
  expect([lcid.length, lcid[0], sumOf(lcid, "checks")]).toEqual([11, { value: "1033", checks: 3 }, 103]);
  const backup = new TextDecoder().decode(await (await server.api("GET /backup", {})).bytes());
  expect(backup).toContain("5.1.2600");
  expect(backup).not.toContain("192.0.2.77");
});

describe("names that are no book", () => {
  test("they are listed with their versions, until the book exists", async () => {
    for (const query of ["pb=Legacy&pbver=12", "pb=legacy&pbver=12", "pb=LEGACY", "pb=typo&pbver=3"])
      await check(query);
    await check("pb=probed", OWN);
    const versions = [
      { value: "12", checks: 2 },
      { value: "0", checks: 1 },
    ];
    expect((await unknown()).items).toMatchObject([{ name: "legacy", checks: 3, versions }, { name: "typo" }]);
    expect((await findings())[0]).toMatchObject({
      level: "note",
      message: expect.stringMatching(/"legacy".*reported: 12, 0/),
    });
    await publishLines(server, "Legacy", popLines(1));
    expect((await unknown()).items).toMatchObject([{ name: "typo" }]);
  });

  test("a token that is limited to a book is not shown them", async () => {
    await check("pb=legacy");
    const { token } = await server.api("POST /tokens", { body: { name: "one", role: "reader", phonebooks: [name] } });
    expect(await findings(server.as(token))).toEqual([]);
    await expect(server.as(token)("GET /unknown-names", { query: {} })).rejects.toMatchObject({ status: 403 });
  });

  test("odd ones stay short text", async () => {
    const sent = [
      "__proto__",
      "'); drop table pops; --",
      "\u001b[2J\u202e\n.",
      `${"x".repeat(39)}😀${"y".repeat(999)}`,
    ];
    for (const text of sent) await check(`pb=${encodeURIComponent(text)}`);
    const kept = ["__proto__", "'); drop table pops; --", "\ufffd[2j\ufffd\ufffd.", `${"x".repeat(39)}\ufffd`];
    expect((await unknown()).items.map((item) => item.name).sort()).toEqual(kept.sort());
  });

  test("a flood of them takes one small row, and does not hide the one that is really asked for", async () => {
    for (const n of upTo(150)) {
      await check(`pb=made-up-${n}&pbver=${n}`);
      if (n % 30 === 0) await check(`pb=legacy&pbver=${n}`);
    }
    server.calls.length = 0;
    const { items, otherChecks } = await unknown();
    expect([items.length, items[0].name, sumOf(items, "checks") + otherChecks]).toEqual([20, "legacy", 155]);
    expect(sumOf(server.calls, "rowsWritten")).toBeLessThanOrEqual(2);
    expect(await server.db.prepare("select json_array_length(unknown_names) from usage_server_days").raw()).toEqual([
      [51],
    ]);
  });
});
