import { beforeEach, expect, test } from "vitest";
import { writeCabinet } from "../../../src/formats/cab/index.ts";
import { popLines, update } from "../../support/books.ts";
import { refusalOf, startServer } from "../../support/server.ts";

const name = "acme";
const LINES = popLines(5);
const BOOK = { "acme.pbk": LINES, "acme.pbr": [0], "acme.ico": ["An icon"] };
const SETTINGS = ["[Profile Format]", "Version=4", "[Connection Manager]", "Version=12"];
let server;
beforeEach(async () => {
  server = await startServer();
});

function adopt(members, query = {}) {
  const files = Object.entries(members).map(([member, lines]) => ({
    name: member,
    data: new TextEncoder().encode(`${lines.join("\r\n")}\r\n`),
  }));
  const upload = [new File(["MZ".padEnd(4096, "\0"), writeCabinet(files), "A signature"], "acme.exe")];
  return server.api("POST /phonebooks/{name}/adopt", { name, query, upload });
}

test("a profile is adopted under its own version, with a warning that later ones may exist", async () => {
  const adoption = await adopt({ ...BOOK, "acme.cms": SETTINGS });
  expect(adoption).toMatchObject({ version: 12, exact: true, popCount: 5 });
  expect(adoption.warnings).toMatchObject([{ field: "version", message: expect.stringContaining("--version") }]);
});

test.each([
  ["another", SETTINGS],
  ["no", ["[Connection Manager]"]],
])("clients at a given version are not taken to hold a profile's book of %s version", async (_, settings) => {
  expect(await adopt({ ...BOOK, "acme.cms": settings }, { version: 57 })).toMatchObject({ version: 58, exact: false });
  expect(await update(server, name, { version: 57 })).toMatchObject({ kind: "full", lines: LINES });
});

test("a profile that gives no version needs one", async () => {
  expect((await refusalOf(adopt(BOOK))).problems).toMatchObject([{ field: "version" }]);
});

test("of several books, one must be named", async () => {
  const members = { ...BOOK, "other.pbk": popLines(2), "other.pbr": [0] };
  expect((await refusalOf(adopt(members, { version: 3 }))).problems).toMatchObject([{ field: "member" }]);
  expect(await adopt(members, { version: 3, member: "other" })).toMatchObject({ popCount: 2 });
});
