import { beforeEach, expect, it } from "vitest";
import { startServer } from "../support/server.ts";
import { exported, importList, name } from "./import-support.ts";
import { BOISE, editPop, FREE, SEATTLE, sheet, TACOMA } from "./source-support.ts";

let server;
beforeEach(async () => {
  server = await startServer();
  await importList(server, sheet(SEATTLE, TACOMA, BOISE));
});
const csv = async () => new TextDecoder().decode(await exported(server, "csv"));
const warningsOf = async (file, book = name) =>
  (await importList(server, file, { mode: "replace" }, book)).warnings.map(({ message }) => message);

it.each(["csv", "xlsx", "json"])("an older %s names each POP whose edit it undoes", async (format) => {
  const file = await (
    await server.api("GET /phonebooks/{name}/export", { name, query: { format, stamp: true } })
  ).blob();
  await editPop(server, 1, { maxSpeed: 56_000 });
  await server.api("DELETE /phonebooks/{name}/pops/{index}", { name, index: 2 });
  await importList(server, sheet(FREE));
  expect(await warningsOf(file)).toEqual([
    expect.stringMatching(/overwrites.*: POP 1 "Seattle"\./),
    expect.stringMatching(/removes.*: POP 4 "Nationwide"\./),
    expect.stringMatching(/brings back.*: POP 2 "Tacoma"\./),
  ]);
});

it("a sheet's own edits, and others' that it agrees with, get no warning", async () => {
  await editPop(server, 3, { maxSpeed: 56_000 });
  const file = await csv();
  await editPop(server, 2, { name: "Tac" });
  const edited = file
    .replace("Seattle", "Sea")
    .replace("Tacoma", "Tac")
    .replace(/^3,.*\r\n/m, "");
  expect(await warningsOf(edited)).toEqual([]);
  expect(await warningsOf(edited)).toEqual([]);
});

it("another book's revisions mean nothing", async () => {
  for (const rows of [[SEATTLE], [TACOMA], [FREE]]) await importList(server, sheet(...rows), {}, "other");
  expect((await warningsOf(await csv(), "other")).join()).not.toContain("exported");
});
