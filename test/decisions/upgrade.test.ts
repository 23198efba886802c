// The fixture is a real backup of a server whose drafts had no history. Both books have the ten towns of the source west,
// whose list has town 10 as inactive. In acme, town 1 is out of service and town 2 corrected, and a new name for town 3 and the
// deletion of town 4 are unpublished. In moved, towns 1 and 2 were taken out of service before the POPs got their source.
import { applyD1Migrations, reset } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { beforeEach, expect, test } from "vitest";
import { fromRuns } from "../../src/releases/source-runs.ts";
import { restore } from "../backup/support.ts";
import { bookOn, hostOf } from "../rebuilds/support.ts";
import { feedCsv, mockSites, upTo } from "../support/feeds.ts";
import { startServer } from "../support/server.ts";
import file from "./fixtures/before-history.backup?raw";
import { numberOf, without } from "./support.ts";

let server;
let book;
beforeEach(async () => {
  server = await startServer();
  book = bookOn(server);
  mockSites({ [hostOf("west")]: feedCsv(upTo(10), { Active: () => "yes" }) });
  await restore(server, file);
});

test("what was unpublished stays so, through the trigger and a block, and a reset undoes it", async () => {
  await server.trigger();
  expect(await book.changes()).toMatchObject([{ actor: "upgrade", changed: 1, removed: 1, carriedBy: null }]);
  await server.api("POST /blocks", { body: { number: numberOf(5) } });
  expect(await book.towns()).toEqual(without(1, 5, 10));
  expect(await book.diff()).toMatchObject({ added: 0, changed: 1, removed: 1 });
  await book.reset();
  expect(await book.diff()).toMatchObject({ added: 0, changed: 0, removed: 0 });
  expect((await book.pops())[3]).toMatchObject({ name: "Town 4", source: "west" });
});

test("the guard knows the numbers that had been taken out or corrected", async () => {
  const [first] = (await book.rollBack(1)).warnings;
  expect(first).toMatchObject({ code: "revives-number", message: expect.stringMatching(/555-1001.*555-1002/) });
});

test("a feed does not undo what a person said before the POP was its own, and does undo what its list said", async () => {
  const moved = bookOn(server, "moved");
  await moved.rebuild();
  expect(await moved.towns()).toEqual(without(1, 2));
});

test("a reset to a release from before makes the draft publish as that did", async () => {
  await book.reset({ version: 1 });
  expect(await book.diff({ from: 1 })).toMatchObject({ added: 0, changed: 0, removed: 0 });
});

test("a release's list of sources that outgrew a line of a backup is migrated to a short form", async () => {
  await reset();
  await applyD1Migrations(env.DB, env.MIGRATIONS.slice(0, 2));
  const runs = [["west", upTo(60_000).flatMap((n) => [n * 45_007, n * 45_007])]];
  await env.DB.batch([
    env.DB.prepare(
      "insert into phonebooks values (5, 'a', 'a', '', '', 'ascii', 'mszip', 0, null, 'UTC', null, 20, 1, '[]', 0, 0, 0, 1, 0, 0, null, 0, null)",
    ),
    env.DB.prepare(
      "insert into releases values (5, 1, 'publish', null, '', '', '', 'ascii', 'mszip', '[]', 0, 0, 0, 0, ?)",
    ).bind(JSON.stringify(runs)),
  ]);
  await applyD1Migrations(env.DB, env.MIGRATIONS);
  const { sources } = await env.DB.prepare("select sources from releases").first();
  expect(sources.length).toBeLessThan(JSON.stringify(runs).length / 2);
  expect([...fromRuns(JSON.parse(sources))].join()).toBe([...fromRuns(runs)].join());
});
