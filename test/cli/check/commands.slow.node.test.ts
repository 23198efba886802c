import { existsSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, expect, test } from "vitest";
import { popLines, publishLines, update } from "../../support/books.ts";
import { dialbook, scratchFolder } from "../../support/cli.ts";
import { serve } from "../../support/serve.ts";
import { LINES, send, startOldServer, text } from "./old-server.ts";

let server;
beforeAll(async () => {
  server = await serve();
});
afterAll(() => server.stop());

const books = async () => (await server.api("GET /phonebooks", {})).items.map(({ name }) => name);

test.each([
  ["a redirect", { reply: (response) => send(response, "", { Location: "/login" }, 302) }, "sent no full package"],
  ["a stale full package", { current: { "pbupdate.ver": "58" } }, "has a newer version"],
])("adopt --from stores nothing from %s", async (_, quirks, words) => {
  const result = await server.cli("adopt", "acme", "--from", (await startOldServer(quirks)).url);
  expect(result).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("Asked"),
    stderr: expect.stringContaining(words),
  });
  expect(await books()).toEqual([]);
});

test.each([
  ["a word in the version file", { full: { "pbupdate.ver": "Version=57" } }, [], "version-form"],
  ["no version file", { full: { "pbupdate.ver": undefined } }, ["--version", 57], "missing-member"],
  ["no region file", { full: { "acme.pbr": undefined, "acme.pbk": text(popLines(60)) } }, [], "missing-member"],
  ["LZX", { compression: "lzx" }, [], "compression"],
  [
    "gzip",
    { reply: (response, cabinet) => send(response, gzipSync(cabinet), { "Content-Encoding": "gzip" }) },
    [],
    "encoded",
  ],
])("adopt --from reports %s, and still reads the whole book", async (_, quirks, flags, code) => {
  const { url } = await startOldServer(quirks);
  const { json } = await server.cli("adopt", "acme", "--from", url, "--dry-run", "--json", ...flags);
  expect(json).toMatchObject({ adoptedVersion: 57, popCount: 60, check: { agrees: false } });
  expect(json.check.findings).toContainEqual(expect.objectContaining({ code }));
});

test("adopt takes files or an address, and not both", async () => {
  expect(await server.cli("adopt", "acme")).toMatchObject({ status: 2 });
  expect(await server.cli("adopt", "acme", "old.cab", "--from", server.url)).toMatchObject({ status: 2 });
});

test("an old server is checked and adopted, and its clients are then right with Dialbook", async () => {
  const old = await startOldServer();
  expect(await dialbook(["check", old.url, "acme"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("All agrees"),
  });
  const odd = await startOldServer({ full: { "pbupdate.inf": "" } });
  const folder = join(scratchFolder(), "saved");
  const { status, json } = await dialbook(["check", odd.url, "acme", "--save", folder, "--json"]);
  expect([status, json]).toMatchObject([1, { agrees: false, version: 57, findings: [{ code: "unknown-member" }] }]);
  expect(existsSync(join(folder, "summary.json"))).toBe(true);

  await server.cli("adopt", "acme", "--from", odd.url, "--dry-run");
  expect(await books()).toEqual([]);
  const { stdout } = await server.cli("adopt", "acme", "--from", odd.url);
  expect(stdout).toMatch(/pbupdate\.inf.*Clients at version 57 are up to date/s);
  expect(odd.requests.filter(({ headers }) => headers.authorization)).toEqual([]);
  expect((await update(server, "acme")).lines.toSorted()).toEqual(LINES.toSorted());

  const compare = () => dialbook(["check", old.url, "acme", "--against", server.url]);
  expect(await compare()).toMatchObject({ status: 0, stdout: expect.stringContaining("would be right") });
  await publishLines(server, "acme", LINES.slice(0, 50), ["Hiddenshire"]);
  expect(await compare()).toMatchObject({ status: 0, stdout: expect.stringContaining("differ in 10 POPs") });
});

test.each(["mszip", "lzx", "none"])("Dialbook agrees with itself with %s", async (compression) => {
  const name = `Book-${compression}`;
  await server.api("PUT /phonebooks/{name}", { name, body: { compression } });
  for (const first of [1, 3, 5]) await publishLines(server, name, popLines(300, first));
  const { status, json } = await dialbook(["check", server.url, name.toLowerCase(), "--against", server.url, "--json"]);
  expect([status, json.replies.map(({ kind }) => kind)]).toEqual([0, ["full", "up-to-date", "delta", "delta"]]);
});

test("a second Dialbook adopts from the first", async () => {
  await publishLines(server, "moving", popLines(3));
  const second = await serve();
  const { json } = await second.cli("adopt", "moving", "--from", server.url, "--json").finally(() => second.stop());
  expect(json).toMatchObject({ version: 1, exact: true, popCount: 3, check: { agrees: true } });
});

test("check leaves no count, and sync no evidence", async () => {
  const name = "watched";
  await publishLines(server, name, popLines(3));
  await dialbook(["check", server.url, name]);
  await dialbook(["check", server.url, "misspelt"]);
  expect(await server.api("GET /phonebooks/{name}/stats", { name })).toMatchObject({ total: 0 });
  expect(JSON.stringify(await server.api("GET /unknown-names", {}))).not.toContain("misspelt");

  const folder = scratchFolder();
  for (const _ of ["full", "up-to-date"]) await server.cli("sync", name, "--dir", folder);
  expect(await server.api("GET /phonebooks/{name}/stats", { name })).toMatchObject({ total: 2 });
  const evidence = () => server.api("GET /phonebooks/{name}/evidence", { name });
  expect(await evidence()).toMatchObject({ applied: null });
  await update(server, name, { version: 1 });
  expect(await evidence()).toMatchObject({ applied: { version: 1 } });
});

test("a paused book is named as the cause", async () => {
  await publishLines(server, "resting", popLines(3));
  await server.cli("books", "pause", "resting");
  expect(await dialbook(["check", server.url, "resting"])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("books resume resting"),
  });
});

test("profile prints the Windows steps for its book", async () => {
  await publishLines(server, "field", popLines(3));
  const { stdout } = await server.cli("profile", "field", "--dir", scratchFolder(), "--server", "pb.example.com");
  expect(stdout).toMatch(/untried.*RasCMAK.*Phone book name +field.*cmstp.*Version=0.*after hanging up/s);
});
