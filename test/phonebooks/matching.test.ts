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

  it("and a row that repeats another in a new spelling gets a warning when it adds a POP", async () => {
    await importList(server, whole(SEATTLE));
    const list = whole("US,Seattle,+1 206 555 0104", SEATTLE, TACOMA, "US,Tacoma,2535550105");
    const message = saying(/repeats line 3.*1 more/);
    expect(await importList(server, list)).toMatchObject({ added: 3, warnings: [{ line: 2, message }] });
    expect(await importList(server, list)).toMatchObject({ ...NOTHING, warnings: [] });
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

  it.each([
    [{ accessNumber: "425-555-0177" }, "(425) 555-0177", 0],
    [{ accessNumber: "1 425 555 0177" }, "(425) 555 0177", 0],
    [{ accessNumber: "\u202a+1 425\u2011555\u20110177\u202c" }, "(425) 555-0177", 0],
    [{ areaCode: "", accessNumber: "425-555-0177" }, "(425) 555-0177", 0],
    [{ accessNumber: "206-555-0177" }, "(206) 555-0177", 1],
    [{ accessNumber: "555-01771" }, "(206) 555-01771", 1],
    [{ accessNumber: "425-555-017" }, "(206) 425-555-017", 1],
    [{ areaCode: "206", accessNumber: "425-555-0177" }, "(206) 425-555-0177", 1],
  ])("%j over a split number gives %s with %i warnings", async (body, number, warnings) => {
    await add({ country: 1, accessNumber: "206-555-0104" });
    const pop = await edit(body);
    expect([`(${pop.areaCode}) ${pop.accessNumber}`, pop.warnings.length]).toEqual([number, warnings]);
  });

  it("that is long but local keeps its area code, in a cell too", async () => {
    await add({ country: 55, areaCode: "11", accessNumber: "3123-4567" });
    expect(await edit({ accessNumber: "99123-4567" })).toMatchObject({ areaCode: "11", warnings: [] });
    await importList(server, lines("Index,Phone", "1,99123-4568"));
    expect(await numbers()).toEqual(["1 55 (11) 99123-4568"]);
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
    expect((await refusalOf(importList(server, lines("Index,Name", "9,No"), skipInvalid))).message).toMatch(
      /no good row/,
    );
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

  it.each([undefined, "west"])("keeps the POP whose row number has passed to a new row (source %s)", async (source) => {
    if (source) await importList(server, whole(SEATTLE, TACOMA, BOISE), { source });
    const rows = [`1,${SEATTLE}`, "2,US,Renton,425-555-0177", `3,${BOISE}`, "4,US,Tacoma,"];
    await importList(server, lines("ID,Country,City,Phone", ...rows), { ...query, source });
    expect((await draftOf(server)).pops.map(({ name }) => name)).toEqual(["Seattle", "Tacoma", "Boise", "Renton"]);
  });

  it("or a commented one, does not empty the draft", async () => {
    expect((await refusalOf(importList(server, whole(`#${SEATTLE}`), query))).message).toMatch(/no good row/);
    expect((await draftOf(server)).pops).toHaveLength(3);
  });

  it("is not all that a list may have", async () => {
    expect(await refusalOf(importList(server, whole("US,Tacoma,", "US,Boise,"), query))).toMatchObject({ status: 422 });
    expect(await numbers()).toHaveLength(3);
  });

  it("keeps all if it says nothing of which it means", async () => {
    const report = await importList(server, lines("Country,Phone", "US,206-555-0104", "US,2.53556E+09"), query);
    expect(report).toMatchObject(NOTHING);
    expect(report.warnings).toContainEqual(expect.objectContaining({ line: 3, message: saying(/not removed.*2, 3/) }));
  });

  it("keeps a POP whose dates the row would cross", async () => {
    await importList(server, lines("Index,Valid from", "2,2030-01-02"));
    const list = lines("Country,City,Phone,Valid until", `${SEATTLE},`, `${TACOMA},2030-01-01`, `${BOISE},`);
    expect(await importList(server, list, query)).toMatchObject({ ...NOTHING, skipped: [{ field: "validUntil" }] });
  });
});

it("a search finds a POP by its number in any spelling, and no other country's", async () => {
  const stored = ["1,44,0,London,20,7946 0000", "2,44,0,Unsplit,,020 7946 0000", "3,49,0,Berlin,030,23125110"];
  const more = ["4,1,0,Seattle,206,555-0104", "5,1,0,Tacoma,253,555-0104", "6,39,0,Roma,06,55501234"];
  await importList(server, lines(...[...stored, ...more].map((line) => `${line},0,0,0,40,`)));
  const expected = {
    "020 7946 0000": [1, 2],
    "+44 (0)20 7946 0000": [1, 2],
    "00442079460000": [1, 2],
    "+49 20 7946 0000": [],
    "+49 30/23125110": [3],
    "1-206-555-0104": [4],
    "tel:+12065550104": [4],
    "\u202a(206) 555\u20130104\u202c": [4],
    "۲۰۶۵۵۵۰۱۰۴": [4],
    "555 0104": [4, 5],
    "+39 06 5550 1234": [6],
  };
  const found = {};
  for (const q of Object.keys(expected))
    found[q] = (await server.api("GET /phonebooks/{name}/pops", { name, query: { q } })).items.map((pop) => pop.index);
  expect(found).toEqual(expected);
});
