import { beforeEach, describe, expect, test } from "vitest";
import { writeCabinet } from "../../../src/formats/cab/index.ts";
import { bookFiles, held, popLine, popLines, publish, publishLines, textFile, update } from "../../support/books.ts";
import { refusalOf, startServer } from "../../support/server.ts";

const name = "acme";
const LINES = [popLine(1, { region: 2 }), ...popLines(99, 2)];
const REGIONS = ["North", "South"];
const OLD_CLIENT = { version: 57, lines: LINES, regions: REGIONS };
let server;
beforeEach(async () => {
  server = await startServer();
});

const adopt = (upload, query = { version: 57 }) => server.api("POST /phonebooks/{name}/adopt", { name, query, upload });
const ansi = (lines) =>
  Uint8Array.from(lines.map((line) => `${line}\r\n`).join(""), (character) => character.charCodeAt(0));
const ansiFiles = (lines, regions = REGIONS) => [
  new File([ansi(lines)], "a"),
  new File([ansi([regions.length, ...regions])], "b"),
];
const cabinet = (members) =>
  new Blob([writeCabinet(Object.entries(members).map(([member, lines]) => ({ name: member, data: ansi(lines) })))]);
const FULL = { "ACME.PBK": LINES, "ACME.PBR": [2, ...REGIONS], "PBUPDATE.VER": [57] };

describe("a book that is stored exactly", () => {
  test("keeps its version: its clients are up to date and then get deltas, and older ones get it all", async () => {
    expect(await adopt(cabinet(FULL), {})).toMatchObject({ version: 57, exact: true, reasons: [], popCount: 100 });
    expect(await update(server, name, OLD_CLIENT)).toMatchObject({ kind: "up-to-date", version: 57 });
    expect(await update(server, name, { version: 56 })).toMatchObject({ kind: "full", ...OLD_CLIENT });
    expect(await publish(server, name)).toEqual({ version: 57, unchanged: true });
    await server.api("DELETE /phonebooks/{name}/pops/{index}", { name, index: 9 });
    await publish(server, name);
    expect(await update(server, name, OLD_CLIENT)).toMatchObject({
      kind: "delta",
      version: 58,
      sent: ["9,0,0,0,0,0,0,0,0,0,0"],
    });
  });

  test.each([
    ["an eleventh comma and empty numbers", "200,1,,Odd,,555-0100,,,,,,"],
    ["Sign On off", popLine(200, { flags: 41 })],
    ["spaces around a name", popLine(200, { name: " Padded " })],
    ["a number with other characters", "200,1,0,Odd,,(555) 0100,0,0,0,0,"],
  ])("may hold %s", async (_, line) => {
    expect(await adopt(bookFiles([...LINES, line], REGIONS).reverse())).toMatchObject({
      version: 57,
      exact: true,
      popCount: 101,
    });
  });

  test("may be in a code page, if that becomes the book's", async () => {
    const lines = [...LINES, popLine(200, { name: "Z\xfcrich" })];
    expect(await adopt(ansiFiles(lines), { version: 57, bookEncoding: "windows-1252" })).toMatchObject({
      version: 57,
      exact: true,
    });
    expect((await update(server, name)).lines).toEqual(lines);
    expect(await publish(server, name)).toEqual({ version: 57, unchanged: true });
  });

  test("gives no deltas from releases before it, whose numbers the old server used too", async () => {
    await publishLines(server, name, popLines(100, 2));
    await adopt(cabinet(FULL), {});
    await publishLines(server, name, popLines(101));
    expect((await update(server, name, { version: 1 })).kind).toBe("full");
  });

  test("warns of a cabinet made for another name", async () => {
    const { "ACME.PBK": pbk, ...others } = FULL;
    expect((await adopt(cabinet({ "staff.pbk": pbk, ...others }), {})).warnings).toContainEqual(
      expect.objectContaining({ message: expect.stringContaining("staff.pbk") }),
    );
  });

  test("says what the draft loses, in a dry run too", async () => {
    const upload = bookFiles([popLine(1, { name: "Mine" }), popLine(500), popLine(501)]);
    await server.api("POST /phonebooks/{name}/import", { name, upload });
    expect((await adopt(cabinet(FULL), { dryRun: true })).warnings).toContainEqual(
      expect.objectContaining({ message: expect.stringContaining("overwrites 1 and removes 2") }),
    );
  });

  test("names the members that it does not know", async () => {
    expect((await adopt(cabinet({ ...FULL, "setup.inf": ["x"] }), {})).warnings).toContainEqual(
      expect.objectContaining({ message: expect.stringContaining("setup.inf") }),
    );
  });
});

describe("a book that had to change becomes the next version, for everyone in full", () => {
  test.each([
    ["a missing index", popLine(0).replace(/^0/, ""), { line: 51, field: "index" }, 101],
    ["a repeated index", popLine(7, { name: "Twin" }), { line: 51, field: "index" }, 101],
    ["a line without a country", popLine(200).replace(",1,", ",,"), { line: 51, field: "country" }, 100],
    ["a line that ends the book for clients", popLine(200, { name: "x".repeat(32) }), { line: 51, field: "name" }, 100],
    ["a line that empties it", popLine(200, { flags: "x" }), { line: 51, field: "flags" }, 100],
    ["a blank line", "", { message: expect.stringContaining("lack 50") }, 100],
    ["text in another code page", popLine(200, { name: "Z\xfcrich" }), { field: "encoding" }, 101],
  ])("%s", async (_, line, reason, popCount) => {
    const adoption = await adopt(ansiFiles(LINES.toSpliced(50, 0, line)));
    expect(adoption).toMatchObject({ version: 58, adoptedVersion: 57, exact: false, popCount });
    expect(adoption.reasons).toContainEqual(expect.objectContaining(reason));
    const client = await update(server, name, OLD_CLIENT);
    expect(client).toMatchObject({ kind: "full", version: 58, lines: expect.arrayContaining(LINES) });
  });

  test("a file that an editor saved as Unicode", async () => {
    const [pbk, pbr] = ansiFiles(LINES);
    const adoption = await adopt([new File(["\ufeff", pbk], "a"), pbr]);
    expect(adoption).toMatchObject({ version: 58, exact: false, popCount: 100 });
    expect(adoption.reasons).toMatchObject([
      { field: "encoding", message: expect.stringContaining("saved as Unicode") },
    ]);
  });

  test("a region named twice", async () => {
    expect(await adopt(ansiFiles(LINES, ["North", "North"]))).toMatchObject({ version: 58, exact: false });
    expect(held(await update(server, name))).toMatchObject({
      regions: ["North"],
      lines: [popLine(1, { region: 1 }), ...LINES.slice(1)],
    });
  });
});

describe("refusals", () => {
  test.each([
    [
      "a delta cabinet",
      () => adopt(cabinet({ "pbupdate.pbd": LINES, "old.pbr": [0], "pbupdate.ver": [57] }), {}),
      /delta/,
    ],
    ["files without a version", () => adopt(ansiFiles(LINES), {}), /--version/],
    ["a version that the cabinet contradicts", () => adopt(cabinet(FULL), { version: 58 }), /version 57, not 58/],
    ["region numbers without their file", () => adopt([textFile("a.pbk", LINES)]), /\.pbr/],
    ["a spreadsheet", () => adopt([textFile("a.csv", ["Country,Access number", "1,555-0100"])]), /import/],
  ])("%s", async (_, attempt, message) => {
    expect(await refusalOf(attempt())).toMatchObject({ status: 422, message: expect.stringMatching(message) });
    expect((await server.api("GET /phonebooks", {})).items).toEqual([]);
  });

  test("a version that the name has used, even in a deleted book", async () => {
    await adopt(cabinet(FULL), {});
    await server.api("DELETE /phonebooks/{name}", { name });
    for (const version of [56, 57])
      expect(await refusalOf(adopt(ansiFiles(LINES), { version }))).toMatchObject({
        status: 409,
        code: "version-used",
      });
  });

  test("a dry run stores nothing", async () => {
    expect(await adopt(cabinet(FULL), { dryRun: true })).toMatchObject({ version: 57, exact: true, dryRun: true });
    expect([(await server.api("GET /phonebooks", {})).items, (await server.bucket.list()).objects]).toEqual([[], []]);
  });
});
