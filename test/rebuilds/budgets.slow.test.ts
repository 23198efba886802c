// The server of these tests also fails any invocation that passes the Free plan's 50 queries.
import { beforeEach, expect, test } from "vitest";
import { FEED_URL, mockSites, upTo } from "../support/feeds.ts";
import { startServer } from "../support/server.ts";
import { mostQueries, sumOf } from "../support/watched-storage.ts";
import { listen } from "../webhooks/support.ts";
import { bookOn, hostOf } from "./support.ts";

let server;
let book;
let web;
beforeEach(async () => {
  server = await startServer();
  book = bookOn(server);
  web = mockSites();
});

const row = (n, word) =>
  `US,Region ${n % 50},${word} ${n},${212 + Math.floor(n / 10_000)},555-${String(n % 10_000).padStart(4, "0")}\n`;
const list = (numbers, wordOf = () => "Town") =>
  `Country,Region,Name,Area code,Phone\n${numbers.map((n) => row(n, wordOf(n))).join("")}`;

async function costOf(work) {
  server.calls.length = 0;
  const result = await work();
  const { calls } = server;
  const cost = { read: sumOf(calls, "rowsRead"), written: sumOf(calls, "rowsWritten"), queries: mostQueries(calls) };
  // The source of the documented figures: run this file with --silent=false.
  console.info(result.kind ?? result.outcome, JSON.stringify(cost));
  return { ...result, ...cost };
}

test.each([1, 10])("5,000 POPs in %i feeds read 100 rows when unchanged, and 15,000 for one change", async (count) => {
  const share = (feed) => upTo(5000).filter((n) => n % count === feed);
  const hosts = count === 1 ? [new URL(FEED_URL).host] : upTo(count).map((n) => hostOf(`c${n}`));
  if (count === 1) await book.set({ sourceUrl: FEED_URL });
  else for (const n of upTo(count)) await book.addFeed(`c${n}`);
  for (const [feed, host] of hosts.entries()) web.sites[host] = list(share(feed));
  await listen(server, web.sites);
  await book.rebuild();
  // Past the five releases that get a delta each.
  for (const night of upTo(6)) {
    web.sites[hosts[0]] = list(share(0), (n) => (n <= night * count ? "City" : "Town"));
    const changed = await costOf(book.rebuild);
    expect(changed).toMatchObject({ outcome: "published", changed: 1 });
    expect(changed.read).toBeLessThanOrEqual(15_000);
    expect(changed.written).toBeLessThanOrEqual(100);
  }
  const unchanged = await costOf(book.rebuild);
  expect(unchanged.outcome).toBe("unchanged");
  expect(unchanged.read).toBeLessThanOrEqual(100);
});

test("32,000 POPs of ten carriers take at most 50 queries to build, rewrite, hold, accept, promote and roll back", async () => {
  const share = (carrier) => upTo(carrier * 3200, carrier * 3200 - 3199);
  const offer = (word) => {
    for (const n of upTo(10)) web.sites[hostOf(`c${n}`)] = list(share(n), () => word);
  };
  const promote = () => server.api("POST /phonebooks/{name}/promote", { name: "live", body: { from: "acme" } });
  async function expectWithinBudget(work, expected) {
    const result = await costOf(work);
    expect(result).toMatchObject(expected);
    expect(result.queries).toBeLessThanOrEqual(50);
    return result;
  }
  for (const n of upTo(10)) await book.addFeed(`c${n}`);
  await book.set({ schedule: "@daily" });
  await listen(server, web.sites);
  offer("Town");
  await expectWithinBudget(book.runWhenDue, { outcome: "published", added: 32_000 });
  await expectWithinBudget(promote, { added: 32_000 });

  offer("City");
  web.sites[hostOf("c1")] = list([1]);
  await book.edit(20_000, { inService: false });
  const { id } = await expectWithinBudget(book.runWhenDue, { cause: "too-many-removed", changed: 28_799, removed: 1 });
  await expectWithinBudget(() => book.accept(id), { outcome: "published", removed: 3199 });
  await expectWithinBudget(promote, { changed: 28_799, removed: 3200 });
  await expectWithinBudget(() => book.rollBack(1), { popCount: 32_000 });
});
