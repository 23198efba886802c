import { expect, test } from "vitest";
import { restoreInParts } from "../../src/api/restore-in-parts.ts";
import { backUp } from "../backup/support.ts";
import { bookOn } from "../rebuilds/support.ts";
import { importLines, popLine, popLines } from "../support/books.ts";
import { upTo } from "../support/feeds.ts";
import { startServer } from "../support/server.ts";
import { sumOf } from "../support/watched-storage.ts";

test("a first import writes 1.1 rows for each POP at most, and the diff of one edit reads 200", async () => {
  const server = await startServer();
  const book = bookOn(server);
  await importLines(server, "acme", popLines(5000));
  expect(sumOf(server.calls, "rowsWritten")).toBeLessThanOrEqual(5500);
  await book.publish();
  for (const night of upTo(8)) await book.edit(night, { name: "Earlier" }).then(book.publish);
  await book.edit(2500, { name: "Edited" });
  server.calls.length = 0;
  expect((await book.diff()).items).toMatchObject([{ index: 2500 }]);
  expect(sumOf(server.calls, "rowsRead")).toBeLessThanOrEqual(200);
});

test("a source of 95,000 POPs with scattered IDs can be backed up and restored", async () => {
  const server = await startServer();
  const lines = upTo(95_000).map((n) => popLine(n * 45_007));
  await importLines(server, "acme", lines, [], { source: "west" });
  await bookOn(server).publish();
  const file = await backUp(server);
  const restored = await startServer();
  await restoreInParts(restored.api, new Blob([file]));
  expect(await bookOn(restored).read()).toMatchObject({ version: 1, popCount: 95_000 });
});
