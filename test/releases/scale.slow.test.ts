import { expect, test } from "vitest";
import { importLines, popLine, popLines, publish, update } from "../support/books.ts";
import { startServer } from "../support/server.ts";

const name = "acme";
const rowsWritten = (calls) => calls.reduce((sum, call) => sum + call.rowsWritten, 0);

test("32,000 POPs stay within D1's limits, and publishing ten changes writes fewer than 100 rows", async () => {
  const server = await startServer();
  const lines = popLines(32_000);
  await importLines(server, name, lines);
  await publish(server, name);
  // One row for each POP in the draft and one in the release, and two for each hundred in the draft's history.
  expect(rowsWritten(server.calls.splice(0))).toBeLessThan(2.025 * 32_000);
  const client = await update(server, name);
  expect(client.lines).toEqual(lines);

  const edits = Array.from({ length: 10 }, (_, step) => popLine(step * 3000 + 1, { name: "Edited" }));
  await importLines(server, name, edits, [], { mode: "merge" });
  server.calls.length = 0;
  expect(await publish(server, name)).toMatchObject({ changed: 10 });
  expect(rowsWritten(server.calls)).toBeGreaterThanOrEqual(20);
  expect(rowsWritten(server.calls)).toBeLessThan(100);
  expect((await update(server, name, client)).sent.toSorted()).toEqual(edits.toSorted());
});
