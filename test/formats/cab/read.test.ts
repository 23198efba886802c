import { deflateRawSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { blockChecksum } from "../../../src/formats/cab/checksum.ts";
import { extractCabinet, openCabinet } from "../../../src/formats/cab/index.ts";
import { assemble, oneFile, stored } from "./assemble.ts";
import { ascii, fromHex, join, noise, sameBytes, textsOf } from "./samples.ts";

const twoFolders = {
  folders: [stored("one", "two"), stored("three")],
  files: [
    { name: "a", size: 4 },
    { name: "b", start: 4, size: 2 },
    { name: "c", folder: 1, size: 5 },
  ],
};
const contents = { a: "onet", b: "wo", c: "three" };
const entryOf = (file, options) =>
  openCabinet(assemble({ folders: [stored()], files: [{ size: 0, ...file }] }), options)[0];

describe("layout", () => {
  test("reads several folders, with files that cross blocks", () => {
    expect(textsOf(extractCabinet(assemble(twoFolders)))).toEqual(contents);
  });

  test.each([
    { header: 0, folder: 0, block: 0 },
    { header: 60_000, folder: 0, block: 0 },
    { header: 0, folder: 255, block: 0 },
    { header: 0, folder: 0, block: 255 },
    { header: 20, folder: 3, block: 7 },
  ])("passes over reserve areas of %j", (reserve) => {
    expect(textsOf(extractCabinet(assemble({ ...twoFolders, reserve })))).toEqual(contents);
  });

  test("ignores a signature after the last block", () => {
    const signed = join(assemble({ ...twoFolders, reserve: { header: 20, folder: 0, block: 0 } }), noise(2000));
    expect(textsOf(extractCabinet(signed))).toEqual(contents);
  });

  test("finds the file entries after a gap", () => {
    expect(textsOf(extractCabinet(assemble({ ...twoFolders, gap: 11 })))).toEqual(contents);
  });

  test("reads a cabinet that is a view into a larger buffer", () => {
    expect(textsOf(extractCabinet(join(noise(3), assemble(twoFolders)).subarray(3)))).toEqual(contents);
  });

  test("reads an empty file from a folder without blocks, and a cabinet without files", () => {
    expect(entryOf({}).read()).toHaveLength(0);
    expect(extractCabinet(assemble({ folders: [], files: [] }))).toEqual([]);
  });

  test("reads files that share bytes or are out of order", () => {
    const files = [
      { name: "end", start: 3, size: 3 },
      { name: "all", size: 6 },
    ];
    const cabinet = assemble({ folders: [stored("onetwo")], files });
    expect(textsOf(extractCabinet(cabinet))).toEqual({ end: "two", all: "onetwo" });
  });
});

describe("checksums", () => {
  const data = ascii("seven b");

  test("takes 0 to mean that there is none", () => {
    expect(extractCabinet(oneFile(0, { data, checksum: 0 }))[0].data).toEqual(data);
  });

  test("accepts one that covers the block's reserve area", () => {
    const cabinet = assemble({
      reserve: { header: 0, folder: 0, block: 4 },
      folders: [{ blocks: [{ data, checksum: blockChecksum(data, 7) ^ 0xa5a5a5a5 }] }],
      files: [{ size: 7 }],
    });
    expect(extractCabinet(cabinet)[0].data).toEqual(data);
  });
});

describe("compression", () => {
  test("an MSZIP block may refer to the block before", () => {
    const first = noise(32_768);
    const second = first.subarray(1000, 9000);
    const blocks = [
      { data: join(ascii("CK"), deflateRawSync(first)), size: first.length },
      { data: join(ascii("CK"), deflateRawSync(second, { dictionary: first })), size: second.length },
    ];
    expect(blocks[1].data.length).toBeLessThan(200);
    expect(sameBytes(extractCabinet(oneFile(1, ...blocks))[0].data, join(first, second))).toBe(true);
  });

  test("a damaged Quantum folder is listed and refused by name, while the others extract", () => {
    const cabinet = assemble({ ...twoFolders, folders: [{ ...stored("??????"), type: 0x1222 }, stored("three")] });
    const [a, b, c] = openCabinet(cabinet);
    expect([a, b, c].map((entry) => entry.compression)).toEqual(["quantum", "quantum", "none"]);
    for (const entry of [a, b]) expect(entry.read).toThrow(/^CFDATA at offset \d+ \(Quantum folder 1, block 1\): /);
    expect(c.read()).toEqual(ascii("three"));
    expect(() => extractCabinet(cabinet)).toThrow("Quantum");
  });
});

describe("names", () => {
  const shiftJis = { decodeName: (bytes) => new TextDecoder("shift_jis").decode(bytes) };

  test.each([
    ["backslashes as slashes", { name: "a\\b\\c.txt" }, "a/b/c.txt"],
    ["UTF-8 that is marked", { name: "Zürich 東京", attributes: 0x80 }, "Zürich 東京"],
    ["UTF-8 that is not marked", { name: "Zürich" }, "Zürich"],
    ["other bytes as Windows-1252", { name: fromHex("5a fc 80") }, "Zü€"],
    ["a code page that is marked as UTF-8", { name: fromHex("5a fc"), attributes: 0x80 }, "Zü"],
    ["the specification's 256 bytes", { name: "n".repeat(256) }, "n".repeat(256)],
  ])("reads %s", (_, file, name) => {
    expect(entryOf(file).name).toBe(name);
  });

  test("keeps a character of a given code page that ends in the backslash's byte", () => {
    expect(entryOf({ name: fromHex("955c 5c 61") }, shiftJis).name).toBe("表/a");
  });

  test("does not apply a given code page to a name marked as UTF-8", () => {
    expect(entryOf({ name: "表", attributes: 0x80 }, shiftJis).name).toBe("表");
  });
});

describe("attributes and dates", () => {
  test("gives the attributes without the mark for UTF-8", () => {
    expect(entryOf({ attributes: 0xe7 }).attributes).toBe(0x67);
  });

  test.each([
    [0x0021, 0x0000, "1980-01-01T00:00:00Z"],
    [0xff9f, 0xbf7d, "2107-12-31T23:59:58Z"],
  ])("reads the date %i and time %i as %s", (date, time, moment) => {
    expect(entryOf({ date, time }).modified).toEqual(new Date(moment));
  });

  test.each([
    ["zeros", 0, 0],
    ["30 February", (2 << 5) | 30, 0],
    ["month 13", (13 << 5) | 1, 0],
    ["hour 24", 0x21, 24 << 11],
    ["second 60", 0x21, 30],
  ])("gives no date for %s", (_, date, time) => {
    expect(entryOf({ date, time })).not.toHaveProperty("modified");
  });
});
