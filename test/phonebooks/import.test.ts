import { beforeEach, describe, expect, it } from "vitest";
import { writeCabinet } from "../../src/formats/cab/index.ts";
import { encode, lines, workbook } from "../formats/pop-list/support.ts";
import { refusalOf, startServer } from "../support/server.ts";
import { draftOf, importList, NOTHING, name, release } from "./import-support.ts";

const HEADER = "Country,State,City,Area code,Phone";
const [ADA, BLY, BERLIN] = ["US,Ohio,Ada,419,555-0100", "US,Oregon,Bly,541,555-0101", "DE,,Berlin,030,0555 0102"];
const sheet = (...rows) => lines(HEADER, ...rows);
const SHEET = sheet(ADA, BLY, BERLIN);
const replace = { mode: "replace" };
const saying = (pattern) => expect.stringMatching(pattern);

let server;
beforeEach(async () => {
  server = await startServer();
  await importList(server, SHEET);
});
const names = async () => (await draftOf(server)).pops.map((pop) => `${pop.index} ${pop.name}`);

describe("rows without an index", () => {
  it("become modem POPs without multicast, surcharge or speeds", async () => {
    expect(await release(server)).toMatchObject({
      lines: [
        "1,1,1,Ada,419,555-0100,0,0,0,40,",
        "2,1,2,Bly,541,555-0101,0,0,0,40,",
        "3,49,0,Berlin,030,0555 0102,0,0,0,40,",
      ],
      regions: ["Ohio", "Oregon"],
    });
  });

  it.each(["merge", "replace"])("change and write nothing the second time, in any order (%s)", async (mode) => {
    server.calls.length = 0;
    expect(await importList(server, sheet(BERLIN, BLY, ADA), { mode })).toMatchObject({ ...NOTHING, revision: 1 });
    expect(server.calls.filter((call) => call.rowsWritten > 0)).toEqual([]);
  });

  it.each(["merge", "replace"])("give a one-line delta for one edited row (%s)", async (mode) => {
    const more = Array.from({ length: 200 }, (_, at) => `US,Ohio,Town ${at * 7919},419,556-${1000 + at * 37}`);
    await importList(server, sheet(...more));
    const client = await release(server);
    const report = await importList(server, sheet(...more, BERLIN, BLY.replace("Bly", "Bly East"), ADA), { mode });
    expect(report).toMatchObject({
      ...NOTHING,
      changed: 1,
      changes: [{ fields: [{ field: "name", from: "Bly", to: "Bly East" }] }],
    });
    expect(await release(server, client)).toMatchObject({
      kind: "delta",
      sent: ["2,1,2,Bly East,541,555-0101,0,0,0,40,"],
    });
  });

  it("match however the number is spaced, and leave fields without a column alone", async () => {
    await importList(server, lines("Phone,Speed", "+1 (419) 555 0100,56k"));
    expect((await draftOf(server)).pops[0]).toMatchObject({
      name: "Ada",
      region: "Ohio",
      accessNumber: "555 0100",
      maxSpeed: 56_000,
    });
  });

  it("get indexes never used before", async () => {
    await importList(server, sheet(ADA), replace);
    await importList(server, sheet(BERLIN));
    await importList(server, lines(`Index,${HEADER}`, `,${BLY}`, "20,US,,Coy,334,555-0103"));
    expect(await names()).toEqual(["1 Ada", "4 Berlin", "20 Coy", "21 Bly"]);
  });

  it("keep their own POPs when many share one number", async () => {
    const rows = Array.from({ length: 120 }, (_, at) => `US,State ${at},Toll free,800,555-0199`);
    await importList(server, sheet(...rows), replace);
    const edited = rows.with(7, "US,State 7,Freephone,800,555-0199").slice(1).reverse();
    const { changes } = await importList(server, sheet(...edited), replace);
    expect(changes.map(({ kind, pop }) => `${kind} ${pop.region}`).sort()).toEqual([
      "changed State 7",
      "removed State 0",
    ]);
  });

  it("are matched when thousands are edited at once", async () => {
    const rows = (word) => Array.from({ length: 5200 }, (_, at) => `US,Ohio,${word} ${at},419,${at % 5100}`);
    await importList(server, sheet(...rows("Old")), replace);
    expect(await importList(server, sheet(...rows("New").slice(0, -1)), replace)).toMatchObject({
      added: 0,
      changed: 5199,
      removed: 1,
    });
    expect(await names()).toEqual(Array.from({ length: 5199 }, (_, at) => `${at + 4} New ${at}`));
  });

  it("warn of a new region that is spelled almost like another", async () => {
    const { warnings } = await importList(server, sheet(ADA.replace("Ohio", "OHIO")));
    expect(warnings).toMatchObject([{ field: "region", message: saying(/"OHIO".*beside "Ohio"/) }]);
  });

  it("warn that a merge keeps a number that was corrected", async () => {
    const report = await importList(server, sheet(ADA.replace("0100", "0177"), BLY));
    expect(report).toMatchObject({ added: 1, warnings: [{ line: 2, message: saying(/POP 1.*555-0100.*replace/) }] });
  });
});

describe("modes", () => {
  it("replace removes the POPs that are not listed, and the regions that it empties", async () => {
    expect(await importList(server, sheet(BLY), replace)).toMatchObject({ removed: 2, regions: { removed: ["Ohio"] } });
    expect(await names()).toEqual(["2 Bly"]);
  });

  it("a dry run reports the same and stores nothing, not even a new book", async () => {
    const before = await draftOf(server);
    const dry = await importList(server, sheet(BLY), { ...replace, dryRun: true });
    expect(await draftOf(server)).toEqual(before);
    expect(await importList(server, sheet(BLY), replace)).toEqual({ ...dry, dryRun: false, revision: 2 });
    await importList(server, SHEET, { dryRun: true }, "other");
    expect(await refusalOf(server.api("GET /phonebooks/{name}", { name: "other" }))).toMatchObject({ status: 404 });
  });

  it("Phone Book Administrator's lines add, edit and remove", async () => {
    const file = lines(
      "1, 1, 2, Ada West, 419, 555-0100, 0, 0, 0, 40, ",
      "2,0,0,0,0,0,0,0,0,0,0",
      "8,0,0,0,0,0,0,0,0,0,0",
      "9, 1, 0, Coy, 334, 555-0103, 0, 0, 0, 40, ",
    );
    expect(await importList(server, file)).toMatchObject({
      added: 1,
      changed: 1,
      removed: 1,
      warnings: [{ line: 3, message: saying(/no POP 8/) }],
    });
    expect(await names()).toEqual(["1 Ada West", "3 Berlin", "9 Coy"]);
  });

  it("a cabinet is imported as its two files", async () => {
    const client = await release(server);
    await importList(server, client.cabinet, {}, "copy");
    expect(await draftOf(server, "copy")).toEqual(await draftOf(server));
  });

  it("a region file alone replaces no POP", async () => {
    expect(await importList(server, lines("1", "Utah"), replace)).toMatchObject({
      removed: 0,
      regions: { added: ["Utah"], removed: [] },
    });
  });
});

describe("region numbers without a region file", () => {
  const line = (region) => lines(`9,1,${region},Coy,334,555-0103,0,0,0,40,`);
  const regionOfCoy = async () => (await draftOf(server)).pops.at(-1).region;

  it("mean the draft's list before the first release", async () => {
    await importList(server, line(2));
    expect(await regionOfCoy()).toBe("Oregon");
  });

  it("mean the latest release's list after it, with a warning if the draft's differs", async () => {
    await release(server);
    await importList(server, sheet(BLY), replace);
    expect((await importList(server, line(1))).warnings).toMatchObject([
      { message: saying(/changed since version 1/) },
    ]);
    expect(await regionOfCoy()).toBe("Ohio");
  });

  it("are refused beyond that list", async () => {
    await release(server);
    await importList(server, lines("1", "Utah"));
    expect((await refusalOf(importList(server, line(3)))).problems).toMatchObject([
      { line: 1, field: "region", message: saying(/\.pbr/) },
    ]);
  });
});

describe("damage that only the draft shows", () => {
  const numberLast = `${HEADER}\n${BLY}\n${ADA}`;

  it.each([
    [
      "an area code's lost zero",
      sheet(ADA, BERLIN.replace("030", "30")),
      { line: 3, field: "areaCode" },
      { changed: 1 },
    ],
    [
      "a lost zero in a row with an index",
      lines(`Index,${HEADER}`, `3,${BERLIN.replace("030", "30")}`),
      { line: 2, field: "areaCode" },
      { changed: 1 },
    ],
    [
      "a lost zero in a workbook",
      workbook([HEADER.split(","), ["DE", "", "Berlin", "030", 5_550_102]]),
      { line: 2, field: "accessNumber" },
      { changed: 1 },
    ],
    ["a cut in the last number", numberLast.slice(0, -2), { line: 3, field: "accessNumber" }, { added: 1 }],
    [
      "a cut in the last name",
      "Country,Area code,Phone,City\nDE,030,0555 0102,Ber",
      { line: 2, field: "name" },
      { changed: 1 },
    ],
  ])("%s is refused unless forced", async (_, file, place, counts) => {
    const refusal = await refusalOf(importList(server, file));
    expect(refusal).toMatchObject({ status: 422, code: "needs-force", problems: [place] });
    expect(await importList(server, file, { force: true })).toMatchObject({ ...NOTHING, ...counts });
  });

  it("is plain bad input beside a fault that force would not pass", async () => {
    await importList(server, lines(`${HEADER},Valid from`, `${ADA},2030-01-02`));
    const file = lines(`${HEADER},Valid until`, `${ADA},2030-01-01`, `${BERLIN.replace("030", "30")},`);
    expect(await refusalOf(importList(server, file))).toMatchObject({
      code: "invalid-input",
      problems: [{ field: "validUntil" }, { field: "areaCode" }],
    });
  });

  it("a phonebook file cut before its last field is refused", async () => {
    const line = "1,1,1,Ada,419,555-0100,0,0,0,40,";
    await importList(server, lines(`${line}ISP`));
    expect((await refusalOf(importList(server, line))).problems).toMatchObject([{ field: "dialupEntry" }]);
  });

  it("is not seen in a whole file without a final line end, an added zero or a new area code", async () => {
    expect(await importList(server, numberLast)).toMatchObject(NOTHING);
    expect(await importList(server, sheet(ADA.replace("419", "0419")))).toMatchObject({ ...NOTHING, changed: 1 });
    expect(await importList(server, lines(`Index,${HEADER}`, `3,${BERLIN.replace("030", "40")}`))).toMatchObject({
      changed: 1,
    });
  });
});

describe("a refused import leaves the draft, its indexes and the audit log untouched", () => {
  const sound = "US,Utah,Moab,435,555-0104";
  const fillsTheBook = Array.from({ length: 99_998 }, (_, at) => `${at + 10},1,0,,,5,,,,,\n`).join("");

  it.each([
    ["a bad line", sheet(sound, "Atlantis,,,,555"), 422],
    ["a lost zero", sheet(sound, BERLIN.replace("030", "30")), 422],
    ["a damaged cabinet", writeCabinet([{ name: "a.pbk", data: encode(SHEET) }]).slice(0, -1), 422],
    ["more than 16 MiB", sheet(sound).padEnd(16 * 2 ** 20 + 1, "\n"), 413],
    ["more than 100,000 POPs together with the draft's", fillsTheBook, 413],
  ])("%s", async (_, file, status) => {
    const state = async () => [
      await draftOf(server),
      await server.api("GET /phonebooks/{name}", { name }),
      await server.api("GET /audit", {}),
    ];
    const before = await state();
    expect(await refusalOf(importList(server, file))).toMatchObject({ status });
    expect(await state()).toEqual(before);
    expect(await importList(server, sheet(sound))).toMatchObject({ changes: [{ index: 4 }] });
  });
});
