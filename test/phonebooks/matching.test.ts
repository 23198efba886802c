import { beforeEach, describe, expect, it } from "vitest";
import { lines } from "../formats/pop-list/support.ts";
import { refusalOf, startServer } from "../support/server.ts";
import { configure, draftOf, importList, NOTHING, name } from "./import-support.ts";

const saying = (pattern) => expect.stringMatching(pattern);
const whole = (...rows) => lines("Country,City,Phone", ...rows);
const split = (...rows) => lines("Country,City,Area code,Phone", ...rows);
const [SEATTLE, TACOMA, BOISE] = ["US,Seattle,206-555-0104", "US,Tacoma,253-555-0105", "US,Boise,208-555-0101"];

let server;
beforeEach(async () => {
  server = await startServer();
});
const numbers = async () =>
  (await draftOf(server)).pops.map((pop) => `${pop.index} ${pop.country} (${pop.areaCode}) ${pop.accessNumber}`);

describe("a POP is matched by the number that it dials", () => {
  it.each([
    ["44,0,London,,020 7946 0000", "UK,London,+44 20 7946 0000", "7 44 (20) 7946 0000"],
    ["44,0,London,,00442079460000", "UK,Soho,020 7946 0000", "7 44 (20) 7946 0000"],
    ["49,0,Berlin,030,23125110", "DE,Berlin,030 23125110", "7 49 (30) 23125110"],
    ["1,0,Toronto,416,555-0120", "CA,Toronto,416-555-0120", "7 107 (416) 555-0120"],
    ["1,0,Seattle,,1-206-555-0104", SEATTLE, "7 1 (206) 555-0104"],
  ])("%s keeps its index", async (stored, row, after) => {
    await importList(server, lines(`7,${stored},0,0,0,40,`));
    expect(await importList(server, whole(row), { mode: "replace" })).toMatchObject({ ...NOTHING, changed: 1 });
    expect(await numbers()).toEqual([after]);
  });

  it("but is not rewritten by a list that lacks it, or by an edit of another field", async () => {
    await importList(server, lines("7,44,0,London,,020 7946 0000,0,0,0,40,"));
    await importList(server, whole(SEATTLE));
    const body = { name: "Soho", accessNumber: "020 7946 0000" };
    await server.api("PATCH /phonebooks/{name}/pops/{index}", { name, index: 7, body });
    expect((await numbers())[0]).toBe("7 44 () 020 7946 0000");
  });

  it("and a free number stays a POP in each of two countries", async () => {
    await importList(server, whole("US,Nationwide,800-555-0199"));
    await importList(server, whole("CA,Nationwide,800-555-0199"));
    expect(await numbers()).toEqual(["1 1 (800) 555-0199", "2 107 (800) 555-0199"]);
  });

  it("and losing a trunk prefix is a repair, while Italy's lost zero is damage", async () => {
    await importList(server, split("DE,Berlin,030,23125110", "IT,Roma,06,55501234"));
    expect(await importList(server, split("DE,Berlin,30,23125110"))).toMatchObject({ ...NOTHING, changed: 1 });
    expect(await refusalOf(importList(server, split("IT,Roma,6,55501234")))).toMatchObject({ code: "needs-force" });
  });
});

describe("a typed number", () => {
  beforeEach(() => configure(server, {}));
  const add = (body) => server.api("POST /phonebooks/{name}/pops", { name, body });
  const edit = (body) => server.api("PATCH /phonebooks/{name}/pops/{index}", { name, index: 1, body });

  it.each([
    [{ country: 44, accessNumber: "020 7946 0000" }, ["20", "7946 0000"], 0],
    [{ country: 49, areaCode: "", accessNumber: "+49 (0)30 23125110" }, ["30", "23125110"], 0],
    [{ country: 1, accessNumber: "(206) 555.0104" }, ["206", "555-0104"], 0],
    [{ country: 45, accessNumber: "32 12 34 56" }, ["", "32 12 34 56"], 0],
    [{ country: 44, areaCode: "", accessNumber: "020 7946 0000" }, ["", "020 7946 0000"], 1],
    [{ country: 1, areaCode: "206", accessNumber: "555-010" }, ["206", "555-010"], 1],
    [{ country: 1, accessNumber: "+44 20 7946 0000" }, ["20", "7946 0000"], 1],
  ])("%j is stored as %j with %i warnings", async (body, parts, warnings) => {
    const pop = await add(body);
    expect([[pop.areaCode, pop.accessNumber], pop.warnings.length]).toEqual([parts, warnings]);
  });

  it("replaces the stored area code only if it plainly has one", async () => {
    await add({ country: 44, accessNumber: "020 7946 0000" });
    expect(await edit({ accessNumber: "7946 0001" })).toMatchObject({ areaCode: "20", warnings: [] });
    expect(await edit({ accessNumber: "0113 496 0001" })).toMatchObject({ areaCode: "113", accessNumber: "496 0001" });
  });
});

describe("a list with an index and a few fields", () => {
  beforeEach(() => importList(server, whole(SEATTLE, TACOMA)));

  it("edits just those, and its numbers are split and checked in the POP's country", async () => {
    await importList(server, lines("Index,Phone", "1,425-555-0177", "2,555-0188"));
    expect((await importList(server, lines("Index,Area code", "2,56"))).warnings).toMatchObject([{ line: 2 }]);
    expect(await numbers()).toEqual(["1 1 (425) 555-0177", "2 1 (56) 555-0188"]);
  });

  it("cannot add a POP, unless that row is skipped and another is good", async () => {
    const list = lines("Index,Name", "1,Sea", "9,Nowhere");
    expect((await refusalOf(importList(server, list))).problems).toMatchObject([
      { line: 3, message: saying(/no POP 9/) },
    ]);
    const skipInvalid = { skipInvalid: true };
    expect(await importList(server, list, skipInvalid)).toMatchObject({ changed: 1, skipped: [{ lines: [3] }] });
    expect((await refusalOf(importList(server, lines("Index,Name", "9,No"), skipInvalid))).message).toMatch(/No row/);
  });
});

describe("an ID column that only numbers the rows", () => {
  const numbered = lines("ID,Country,City,Phone", `1,${SEATTLE}`, `2,${BOISE}`);
  beforeEach(() => importList(server, whole(SEATTLE, TACOMA)));

  it("needs force in a merge, as a dry run says", async () => {
    expect((await importList(server, numbered, { dryRun: true })).needsForce).toMatch(/"Tacoma".*"Boise"/);
    expect(await refusalOf(importList(server, numbered))).toMatchObject({
      code: "needs-force",
      problems: [{ line: 3 }],
    });
    expect(await importList(server, numbered, { force: true })).toMatchObject({ changed: 1 });
  });

  it("can be left out", async () => {
    expect(await importList(server, numbered, { column: ["index="] })).toMatchObject({ ...NOTHING, added: 1 });
  });

  it.each([
    ["with replace", numbered, { mode: "replace" }],
    ["for one POP edited whole under Index", lines("Index,Country,City,Phone", `2,${BOISE}`), {}],
  ])("needs none %s", async (_, list, query) => {
    expect(await importList(server, list, query)).toMatchObject({ changed: 1 });
  });
});

describe("a skipped row, with replace,", () => {
  const query = { mode: "replace", skipInvalid: true };
  beforeEach(() => importList(server, whole(SEATTLE, TACOMA, BOISE)));

  it.each(["US,Tacoma,", 'US,"Tac, oma town",253-555-0105', "Atlantis,Other,253-555-0105"])(
    "keeps the POP that %s may mean, and no other",
    async (row) => {
      const report = await importList(server, whole(SEATTLE, row), query);
      expect(report).toMatchObject({ removed: 1, changes: [{ index: 3 }], skipped: [{ lines: [3] }] });
    },
  );

  it("keeps all if it says nothing of which it means", async () => {
    const report = await importList(server, lines("Country,Phone", "US,206-555-0104", "US,2.53556E+09"), query);
    expect(report).toMatchObject(NOTHING);
    expect(report.warnings).toContainEqual({ line: 3, message: saying(/not removed.*2, 3/) });
  });

  it("keeps a POP whose dates the row would cross", async () => {
    await importList(server, lines("Index,Valid from", "2,2030-01-02"));
    const list = lines("Country,City,Phone,Valid until", `${SEATTLE},`, `${TACOMA},2030-01-01`, `${BOISE},`);
    expect(await importList(server, list, query)).toMatchObject({ ...NOTHING, skipped: [{ field: "validUntil" }] });
  });
});
