import { beforeEach, expect, test } from "vitest";
import { writeCabinet } from "../../src/formats/cab/index.ts";
import { encode, lines } from "../formats/pop-list/support.ts";
import { popLine } from "../support/books.ts";
import { startServer } from "../support/server.ts";
import { importList, name } from "./import-support.ts";

const HEADER = "ID,Country,City,Area code,Phone";
let server;
let firstReport;
beforeEach(async () => {
  server = await startServer();
  firstReport = await importList(server, lines(HEADER, "1,US,Ada,419,555-0100", "2,US,Bly,541,555-0101"));
});
const warningsOf = async (...rows) => (await importList(server, lines(HEADER, ...rows), { dryRun: true })).warnings;

test("the report says whether the book is new", async () => {
  expect([firstReport.isNewBook, (await importList(server, lines(HEADER))).isNewBook]).toEqual([true, false]);
});

test("row numbers that turn POPs into others get one warning, and an edit gets none", async () => {
  expect(await warningsOf("1,GB,Leeds,113,496 0002", "2,GB,York,1904,496 003")).toMatchObject([
    { line: 2, field: "index", message: expect.stringMatching(/"Ada".*"Leeds".*1 more line/) },
  ]);
  expect(await warningsOf("1,US,Ada,419,555-0199", "2,US,Bly West,541,555-0101")).toEqual([]);
});

test("a repeated row gets a warning, and one number in two towns does not", async () => {
  const [miami, hialeah] = [",US,Miami,305,555-0105", ",US,Hialeah,305,555-0105"];
  expect(await warningsOf(miami, hialeah, miami)).toMatchObject([
    { line: 4, message: expect.stringContaining("repeats line 2") },
  ]);
  expect(await warningsOf(miami, hialeah)).toEqual([]);
});

test("a cabinet that is ahead of the book points to adoption", async () => {
  const members = { "acme.pbk": lines(popLine(1)), "pbupdate.ver": "57" };
  const cabinet = writeCabinet(Object.entries(members).map(([member, text]) => ({ name: member, data: encode(text) })));
  expect((await importList(server, cabinet)).warnings).toMatchObject([
    { message: expect.stringMatching(/version 57.*adopt/) },
  ]);
});

test("a number that repeats its area code gets its warning in an edit too", async () => {
  const body = { accessNumber: "419-555-0100" };
  const { warnings } = await server.api("PATCH /phonebooks/{name}/pops/{index}", { name, index: 1, body });
  expect(warnings).toMatchObject([
    { field: "accessNumber", message: expect.stringContaining("starts with its area code") },
  ]);
});
