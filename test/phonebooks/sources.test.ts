import { beforeEach, describe, expect, it } from "vitest";
import { lines } from "../formats/pop-list/support.ts";
import { refusalOf, startServer } from "../support/server.ts";
import { configure, importList, name, release } from "./import-support.ts";
import {
  auditOf,
  BOISE,
  editPop,
  FREE,
  HEADER,
  ownersOf,
  popsOf,
  SEATTLE,
  sheet,
  sourcesOf,
  supply,
  TACOMA,
} from "./source-support.ts";

const FEED = "https://west.example.com/pops.csv?key=secret";

let server;
beforeEach(async () => {
  server = await startServer();
});
const add = (body, api = server.api) => api("POST /phonebooks/{name}/sources", { name, body });
const set = (source, body, api = server.api) =>
  api("PATCH /phonebooks/{name}/sources/{source}", { name, source, body });
const remove = (source, query = {}, api = server.api) =>
  api("DELETE /phonebooks/{name}/sources/{source}", { name, source, query });

describe("a source's list", () => {
  it("neither takes nor removes another's POP with the same number", async () => {
    await supply(server, "west", SEATTLE, FREE);
    await supply(server, "East", FREE, BOISE);
    expect(await supply(server, "west", SEATTLE, TACOMA)).toMatchObject({ added: 1, changed: 0, removed: 1 });
    expect(await ownersOf(server)).toEqual(["1 Seattle west", "3 Nationwide east", "4 Boise east", "5 Tacoma west"]);
    expect(await popsOf(server, { source: "east" })).toHaveLength(2);
  });

  it("may number its rows as another does, and in another order next time", async () => {
    const numbered = (source, ...rows) =>
      importList(server, lines(`ID,${HEADER}`, ...rows.map((row, at) => `${at + 1},${row}`)), {
        source,
        mode: "replace",
      });
    await numbered("west", SEATTLE);
    await numbered("east", BOISE, FREE);
    expect(await ownersOf(server)).toEqual(["1 Seattle west", "2 Nationwide east", "3 Boise east"]);
    expect(await numbered("east", TACOMA, BOISE, FREE)).toMatchObject({
      added: 1,
      changed: 0,
      removed: 0,
      warnings: [],
    });
    const edit = importList(server, lines("Index,Name", "1,Mine"), { source: "east" });
    expect((await refusalOf(edit)).problems).toMatchObject([{ message: expect.stringContaining('"west"') }]);
  });

  it("gets the warnings of a list without IDs, since its IDs may not be the POPs' indexes", async () => {
    const numbered = (...rows) => importList(server, lines(`ID,${HEADER}`, ...rows), { source: "east" });
    await supply(server, "west", SEATTLE, TACOMA);
    await numbered(`1,${BOISE}`);
    expect((await numbered(`1,${BOISE.replace("0101", "0177")}`, `7,${FREE}`, `8,${FREE}`)).warnings).toMatchObject([
      { line: 2, message: expect.stringMatching(/POP 3.*stays with its number/) },
      { line: 4, message: expect.stringContaining("repeats line 3") },
    ]);
    const edit = (title) => importList(server, lines(`${title},Active`, "3,no"), { source: "east", dryRun: true });
    expect([(await edit("ID")).warnings, (await edit("Index")).warnings]).toMatchObject([[{ field: "index" }], []]);
  });

  it("takes over POPs without a source that have its number and name", async () => {
    await importList(server, sheet(SEATTLE, TACOMA.replace("Tacoma", "Head office")));
    await release(server);
    expect(await supply(server, "west", SEATTLE)).toMatchObject({ changed: 1, warnings: [{ field: "source" }] });
    expect((await server.api("GET /phonebooks/{name}", { name })).hasUnpublishedChanges).toBe(false);
    await supply(server, "west", SEATTLE, TACOMA);
    expect(await ownersOf(server)).toEqual(["1 Seattle west", "2 Head office null", "3 Tacoma west"]);
  });

  it("does not put one back in service by that", async () => {
    await importList(server, sheet(SEATTLE));
    await editPop(server, 1, { inService: false });
    const { warnings } = await importList(server, lines(`Active,${HEADER}`, `yes,${SEATTLE}`), { source: "west" });
    expect(warnings).toMatchObject([{ code: "taken-over" }]);
    expect(await popsOf(server)).toMatchObject([{ source: "west", inService: false }]);
  });

  it("is recognised when it is imported without its source", async () => {
    await supply(server, "west", SEATTLE, TACOMA);
    expect((await importList(server, sheet(BOISE, SEATTLE, TACOMA))).warnings).toMatchObject([
      { line: 3, message: expect.stringMatching(/double of POP 1.*1 more.*--source west/) },
    ]);
  });

  it("is refused with a word on the columns that the source remembers", async () => {
    await importList(server, sheet(SEATTLE).replace("City", "Wo"), { source: "west", column: ["name=Wo"] });
    const { message } = await refusalOf(supply(server, "west", SEATTLE));
    expect(message).toMatch(/remembers --column name=Wo.*--forget column/);
  });

  it("leaves them to the book's own feed", async () => {
    await importList(server, sheet(SEATTLE));
    await configure(server, { sourceUrl: FEED });
    await supply(server, "west", SEATTLE);
    expect(await ownersOf(server)).toEqual(["1 Seattle null", "2 Seattle west"]);
  });

  it("is out of reach of a plain replace, which says so, and of row numbers", async () => {
    await supply(server, "west", SEATTLE);
    await importList(server, sheet(TACOMA));
    const report = await importList(server, sheet(BOISE), { mode: "replace" });
    expect(report).toMatchObject({ removed: 1, warnings: [{ message: expect.stringContaining("(west)") }] });
    const numbered = importList(server, lines(`ID,${HEADER}`, `1,${BOISE}`), { mode: "replace" });
    expect(await refusalOf(numbered)).toMatchObject({ code: "needs-force" });
    expect(await popsOf(server, { source: "" })).toMatchObject([{ name: "Boise" }]);
  });

  it("is read as last time, and a dry run teaches nothing", async () => {
    const odd = (row) => lines("Wo,Ruf", row);
    const reading = { defaultCountry: 49, column: ["name=Wo", "accessNumber=Ruf"], fix: true };
    await importList(server, odd("Berlin,030 23125110"), { source: "west", ...reading });
    await importList(server, odd("Bonn,0228 5550100"), { source: "west", fix: false, dryRun: true });
    await importList(server, odd('"Kiel, Nord",0431 5550100'), { source: "west" });
    expect((await popsOf(server))[1]).toMatchObject({ country: 49, name: "Kiel Nord", areaCode: "431" });
    expect((await sourcesOf(server.api))[0].reading).toEqual(reading);
    const changed = await set("west", { reading: { column: null, sheet: "all" } });
    expect(changed.reading).toEqual({ defaultCountry: 49, fix: true, sheet: "all" });
  });
});

describe("sources", () => {
  it("get a feed that follows the source rule, and that the audit log hides", async () => {
    await supply(server, "west", SEATTLE);
    const refusal = await refusalOf(add({ name: "west", feedUrl: "http://west.example.com/" }));
    expect(refusal).toMatchObject({ status: 422, problems: [{ field: "feedUrl" }] });
    expect(await add({ name: "west", feedUrl: FEED })).toMatchObject({ feedUrl: FEED, popCount: 1, lastCheck: null });
    expect(await refusalOf(add({ name: "WEST", feedUrl: FEED }))).toMatchObject({ status: 409 });
    expect(await auditOf(server, "source.edit")).toMatchObject([
      { details: { feedUrl: "https://west.example.com/…" } },
    ]);
  });

  it.each([{ column: ["colour=Farbe"] }, { encoding: "morse" }])("do not remember %j", async (reading) => {
    expect(await refusalOf(add({ name: "west", reading }))).toMatchObject({ status: 422 });
  });

  it("are an editor's, until they have a feed", async () => {
    await add({ name: "west", feedUrl: FEED });
    const editor = server.as((await server.api("POST /tokens", { body: { name: "e", role: "editor" } })).token);
    await add({ name: "east" }, editor);
    for (const change of [
      () => add({ name: "north", feedUrl: FEED }, editor),
      () => set("east", { feedUrl: FEED }, editor),
      () => set("west", { feedUrl: null }, editor),
      () => set("west", { reading: { fix: true } }, editor),
      () => remove("west", {}, editor),
    ])
      expect(await refusalOf(change())).toMatchObject({ status: 403 });
    const query = { source: "west", fix: true };
    const report = await editor("POST /phonebooks/{name}/import", { name, query, upload: new Blob([sheet(SEATTLE)]) });
    expect(report.warnings).toMatchObject([{ message: expect.stringContaining("just this once") }]);
    const [, west] = await sourcesOf(editor);
    expect([west.feedUrl, west.reading]).toEqual(["https://west.example.com/…", {}]);
  });

  it("leave their POPs as they are when removed, or take them along", async () => {
    await supply(server, "west", SEATTLE);
    await supply(server, "east", BOISE, TACOMA);
    await editPop(server, 1, { name: "Sea" });
    expect([await remove("west"), await remove("east", { deletePops: true })]).toEqual([
      { popCount: 1 },
      { popCount: 2 },
    ]);
    expect(await popsOf(server)).toMatchObject([{ name: "Sea", source: null, overrides: [] }]);
    expect(await server.api("GET /phonebooks/{name}", { name })).toMatchObject({ popCount: 1, regionCount: 1 });
    expect(await refusalOf(remove("west"))).toMatchObject({ status: 404 });
    expect(await auditOf(server, "source.remove")).toHaveLength(2);
  });

  it("get back the POPs that a reset restores, even where another has taken the index", async () => {
    await supply(server, "west", SEATTLE, TACOMA, FREE);
    await supply(server, "gone", FREE);
    await release(server);
    await supply(server, "west", SEATTLE);
    await remove("gone", { deletePops: true });
    await importList(server, lines(`ID,${HEADER}`, `2,${BOISE}`), { source: "east" });
    await server.api("POST /phonebooks/{name}/reset", { name, body: {} });
    const restored = ["1 Seattle west", "2 Tacoma west", "3 Nationwide west", "4 Nationwide null"];
    expect(await ownersOf(server)).toEqual(restored);
    expect(await supply(server, "west", SEATTLE, TACOMA)).toMatchObject({ added: 0, changed: 0, removed: 1 });
  });

  it("are in a backup, with their overrides", async () => {
    await add({ name: "west", feedUrl: FEED, reading: { sheet: "all" } });
    await importList(server, sheet(SEATTLE), { source: "west", sheet: "" });
    await set("west", { reading: { fix: true } });
    await editPop(server, 1, { inService: false });
    await configure(server, { sourceOverrides: true });
    const keepsOverrides = async () => (await server.api("GET /phonebooks/{name}", { name })).sourceOverrides;
    const state = async () => [await sourcesOf(server.api), await popsOf(server), await keepsOverrides()];
    const before = await state();
    const upload = await (await server.api("GET /backup", {})).blob();
    server = await startServer();
    await server.api("POST /restore", { upload, query: {} });
    expect(await state()).toEqual(before);
  });
});

describe("a warning says what a feed will do", () => {
  const said = async (reply) => ((await reply).warnings ?? []).map(({ message }) => message).join();
  beforeEach(async () => {
    await supply(server, "west", SEATTLE, TACOMA);
    await add({ name: "west", feedUrl: FEED });
  });

  it("to the POPs of a source that is removed", async () => {
    await configure(server, { sourceUrl: FEED });
    expect(await said(remove("west"))).toMatch(/book's feed removes/);
  });

  it("when an import changes how it is read", async () => {
    expect(await said(importList(server, sheet(SEATTLE), { source: "west", fix: true }))).toMatch(/has a feed/);
    expect(await said(importList(server, sheet(SEATTLE), { source: "west", fix: true }))).toBe("");
  });
});
