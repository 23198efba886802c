import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { seeded } from "../../scripts/bench/generate.ts";
import { UsageCounter } from "../../src/usage/counter.ts";
import { popLines, publishLines, update } from "../support/books.ts";
import { upTo } from "../support/feeds.ts";
import { startObject } from "../support/object.ts";
import { startIsolate, startServer } from "../support/server.ts";
import { sumOf } from "../support/watched-storage.ts";

const name = "acme";
const MIDNIGHT = Date.parse("2031-05-01T00:00Z");
const DAY = 86_400_000;
let server;
beforeEach(async () => {
  vi.useFakeTimers({ toFake: ["Date"], now: MIDNIGHT });
  server = await startServer({}, { object: startObject({ hasStorage: true }) });
  await publishLines(server, name, popLines(5));
  server.calls.length = 0;
});
afterEach(async () => {
  // Or the object's timer would write them into another test's database.
  await server.api("POST /usage/store", {});
  vi.useRealTimers();
  vi.restoreAllMocks();
});

const stats = () => server.api("GET /phonebooks/{name}/stats", { name, query: { days: 1 } });
const storedChecks = () => server.db.prepare("select up_to_date + full as n from usage_totals").first("n");

/** The worst case: each check meets a new isolate, which reports it alone. One in ten names no book. */
async function checkAlone(count) {
  const draw = seeded(1);
  vi.spyOn(Math, "random").mockImplementation(() => draw(1e6) / 1e6);
  const book = { version: 9, firstDeltaBase: 0, current: { records: new Map(upTo(8).map((base) => [base, {}])) } };
  await server.invoke(async (_, env) => {
    let sampling = 1;
    const reporter = { report: async (report) => (sampling = await env.CORE.getByName().report(report)) };
    for (let n = 0; n < count; n++) {
      vi.setSystemTime(MIDNIGHT + Math.floor((n * DAY) / count));
      const counter = Object.assign(new UsageCounter(null), { sampling });
      const traits = { cmver: `7.${draw(4)}`, osver: `${draw(8)}`, lcid: `${draw(20)}` };
      const check = { key: name, version: draw(10), at: Date.now(), traits };
      if (n % 10 === 0) counter.countUnknown(reporter, { ...check, key: `made-up-${draw(60)}` });
      else counter.countUpdate(reporter, check, { book, kind: "up-to-date", bytes: new Uint8Array(70) });
      await counter.flush(reporter);
    }
  });
}

test("100,000 lone checks in a day write under 10,000 rows, take under half of the object's requests, and say so", async () => {
  await checkAlone(100_000);
  const receiptsToDelete = await server.db.prepare("select count(*) as n from receipts").first("n");
  const [written, read] = [sumOf(server.calls, "rowsWritten") + receiptsToDelete, sumOf(server.calls, "rowsRead")];
  const reports = server.object.requests.filter((method) => method === "report").length;
  const { total, sampled, days } = await stats();
  expect(written).toBeLessThan(10_000);
  expect(read).toBeLessThan(100_000);
  expect(reports).toBeLessThan(50_000);
  expect([sampled, days[0].sampled]).toEqual([true, true]);
  expect(Math.abs(total / 90_000 - 1)).toBeLessThan(0.05);
  expect(await (await server.api("GET /metrics", {})).text()).toContain('dialbook_usage_sampled{phonebook="acme"} 1');

  // A new isolate learns the sampling with its book, and the next day is exact again.
  async function reportsOfTwentyIsolates() {
    server.object.requests.length = 0;
    for (const _ of upTo(20)) await update(startIsolate({}, { object: server.object, usageFlushMs: 0 }), name);
    return server.object.requests.length;
  }
  expect(await reportsOfTwentyIsolates()).toBeLessThan(5);
  vi.setSystemTime(MIDNIGHT + DAY);
  expect(await reportsOfTwentyIsolates()).toBe(20);
  expect((await stats()).days).toEqual([expect.not.objectContaining({ sampled: true })]);
});

test("figures are exact with counts that wait in the object, and a reset loses only those", async () => {
  const edge = startIsolate({}, { object: server.object, usageFlushMs: 0 });
  await update(edge, name);
  expect(await storedChecks()).toBe(1);
  for (const _ of upTo(99)) await update(edge, name);
  const stored = await storedChecks();
  expect(stored).toBeLessThan(100);
  expect(await stats()).toMatchObject({ total: 100, versions: [{ version: 0, checks: 100 }] });
  expect(await stats()).not.toHaveProperty("sampled");
  expect((await server.api("GET /phonebooks/{name}", { name })).recentUsage.total).toBe(100);

  server.object.reset();
  await update(edge, name);
  expect([await storedChecks(), (await stats()).total]).toEqual([stored, stored + 1]);
  vi.setSystemTime(MIDNIGHT + 300_000);
  await server.trigger();
  expect([await storedChecks(), (await stats()).total]).toEqual([stored + 1, stored + 1]);
});

test("an hour of triggers with nothing to do takes little of any quota", async () => {
  server.object.requests.length = 0;
  for (const minute of upTo(60)) await server.trigger(MIDNIGHT + minute * 60_000);
  const [read, written] = [sumOf(server.calls, "rowsRead"), sumOf(server.calls, "rowsWritten")];
  // Three for each trigger, and one to check the packages.
  expect(server.object.requests).toHaveLength(181);
  expect(read).toBeLessThan(1500);
  expect(written).toBeLessThan(10);
});
