import { beforeAll, expect, test } from "vitest";
import { restoreInParts } from "../../src/api/restore-in-parts.ts";
import { refusalOf, startIsolate, startServer } from "../support/server.ts";
import { backUp, dump, dumpWithStaged, fill, linesIn, restore } from "./support.ts";

const inParts = (server, file, options) => restoreInParts(server.api, new Blob([file]), { partSize: 5000, ...options });
const linesStaged = (server) => server.calls.filter(({ what }) => what.includes("insert or replace")).length;
/** The restore's own audit entry has the time in it. */
const outcome = async (server) => {
  const rows = await dumpWithStaged(server);
  return { ...rows, audit_entries: rows.audit_entries.length };
};

let file;
let restoredRows;
let emptyRows;
beforeAll(async () => {
  const source = await startServer();
  await fill(source);
  file = await backUp(source);
  const target = await startServer();
  emptyRows = await dump(target);
  await restore(target, file);
  restoredRows = await outcome(target);
});

async function interrupted(afterLines) {
  const server = await startServer();
  server.hooks.before = () => linesStaged(server) > afterLines && Promise.reject(new Error("D1 is down"));
  await refusalOf(inParts(server, file));
  return startIsolate();
}

test.each([
  ["one request", "before", restore],
  ["one request", "after", restore],
  ["parts", "before", inParts],
  ["parts", "after", inParts],
])("a restore in %s that fails %s any database call is all or nothing, and runs again", async (_, when, run) => {
  const counting = await startServer();
  await run(counting, file);
  const calls = counting.calls.length;
  expect(calls).toBeGreaterThan(10);
  for (let failing = 1; failing <= calls; failing++) {
    const server = await startServer();
    server.hooks[when] = () => server.calls.length === failing && Promise.reject(new Error("D1 is down"));
    expect(await refusalOf(run(server, file))).toMatchObject({ status: 500 });
    const again = startIsolate();
    if (when === "after" && failing === calls) {
      expect(await refusalOf(run(again, file))).toMatchObject({ code: "already-restored" });
    } else {
      expect(await dump(again)).toEqual(emptyRows);
      await run(again, file);
    }
    expect(await outcome(again), `call ${failing}`).toEqual(restoredRows);
  }
});

test("a second run sends only the lines that are missing", async () => {
  const server = await interrupted(6);
  const shares = [];
  await inParts(server, file, { partSize: 1, onProgress: (share) => shares.push(share) });
  expect(linesStaged(server)).toBe(linesIn(file).length - 2 - 6);
  expect(shares).toEqual(shares.toSorted());
  expect(shares.at(-1)).toBe(1);
});

test("lines that upkeep has removed since are sent again", async () => {
  const server = await interrupted(6);
  await server.db.prepare("delete from staged_rows where part in (2, 3, 5)").run();
  await inParts(server, file, { partSize: 1 });
  expect(await outcome(server)).toEqual(restoredRows);
});

test("a line that goes missing just before the last step stops the restore", async () => {
  const server = await startServer();
  server.hooks.before = ({ what }) =>
    what.includes('insert into "pops"') && server.db.prepare("delete from staged_rows where stage like '%/pops'").run();
  expect(await refusalOf(inParts(server, file))).toMatchObject({ status: 409 });
  expect(await dump(server)).toEqual(emptyRows);
});

test("what an interrupted restore left does not mix with another backup", async () => {
  const other = await backUp(await startServer());
  expect(await inParts(await interrupted(6), other)).toMatchObject({ phonebooks: [], contacts: 0 });
});

test("a part that comes too early is refused", async () => {
  const [header, ...lines] = linesIn(file);
  const upload = new Blob([`${header}\n${lines.at(-1)}`]);
  const sent = (await startServer()).api("POST /restore/parts", { upload, query: { line: lines.length + 1 } });
  expect(await refusalOf(sent)).toMatchObject({ status: 409, code: "part-out-of-order" });
});

test.each([
  ["is empty", () => "", /not a Dialbook backup/],
  ["is damaged in a late part", () => file.replace("phonebook.delete", "phonebook.deleTe"), /damaged/],
  ["is cut short", () => linesIn(file).slice(0, -1).join("\n"), /cut short/],
  ["goes on after its end", () => file + file, /follows/],
])("a file that %s is refused in parts too", async (_, make, reason) => {
  const server = await startServer();
  await expect(inParts(server, make(), { partSize: 1 })).rejects.toThrow(reason);
  expect(await dump(server)).toEqual(emptyRows);
});
