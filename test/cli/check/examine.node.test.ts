import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createServer } from "node:tls";
import { gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test } from "vitest";
import { compareServers } from "../../../src/cli/check/compare.ts";
import { examine } from "../../../src/cli/check/examine.ts";
import { serviceUrl } from "../../../src/cli/check/request.ts";
import { saveCheck } from "../../../src/cli/check/save.ts";
import { popLine } from "../../support/books.ts";
import { makeCertificate } from "../../support/certificate.ts";
import { scratchFolder } from "../../support/cli.ts";
import { DELTA, LINES, send, startOldServer, text } from "./old-server.ts";

const check = (url, more) => examine({ service: serviceUrl(url), book: "acme", timeout: 60, ...more });
const checkOld = async (quirks) => check((await startOldServer(quirks)).url);
const wording = (findings) => findings.map(({ message, remedy }) => `${message} ${remedy}`).join("\n");
const codes = (findings) => [...new Set(findings.map(({ kind, code }) => `${kind} ${code}`))];

const page = (status, body, headers) => ({ reply: (response) => send(response, body, headers, status) });
const withHeaders = (headers) => ({ reply: (response, cabinet) => send(response, cabinet, headers) });
const only = (wanted, status, body) => ({
  reply: (response, cabinet, kind) => (kind === wanted ? send(response, body, {}, status) : send(response, cabinet)),
});
const delta = (...lines) => ({ delta: { "pbupdate.pbd": text(lines) } });

test("a server that answers as Dialbook would has no finding, after five requests that carry no token", async () => {
  const old = await startOldServer();
  expect((await check(old.url)).findings).toEqual([]);
  expect(old.requests.map(({ method, url }) => `${method} ${/pbver=(\d+)/.exec(url)[1]}`)).toEqual([
    "GET 0",
    "GET 57",
    "GET 56",
    "GET 55",
    "GET 52",
  ]);
  expect(Object.keys(old.requests[0].headers).sort()).toEqual(["connection", "dialbook-probe", "host"]);
});

test("letter case in members' names is no difference", async () => {
  expect((await checkOld({ full: { "acme.pbk": undefined, "ACME.PBK": text(LINES) } })).findings).toEqual([]);
});

test.each([
  ["an unknown member", { full: { "pbupdate.inf": "[Version]" } }, "differs unknown-member", '"pbupdate.inf"'],
  ["one in deltas alone", { delta: { "pbupdate.cms": "" } }, "differs unknown-member", '"pbupdate.cms"'],
  ["no region file", { delta: { "acme.pbr": undefined } }, "differs missing-member", "acme.pbr"],
  ["no version file", { delta: { "pbupdate.ver": undefined } }, "differs missing-member", "pbupdate.ver"],
  ["no phonebook file", { full: { "acme.pbk": undefined, "acme.pbr": undefined } }, "stops missing-member", "acme.pbk"],
  [
    "a delta's other name",
    { delta: { "pbupdate.pbd": undefined, "acme.pbd": text(DELTA) } },
    "differs member-name",
    "acme.pbd",
  ],
  ["a line end after the version", { full: { "pbupdate.ver": "57\r\n" } }, "differs version-form", '"57\\r\\n"'],
  ["a word before it", { current: { "pbupdate.ver": "Version=57" } }, "differs version-form", "Version=57"],
  [
    "another removal line",
    delta(LINES[0], "99,0,0,0,0,0,0,0,0,0,0,"),
    "differs delta-line",
    '"99,0,0,0,0,0,0,0,0,0,0,"',
  ],
  ["an empty one", delta("99,,,,,,,,,,"), "differs delta-line", '"99,,,,,,,,,,"'],
  ["a delta with other line ends", { delta: { "pbupdate.pbd": text(DELTA, "\n") } }, "differs line-ends", "in LF"],
  ["a delta with a wrong POP", delta(popLine(1, { name: "Elsewhere" })), "differs delta-mismatch", "index 1"],
  ["a delta that removes a live POP", delta("2,0,0,0,0,0,0,0,0,0,0"), "differs delta-mismatch", "index 2"],
  ["a delta to another version", { delta: { "pbupdate.ver": "58" } }, "differs other-version", "version 58"],
  ["an error for earlier clients", only("delta", 500, "Oops"), "differs no-update", "status 500"],
  ["an empty up-to-date reply", only("current", 200, ""), "differs up-to-date-reply", "0 bytes"],
  ["a 204 for it", only("current", 204, ""), "differs up-to-date-reply", "status 204"],
  [
    "the book for it",
    { current: { "acme.pbk": text(LINES), "acme.pbr": text([0]) } },
    "differs up-to-date-reply",
    "a full package",
  ],
  ["LZX", { compression: "lzx" }, "differs compression", "--compression lzx"],
  ["no compression", { compression: "none" }, "differs compression", "--compression none"],
  [
    "chunks",
    { reply: (response, cabinet) => response.writeHead(200).end(cabinet) },
    "differs chunked",
    "Content-Length",
  ],
  ["a redirect to HTTPS", page(301, "", { Location: "https://127.0.0.1/" }), "stops redirect", "Always Use HTTPS"],
  ["another redirect", page(302, "", { Location: "/login" }), "stops redirect", '"/login"'],
  ["a challenge", page(403, "<title>Just a moment...</title>"), "stops challenge", "Bot Fight Mode"],
  [
    "a challenge's header",
    page(503, "<html>", { "cf-mitigated": "challenge" }),
    "stops challenge",
    "Browser Integrity Check",
  ],
  ["IIS's demand for SSL", page(403, "HTTP Error 403.4 - Forbidden"), "stops https-only", "Require SSL"],
  ["a password", page(401, ""), "stops sign-in", "anonymous"],
  [
    "gzip",
    { reply: (response, cabinet) => send(response, gzipSync(cabinet), { "Content-Encoding": "gzip" }) },
    "stops encoded",
    "Turn off compression",
  ],
  ["a cache's hit", withHeaders({ "CF-Cache-Status": "HIT" }), "stops cached", "cache rule"],
  ["an age", withHeaders({ Age: "40" }), "stops cached", "age header"],
  ["leave to cache", withHeaders({ "Cache-Control": "max-age=14400" }), "stops cached", "max-age=14400"],
  [
    "a bad line",
    { full: { "acme.pbk": text(LINES.with(10, "11,1,0")) } },
    "stops loses-lines",
    "lose 50 of the book's 60 lines. Line 11",
  ],
  [
    "Sign On off",
    { full: { "acme.pbk": text(LINES.with(10, popLine(11, { flags: 41 }))) } },
    "note sign-on-off",
    "1 POP",
  ],
  ["no such book", page(404, "Not here"), "stops no-full-package", "a book named acme"],
  [
    "a damaged cabinet",
    { reply: (response, cabinet) => send(response, cabinet.subarray(0, -9)) },
    "stops bad-cabinet",
    "cannot be unpacked",
  ],
  [
    "a reply that breaks off",
    { reply: (response) => response.writeHead(200, { "Content-Length": 99 }).write("MSCF", () => response.destroy()) },
    "stops cut-short",
    "broke off",
  ],
  [
    "a vast length",
    { reply: (response) => response.writeHead(200, { "Content-Length": 2 ** 30 }).write("MSCF") },
    "stops too-large",
    "16 MiB",
  ],
  [
    "a vast reply with no length",
    { reply: (response) => response.writeHead(200).end(Buffer.alloc(2 ** 24 + 1)) },
    "stops too-large",
    "16 MiB",
  ],
])("%s is found, and nothing else", async (_, quirks, code, words) => {
  const { findings } = await checkOld(quirks);
  expect(codes(findings)).toEqual([code]);
  expect(wording(findings)).toContain(words);
});

test("a server that stalls is given up", async () => {
  const old = await startOldServer({ reply: (response) => response.write("MSCF") });
  expect(codes((await check(old.url, { timeout: 0.1 })).findings)).toEqual(["stops timeout"]);
});

test("a port that speaks only TLS is told from one that is closed", async () => {
  const { pem, key } = makeCertificate();
  const secure = createServer({ cert: pem, key: readFileSync(key) }, (socket) => socket.on("error", () => {}).end());
  await once(secure.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void secure.close());
  const address = `127.0.0.1:${secure.address().port}`;
  expect(codes((await check(address)).findings)).toEqual(["stops https-only"]);
  expect(codes((await check(`https://${address}`)).findings)).toContain("stops https-only");
  await once(secure.close(), "close");
  expect(codes((await check(address)).findings)).toEqual(["stops unreachable"]);
});

test.each(["old", "http://old/", "http://user:key@old/pbserver", "http://old/pbserver/pbserver.dll?pb=x"])(
  "%s is an address",
  (address) => {
    expect(serviceUrl(address).href).toBe("http://old/pbserver/pbserver.dll");
  },
);

describe("a client of the first server, with a second that has", () => {
  const other = { "acme.pbk": text(LINES.with(4, popLine(5, { name: "Renamed" }))) };
  const rename = popLine(5, { name: "Renamed" });
  test.each([
    ["the same book", {}, []],
    [
      "a later release and a right delta",
      { version: 58, full: other, ...delta(...DELTA, rename) },
      ["note other-contents"],
    ],
    ["other contents under the same number", { full: other }, ["stops wrong-contents", "note other-contents"]],
    ["a delta that leaves out a change", { version: 58, full: other }, ["stops wrong-contents", "note other-contents"]],
    ["a delta from another history", delta(LINES[0]), ["stops wrong-contents"]],
    ["a lower number", { version: 3 }, ["differs behind"]],
    ["no such book", page(404, ""), ["stops not-compared"]],
  ])("%s", async (_, quirks, expected) => {
    expect(codes(await compareServers(await checkOld(), await checkOld(quirks)))).toEqual(expected);
  });
});

test("the saved summary holds the layout, and nothing of the book or the server", async () => {
  const folder = scratchFolder();
  const examination = await checkOld({
    full: { "acme.inf": "Secretville", "Secret Ltd.pbr": "" },
    ...delta(`-${LINES[0]}`, "99,,,,,,,,,,"),
  });
  await saveCheck(folder, examination);
  expect(readdirSync(folder)).toHaveLength(11);
  expect(readFileSync(join(folder, "from-0.cab"))).toEqual(examination.full.cabinet);
  const summary = readFileSync(join(folder, "summary.json"), "utf8");
  expect(summary).not.toMatch(/Secret|Town|Hidden|acme|127\.0|555|57/i);
  const { findings, replies } = JSON.parse(summary);
  expect(findings).toEqual(["differs: unknown-member", "differs: delta-line"]);
  expect(replies[0].package.members.map(({ name }) => name)).toEqual([
    "BOOK.pbk",
    "BOOK.pbr",
    "pbupdate.ver",
    "BOOK.inf",
    "OTHER.pbr",
  ]);
  expect(Object.keys(replies[2].package.members[0].lineForms)).toEqual([
    expect.stringMatching(/^-9,9,9,A,/),
    "9,,,,,,,,,,",
  ]);
});
