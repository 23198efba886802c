import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { popLine, popLines, publishLines } from "../../support/books.ts";
import { dialbook, scratchFolder } from "../../support/cli.ts";
import { serve } from "../../support/serve.ts";

let server;
beforeAll(async () => {
  server = await serve();
});
afterAll(() => server.stop());

async function succeed(...args) {
  const result = await server.cli(...args);
  expect(result.status, result.stderr).toBe(0);
  return result.json ?? result.stdout;
}

function fileOf(name, lines) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, lines.map((line) => `${line}\r\n`).join(""));
  return path;
}

test("a list is imported, published, edited and rolled back, and a synced copy follows", async () => {
  const dir = scratchFolder();
  const sync = () => succeed("sync", "acme", "--dir", dir, "--json");
  const copy = () => readFileSync(join(dir, "acme.pbk"), "latin1");
  expect(await succeed("import", "acme", resolve("examples/pops.csv"), "--dry-run")).toContain(
    "+ 2 Los Angeles, California",
  );
  await succeed("import", "acme", resolve("examples/pops.csv"));
  expect(await succeed("publish", "acme", "--note", "First")).toMatch(/Published version 1 of acme.*\n.*\n +full +\d+/);
  expect(await sync()).toMatchObject({ kind: "full", version: 1 });
  const first = copy();

  await succeed("pops", "edit", "acme", 2, "--no-isdn", "--max-speed", 33600);
  await succeed("pops", "add", "acme", "--country", "Canada", "--number", "555-0100", "--name", "Moose Jaw", "--isdn");
  await succeed("pops", "delete", "acme", 3, 4);
  expect(await succeed("diff", "acme")).toMatch(/isdn: true -> false[\s\S]*1 added, 1 changed, 2 removed/);
  await succeed("publish", "acme");
  expect(await sync()).toMatchObject({ kind: "delta", from: 1, version: 2 });
  expect(copy()).toBe(await (await server.fetch("/phonebooks/acme/2/acme.pbk")).text());
  expect(copy()).toContain(",107,0,Moose Jaw,,555-0100,0,0,0,32,");

  await succeed("rollback", "acme", 1);
  expect([await sync(), copy()]).toMatchObject([{ kind: "delta", version: 3 }, first]);
  expect(await sync()).toMatchObject({ kind: "up-to-date" });
  appendFileSync(join(dir, "acme.pbk"), "edited by hand");
  expect([await sync(), copy()]).toMatchObject([{ kind: "full" }, first]);

  expect(await succeed("releases", "acme")).toMatch(/3 .*rollback to 1[\s\S]*1 .*First/);
  await succeed("reset", "acme");
  expect(await succeed("publish", "acme", "--json")).toEqual({ version: 3, unchanged: true });
  const workbook = join(dir, "acme.xlsx");
  await succeed("export", "acme", "--out", workbook);
  expect(await succeed("import", "acme", workbook, "--replace", "--json")).toMatchObject({
    added: 0,
    changed: 0,
    removed: 0,
  });
});

test("books and regions are set up, listed and removed", async () => {
  await succeed("books", "create", "staff", "--description", "For \x1b[31mstaff");
  await succeed("books", "pause", "staff");
  expect(await succeed("books")).toMatch(/staff .*paused +For {2}\[31mstaff/);
  expect(await succeed("books", "set", "staff", "--encoding", "windows-1250", "--json")).toMatchObject({
    encoding: "windows-1250",
    paused: true,
  });
  await succeed("regions", "add", "staff", "Lodz");
  await succeed("regions", "rename", "staff", "Lodz", "Łódź");
  await succeed(
    "pops",
    "add",
    "staff",
    "--country",
    "PL",
    "--number",
    "555-0100",
    "--region",
    "Łódź",
    "--no-in-service",
  );
  expect(await succeed("regions", "staff")).toBe("Region  POPs\nŁódź       1\n");
  expect(await succeed("pops", "staff", "--search", "lodz", "--no-in-service")).toMatch(/Poland +Łódź.*out of service/);
  expect(await server.cli("regions", "remove", "staff", "Łódź")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("1 POP"),
  });
  expect(await server.cli("books", "delete", "staff")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--yes"),
  });
  await succeed("books", "delete", "staff", "--yes");
  expect(await succeed("audit", "staff", "--limit", 1)).toMatch(/admin +phonebook.delete/);
});

test("a token is printed alone, works, and gets one line once it is revoked", async () => {
  const token = (await succeed("tokens", "create", "helpdesk", "--role", "reader")).trim();
  const withToken = (...args) => dialbook(args, { env: { DIALBOOK_URL: server.url, DIALBOOK_TOKEN: token } });
  expect((await withToken("books")).status).toBe(0);
  expect(await withToken("publish", "acme", "--json")).toMatchObject({ status: 1, json: { code: "forbidden" } });
  const twin = await succeed("tokens", "create", "helpdesk", "--role", "reader", "--json");
  expect(await server.cli("tokens", "revoke", "helpdesk")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(twin.id),
  });
  await succeed("tokens", "revoke", twin.id);
  await succeed("tokens", "revoke", "helpdesk");
  expect(await withToken("books")).toMatchObject({ status: 1, stderr: expect.stringMatching(/^.*DIALBOOK_TOKEN.\n$/) });
});

test("a refused import lists its problems by line", async () => {
  const result = await server.cli("import", "bad", fileOf("bad.pbk", [popLine(1), popLine(1), "3,1,0"]));
  expect(result).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/2 problems.*\n {2}line 2, index: .*\n {2}line 3: /),
  });
});

test("an old server's files are adopted under their version, or the next with the reasons", async () => {
  expect(await succeed("adopt", "old", fileOf("old.pbk", popLines(5)), "--version", 57)).toContain(
    "Clients at version 57 are up to date",
  );
  expect(await succeed("adopt", "older", fileOf("old.pbk", [popLine(1), popLine(1)]), "--version", 57)).toMatch(
    /version 58[\s\S]*line 2, index/,
  );
});

test("a profile gets the current release's files and the address to enter", async () => {
  const dir = scratchFolder();
  await publishLines(server, "Field", popLines(3), ["North"]);
  await server.api("DELETE /phonebooks/{name}/pops/{index}", { name: "field", index: 1 });
  expect(await succeed("profile", "field", "--dir", dir, "--server", "pb.example.com")).toMatch(
    /PBURL +http:\/\/pb.example.com\/pbserver\/pbserver.dll/,
  );
  expect(await succeed("lint", join(dir, "Field.pbk"), join(dir, "Field.pbr"))).toContain("3 entries, and loses none");
});

test("lint exits with 1 only if a client would lose entries", async () => {
  const lint = (line) => dialbook(["lint", fileOf("a.pbk", [popLine(1), line, popLine(3)])]);
  expect(await lint("2,1,0")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/a.pbk, line 2: .*\nA client would lose 2 of 3/),
  });
  expect(await lint("2,1,0,Odd,x,555-0100,0,0,0,0,")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("line 2, areaCode"),
  });
});

test("lint warns of a number that would not connect, and still exits with 0", async () => {
  expect(await dialbook(["lint", fileOf("a.pbk", ["1,49,0,Berlin,030,23125110,0,0,0,40,"])])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/line 1, areaCode: "030" starts with the trunk prefix/),
  });
});

test("a list of towns and numbers needs only its country, and a POP's contact only a name", async () => {
  const list = fileOf("towns.csv", ["City,Phone", "Ottawa,613-555-0136"]);
  expect((await server.cli("import", "towns", list)).stderr).toContain("--default-country");
  expect((await server.cli("import", "towns", list, "--default-country", "Canada")).stderr).toContain(
    "Created the phonebook towns",
  );
  const { id } = await succeed("contacts", "add", "--name", "Night desk", "--json");
  expect(await succeed("pops", "edit", "towns", 1, "--contact", "night desk", "--json")).toMatchObject({
    country: 107,
    areaCode: "613",
    accessNumber: "555-0136",
    contactId: id,
  });
});

test("an export is not written under the extension of a format that it is not", async () => {
  const refusal = await server.cli("export", "acme", "--out", join(scratchFolder(), "acme.xls"));
  expect(refusal).toMatchObject({ status: 2, stderr: expect.stringContaining("xlsx") });
});
