import { beforeEach, expect, it } from "vitest";
import { lines, textOf } from "../formats/pop-list/support.ts";
import { refusalOf, startServer } from "../support/server.ts";
import { configure, exported, importList, NOTHING, name, release } from "./import-support.ts";
import { auditOf, BOISE, editPop, HEADER, popsOf, readPop, SEATTLE, sheet, supply, TACOMA } from "./source-support.ts";

let server;
beforeEach(async () => {
  server = await startServer();
  await supply(server, "west", SEATTLE, TACOMA);
});
const drop = (index, fields?) =>
  server.api("POST /phonebooks/{name}/pops/{index}/drop-overrides", { name, index, body: { fields } });
const withColumn = (title, ...rows) => importList(server, lines(`${title},${HEADER}`, ...rows), { source: "west" });

it("an edit outlasts the list, which still sets the other fields, and can be dropped", async () => {
  await editPop(server, 1, { name: "Sea", inService: false });
  const report = await withColumn("Active,Speed", `yes,56000,${SEATTLE.replace("Seattle", "Seattle North")}`);
  expect(report.warnings).toMatchObject([{ line: 2, field: "name", message: expect.stringMatching(/North.*"Sea"/) }]);
  expect(await readPop(server, 1)).toMatchObject({
    name: "Sea",
    maxSpeed: 56_000,
    overrides: [
      { field: "name", value: "Sea", sourceValue: "Seattle North" },
      { field: "inService", value: false, sourceValue: true },
    ],
  });
  expect((await release(server)).lines).toHaveLength(1);
  expect(await drop(1, ["name"])).toMatchObject({ name: "Seattle North", inService: false });
  expect(await refusalOf(drop(1, ["name"]))).toMatchObject({ status: 404 });
  expect(await drop(1)).toMatchObject({ inService: true, overrides: [] });
  expect(await auditOf(server, "pop.drop-overrides")).toHaveLength(2);
});

it.each([
  [
    "a bulk action",
    () => server.api("POST /phonebooks/{name}/pops/bulk", { name, body: { action: "takeOutOfService", indexes: [1] } }),
    "inService",
  ],
  [
    "an update",
    () =>
      server.api("POST /phonebooks/{name}/pops/update", {
        name,
        body: { where: { index: 1 }, set: { areaCode: "564" } },
      }),
    "areaCode",
  ],
  ["a list of a few fields", () => importList(server, lines("Index,Name", "1,Sea")), "name"],
  [
    "an edited export",
    async () =>
      importList(
        server,
        textOf(await exported(server, "csv"))
          .replace("Seattle", "Sea")
          .replace(/^[^I]+/, ""),
      ),
    "name",
  ],
  [
    "renaming the region",
    () => server.api("PATCH /phonebooks/{name}/regions/{region}", { name, region: "WA", body: { name: "Wash" } }),
    "region",
  ],
])("%s makes an override, and the same list then changes nothing", async (_, edit, field) => {
  await edit();
  expect((await readPop(server, 1)).overrides).toMatchObject([{ field }]);
  const { revision } = await server.api("GET /phonebooks/{name}", { name });
  expect(await withColumn("Active", `yes,${SEATTLE}`, `yes,${TACOMA}`)).toMatchObject({
    ...NOTHING,
    revision,
    warnings: [],
  });
});

it("it lasts while the source agrees for a time, and ends when it is edited back", async () => {
  await editPop(server, 1, { inService: false });
  await withColumn("Active", `no,${SEATTLE}`);
  await editPop(server, 1, { maxSpeed: 9600 });
  await withColumn("Active", `yes,${SEATTLE}`);
  expect(await popsOf(server, { overridden: true })).toMatchObject([{ index: 1, inService: false }]);
  expect((await editPop(server, 1, { inService: true, maxSpeed: 0 })).overrides).toEqual([]);
});

it("a number is never half the source's and half an administrator's", async () => {
  await editPop(server, 1, { accessNumber: "555-0177" });
  await withColumn("ID", "1,US,WA,Seattle,425,555-0150");
  expect(await readPop(server, 1)).toMatchObject({ areaCode: "206", accessNumber: "555-0177" });
  expect(await drop(1, ["accessNumber"])).toMatchObject({ areaCode: "425", accessNumber: "555-0150", overrides: [] });
});

it("it does not pass to another POP that gets the same row number", async () => {
  await editPop(server, 1, { inService: false });
  const list = lines(`ID,${HEADER}`, `1,${BOISE}`, `2,${TACOMA}`);
  await importList(server, list, { source: "west", mode: "replace" });
  expect((await popsOf(server)).find(({ name }) => name === "Boise")).toMatchObject({ inService: true, overrides: [] });
  expect(await popsOf(server, { unlisted: true })).toMatchObject([{ name: "Seattle", inService: false }]);
});

it("a reset discards those made since the release, and keeps the others", async () => {
  await editPop(server, 1, { name: "Sea" });
  await release(server);
  await editPop(server, 1, { maxSpeed: 9600 });
  await editPop(server, 2, { inService: false });
  const { warnings } = await server.api("POST /phonebooks/{name}/reset", { name, body: {} });
  expect(warnings).toMatchObject([{ code: "revives-number", message: expect.stringContaining("(POP 2)") }]);
  expect(await popsOf(server)).toMatchObject([
    { source: "west", overrides: [{ field: "name" }] },
    { source: "west", inService: true, overrides: [] },
  ]);
});

it("a POP without a source has them only while the book asks for them", async () => {
  await importList(server, sheet(BOISE));
  expect((await editPop(server, 3, { maxSpeed: 9600 })).overrides).toEqual([]);
  await configure(server, { sourceOverrides: true });
  await editPop(server, 3, { name: "Mine" });
  expect(await importList(server, sheet(BOISE))).toMatchObject(NOTHING);
  await configure(server, { sourceOverrides: false });
  expect(await importList(server, sheet(BOISE))).toMatchObject({ changed: 1 });
});

it("a PUT that names no source keeps the POP's", async () => {
  const body = { country: 1, region: "WA", name: "Sea", areaCode: "206", accessNumber: "555-0104" };
  const pop = await server.api("PUT /phonebooks/{name}/pops/{index}", { name, index: 1, body });
  expect(pop).toMatchObject({ source: "west", overrides: [{ field: "name" }] });
  expect(await editPop(server, 1, { source: "east" })).toMatchObject({ name: "Sea", overrides: [] });
});

it.each(["merge", "replace"])(
  "a source that catches up with a corrected number keeps its POP in a %s",
  async (mode) => {
    await editPop(server, 1, { areaCode: "564", name: "Sea" });
    const report = await importList(server, sheet(SEATTLE.replace("206", "564"), TACOMA), { source: "west", mode });
    expect(report).toMatchObject({ ...NOTHING, warnings: [] });
    expect(await readPop(server, 1)).toMatchObject({ areaCode: "564", overrides: [{ field: "name" }] });
  },
);

it("a list says so when it gives a dead POP a new number", async () => {
  for (const index of [1, 2]) await editPop(server, index, { inService: false });
  const list = lines(`ID,${HEADER}`, `1,${SEATTLE.replace("0104", "0177")}`);
  expect((await importList(server, list, { source: "west", mode: "replace" })).warnings).toMatchObject([
    { line: 2, message: expect.stringMatching(/POP 1 has a new number.*out of service/) },
  ]);
});

it.each(["csv", "xlsx", "json", "pbk"])("an export as %s comes back without touching them", async (format) => {
  await editPop(server, 1, { name: "Sea", areaCode: "564" });
  await editPop(server, 2, { inService: false });
  const before = await popsOf(server);
  await importList(server, await exported(server, format), { mode: "replace" });
  expect(await popsOf(server)).toEqual(before);
});

it("so does the API's own list of POPs, and a rollback leaves them alone", async () => {
  await release(server);
  await editPop(server, 1, { inService: false });
  await release(server);
  const before = await popsOf(server);
  expect(await importList(server, JSON.stringify({ items: before }))).toMatchObject({ ...NOTHING, warnings: [] });
  await server.api("POST /phonebooks/{name}/releases/{version}/rollback", { name, version: 1, body: {} });
  expect(await popsOf(server)).toEqual(before);
});

it("a list says so when a new POP brings back a region that was renamed", async () => {
  await server.api("PATCH /phonebooks/{name}/regions/{region}", { name, region: "WA", body: { name: "Wash" } });
  expect((await supply(server, "west", SEATTLE, TACOMA, "US,WA,Spokane,509,555-0111")).warnings).toMatchObject([
    { line: 4, message: expect.stringMatching(/"WA".*"Wash"/) },
  ]);
});

it("a carrier's list that makes them, since its source was forgotten, says so", async () => {
  const list = lines(`ID,${HEADER}`, `1,${SEATTLE}`, `2,${TACOMA.replace("0105", "0177")}`);
  expect((await importList(server, list, { dryRun: true })).warnings).toMatchObject([
    { line: 3, message: expect.stringMatching(/POP 2.*overrides.*--source west/) },
  ]);
  expect((await importList(server, lines("Index,Phone", "2,555-0177"))).warnings).toEqual([]);
});
