import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { extractCabinet, openCabinet, writeCabinet, writeCabinetSet } from "../../../src/formats/cab/index.ts";
import { assemble, stored } from "../../formats/cab/assemble.ts";
import { ascii, differingFiles, fromHex, join as joined, noise, textsOf } from "../../formats/cab/samples.ts";
import { dialbook, scratchFolder } from "../../support/cli.ts";
import { readTree, sevenZipWasm } from "../../support/extractors.ts";

/** A folder with these files, and the command run inside it. */
function folderWith(files) {
  const cwd = scratchFolder();
  const at = (path) => join(cwd, path);
  for (const [path, data] of Object.entries(files)) {
    fs.mkdirSync(dirname(at(path)), { recursive: true });
    fs.writeFileSync(at(path), data);
  }
  return {
    at,
    cab: (...args) => dialbook(["cab", ...args], { cwd }),
    texts: (path) => textsOf(Object.entries(readTree(at(path))).map(([name, data]) => ({ name, data }))),
  };
}

const cabinetOf = (...names) => writeCabinet(names.map((name, at) => ({ name, data: ascii(`file ${at}`) })));
const modified = new Date("2001-02-03T04:05:06Z");
const dated = writeCabinet([{ name: "book/acme.pbk", data: ascii("lines"), modified, attributes: 0x21 }]);

describe("list", () => {
  test("prints a table, or JSON", async () => {
    const { cab } = folderWith({ "a.cab": dated });
    expect((await cab("list", "a.cab")).stdout.split("\n")).toEqual([
      "Bytes  Modified             Compression  Attributes         Name",
      "    5  2001-02-03 04:05:06  mszip        read-only,archive  book/acme.pbk",
      "",
    ]);
    const item = { name: "book/acme.pbk", size: 5, compression: "mszip", attributes: ["read-only", "archive"] };
    expect((await cab("list", "a.cab", "--json")).json.items).toEqual([{ ...item, modified: modified.toISOString() }]);
  });

  test("reads names in a given code page, and keeps their control characters off the terminal", async () => {
    const files = [{ name: fromHex("cc e8 f0 1b 63"), size: 0xffffffff }];
    const { cab } = folderWith({ "a.cab": assemble({ folders: [stored()], files }) });
    expect((await cab("list", "a.cab", "--encoding", "windows-1251")).stdout).toContain("Мир c\n");
    expect((await cab("list", "a.cab", "--encoding", "klingon")).status).toBe(2);
  });

  test("names the structure at which a cabinet is cut short", async () => {
    const { status, stderr } = await folderWith({ "a.cab": dated.slice(0, 50) }).cab("list", "a.cab");
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/^CFFILE at offset 44: the file is cut short[^\n]*\n$/),
    ]);
  });
});

describe("extract", () => {
  test("makes folders, replaces files and keeps dates", async () => {
    const { cab, at, texts } = folderWith({ "a.cab": dated, "out/book/acme.pbk": "old", "out/other": "kept" });
    const { status, json } = await cab("extract", "a.cab", "--out", "out", "--json");
    const files = [{ name: "book/acme.pbk", path: "out/book/acme.pbk", size: 5 }];
    expect([status, json]).toEqual([0, { files, problems: [] }]);
    expect(texts("out")).toEqual({ "book/acme.pbk": "lines", other: "kept" });
    expect(fs.statSync(at("out/book/acme.pbk")).mtime).toEqual(modified);
  });

  test("finds a set beside any of its cabinets, whatever path and letter case it recorded", async () => {
    const files = [{ name: "a", data: noise(5000) }];
    const set = writeCabinetSet(files, { cabinetBytes: 2048, cabinetName: (index) => `../DISK${index}.CAB` });
    const { cab, at } = folderWith(Object.fromEntries(set.map(({ data }, index) => [`in/disk${index}.cab`, data])));
    expect((await cab("extract", "in/disk1.cab", "--out", "out")).stdout).toBe("Extracted 1 file to out.\n");
    expect(differingFiles(readTree(at("out")), files)).toEqual([]);

    fs.renameSync(at("in/disk2.cab"), at("DISK2.CAB"));
    const missing = await cab("extract", "in/disk0.cab", "--out", "out");
    expect([missing.status, missing.stderr]).toEqual([1, expect.stringContaining('"../DISK2.CAB" is missing')]);
  });

  test("leaves out a damaged Quantum folder by name, and extracts the rest", async () => {
    const folders = [{ ...stored("??"), type: 2 }, stored("ok")];
    const files = ["q", "plain"].map((name, folder) => ({ name, folder, size: 2 }));
    const { cab, texts } = folderWith({ "a.cab": assemble({ folders, files }) });
    expect(await cab("extract", "a.cab", "--out", "out")).toMatchObject({
      status: 1,
      stdout: "Extracted 1 of 2 files to out.\n",
      stderr: expect.stringMatching(/^q: .*Quantum/),
    });
    expect(texts("out")).toEqual({ plain: "ok" });
  });

  test("keeps rooted names inside the folder, and refuses those that lead out or collide", async () => {
    const refused = ["../up", "a/../../up", ".. /up", "/", "rooted", "rooted/below", "dir"];
    const { cab, at, texts } = folderWith({ "a.cab": cabinetOf("/rooted", "C:/dir/drive", ...refused) });
    const { status, json } = await cab("extract", "a.cab", "--out", "deep/out", "--json");
    expect([status, json.problems.map(({ file }) => file)]).toEqual([1, refused]);
    expect(texts("deep")).toEqual({ "out/rooted": "file 0", "out/dir/drive": "file 1" });
    expect(fs.readdirSync(at("."))).toEqual(["a.cab", "deep"]);
  });

  test("reads every cabinet in a program, says so, and keeps files of one name apart", async () => {
    const { cab, texts } = folderWith({ "a.exe": joined(ascii("MZ MSCF"), cabinetOf("a"), cabinetOf("b", "a")) });
    const { status, stderr } = await cab("extract", "a.exe", "--out", "out");
    expect([status, stderr]).toEqual([0, expect.stringContaining("a.exe holds 2 cabinets")]);
    expect(texts("out")).toEqual({ a: "file 0", b: "file 0", "cabinet-2/a": "file 1" });
  });

  test("extracts what lies on both sides of a missing cabinet, and no file that is cut short", async () => {
    const files = ["a", "b", "c"].map((name) => ({ name, data: noise(name === "b" ? 90_000 : 33_000) }));
    const set = writeCabinetSet(files, { cabinetBytes: 50_000, cabinetName: (index) => `disk${index}.cab` });
    const { cab, at } = folderWith(Object.fromEntries(set.toSpliced(1, 1).map(({ name, data }) => [name, data])));
    const { status, stderr } = await cab("extract", "disk0.cab", "--out", "out");
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^b: .*needs "disk1.cab"/)]);
    expect(differingFiles(readTree(at("out")), files.toSpliced(1, 1))).toEqual([]);
  });

  test("never writes through a link", async () => {
    const cabinet = cabinetOf("folder/new", "soft", "hard", "dangling");
    const { cab, at, texts } = folderWith({ "a.cab": cabinet, "outside/kept": "kept" });
    fs.mkdirSync(at("out"));
    fs.symlinkSync(at("outside"), at("out/folder"));
    fs.symlinkSync(at("outside/kept"), at("out/soft"));
    fs.linkSync(at("outside/kept"), at("out/hard"));
    fs.symlinkSync(at("outside/absent"), at("out/dangling"));
    const { status, stderr } = await cab("extract", "a.cab", "--out", "out");
    expect([status, stderr]).toEqual([1, "folder/new: out/folder is a link or a file, not a folder.\n"]);
    expect(texts("outside")).toEqual({ kept: "kept" });
    expect(texts("out")).toMatchObject({ soft: "file 1", hard: "file 2", dangling: "file 3" });
  });

  test("refuses a cabinet past --max-size before writing anything", async () => {
    const { cab, at } = folderWith({ "a.cab": writeCabinet([{ name: "a", data: new Uint8Array(1025) }]) });
    const { status, stderr } = await cab("extract", "a.cab", "--out", "out", "--max-size", "1K");
    expect([status, stderr]).toEqual([1, expect.stringContaining("limit of 1024 bytes")]);
    expect(fs.existsSync(at("out"))).toBe(false);
  });
});

describe("create", () => {
  test.each(["none", "mszip", "lzx"])("packs files and folders with %s", async (compression) => {
    const { cab, at } = folderWith({ "a.pbk": "a", "docs/z": "z", "docs/sub/ü": "u", "far/b.pbr": "b" });
    fs.utimesSync(at("a.pbk"), modified, modified);
    fs.symlinkSync(at("docs"), at("docs/loop"));
    const args = ["o.cab", "./a.pbk", "docs/", at("far/b.pbr"), "--compression", compression, "--json"];
    const { json } = await cab("create", ...args);
    const cabinet = fs.readFileSync(at("o.cab"));
    expect(json.cabinets).toEqual([{ path: "o.cab", size: cabinet.length }]);
    expect(json.files.map(({ name }) => name)).toEqual(["a.pbk", "docs/sub/ü", "docs/z", "b.pbr"]);
    expect(textsOf(extractCabinet(cabinet))).toEqual({ "a.pbk": "a", "docs/sub/ü": "u", "docs/z": "z", "b.pbr": "b" });
    expect(openCabinet(cabinet)[0]).toMatchObject({ compression, modified });
  });

  test("records the read-only and execute bits for extract to restore, and leaves a reserve", async () => {
    const modes = { plain: 0o600, locked: 0o400, program: 0o700 };
    const { cab, at } = folderWith({ plain: "", locked: "", program: "" });
    for (const [name, mode] of Object.entries(modes)) fs.chmodSync(at(name), mode);
    await cab("create", "o.cab", ...Object.keys(modes), "--reserve", "6144");
    const cabinet = fs.readFileSync(at("o.cab"));
    expect(cabinet.readUInt16LE(36)).toBe(6144);
    expect(openCabinet(cabinet).map(({ attributes }) => attributes)).toEqual([0x20, 0x21, 0x60]);
    await cab("extract", "o.cab", "--out", "out");
    for (const [name, mode] of Object.entries(modes)) expect(fs.statSync(at(`out/${name}`)).mode & 0o700).toBe(mode);
  });

  test("splits by size into a set that 7-Zip reads, and leaves out its own cabinets when run again", async () => {
    const { cab, at } = folderWith({ big: noise(10_000) });
    await cab("create", "o.cab", ".", "--split", "4K");
    const { json } = await cab("create", "o.cab", ".", "--split", "4K", "--json");
    expect(json.cabinets.map(({ path }) => path)).toEqual(["o.cab", "o-2.cab", "o-3.cab"]);
    expect(json.cabinets[0].size).toBe(4096);
    const set = json.cabinets.map(({ path }) => ({ name: path, data: fs.readFileSync(at(path)) }));
    expect(differingFiles(await sevenZipWasm(set), [{ name: "big", data: noise(10_000) }])).toEqual([]);
  });

  test.each([
    ["to replace a file that is not a cabinet", ["a", "b"], 1, "a exists and is not a cabinet"],
    ["to pack a cabinet into itself", ["old.cab", "a", "old.cab"], 1, "both a file to pack and"],
    ["two files of one name", ["o.cab", "a", "./a"], 1, 'a and ./a would both be "a"'],
    ["a file that is not there", ["o.cab", "a", "absent"], 1, "absent: There is no such file"],
    ["too small a size", ["o.cab", "a", "--split", "100"], 1, "at least 2048 bytes"],
    ["a size that is no size", ["o.cab", "a", "--split", "big"], 2, "such as 1440K"],
  ])("refuses %s, and changes nothing", async (_, args, status, message) => {
    const { cab, texts } = folderWith({ a: "a", b: "b", "old.cab": dated });
    const before = texts(".");
    expect(await cab("create", ...args)).toMatchObject({ status, stderr: expect.stringContaining(message) });
    expect(texts(".")).toEqual(before);
  });
});
