import { applyD1Migrations, reset } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { expect, test } from "vitest";
import { FEED_URL, feedCsv, mockFeed, upTo } from "../support/feeds.ts";
import { refusalOf, startIsolate, startServer } from "../support/server.ts";
import { bookOn } from "./support.ts";

const AT = "2026-01-01T00:00:00.000Z";

test("a book whose rebuild the first schema recorded as held shows that, and goes on from its release", async () => {
  await startServer();
  await reset();
  await applyD1Migrations(env.DB, env.MIGRATIONS.slice(0, 1));
  await env.DB.exec(
    [
      `insert into phonebooks values (5, 'acme', 'acme', '${AT}', '', 'ascii', 'mszip', 0, null, 'UTC', '${FEED_URL}', 20, 3, '[]', 5, 5, 0, 1, 0, 0, null)`,
      `insert into releases values (5, 1, 'rebuild', null, '', 'schedule', '${AT}', 'ascii', 'mszip', '[]', 5, 5, 0, 0)`,
      "insert into version_counters values ('acme', 1)",
      `insert into rebuilds values (7, 5, '${AT}', 'schedule', 'held', 'too-many-removed', 'Too many.', 1, 0, 0, 4, '[]')`,
      ...upTo(5).flatMap((n) => [
        `insert into pops values (5, ${n}, 1, '', 'Town ${n}', '212', '555-100${n}', 0, 0, 0, 40, '', 1, null, null, null, null, 3)`,
        `insert into release_lines values (5, ${n}, 1, null, '${n},1,0,Town ${n},212,555-100${n},0,0,0,40,')`,
      ]),
    ].join("\n"),
  );
  await applyD1Migrations(env.DB, env.MIGRATIONS);
  const server = startIsolate();
  const book = bookOn(server);
  expect(await book.history()).toMatchObject([{ id: 7, outcome: "held", feeds: [] }]);
  expect((await server.api("GET /status", {})).findings[0]).toMatchObject({ kind: "rebuild-held" });
  expect((await refusalOf(book.accept(7))).code).toBe("nothing-held");
  mockFeed(feedCsv([1]));
  const { id } = await book.rebuild();
  expect(await book.accept(id)).toMatchObject({ version: 2, added: 0, changed: 0, removed: 4 });
  expect(await book.towns()).toEqual([1]);
});
