import { CFB, utils, write } from "@e965/xlsx";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { patched, u16, u32 } from "../cab/assemble.ts";
import { join } from "../cab/samples.ts";
import { open, rowsOf } from "./support.ts";

function written(rows, bookType = "biff8") {
  return new Uint8Array(
    write(utils.book_new(utils.aoa_to_sheet(rows), "S"), { bookType, bookSST: bookType === "biff8", type: "array" }),
  );
}

const record = (type, ...parts) => join(u16(type, join(...parts).length), ...parts);
const number = (row, column, value) =>
  record(0x203, u16(row, column, 0), new Uint8Array(new Float64Array([value]).buffer));
const label = (row, column, bytes) => record(0x204, u16(row, column, 0, bytes.length), bytes);
/** What small export scripts write: one sheet's records, with no container. */
const bare = (...records) => join(record(0x809, u16(0x500, 0x10, 0, 0)), ...records, record(0x0a));

describe("an .xls workbook", () => {
  test.each(["biff2", "biff3", "biff4", "biff5", "biff8"])("is read as %s", async (version) => {
    const rows = [["City", "Phone"], [], ["Alder", 2065550101, true, 7]];
    expect(await rowsOf(written(rows, version))).toEqual(["1: City|Phone", "3: Alder|2065550101|TRUE|7"]);
  });

  test("is read whole when its texts and cells take many records", async () => {
    const rows = Array.from({ length: 3000 }, (_, at) => [`${at % 2 ? "Москва" : "Zürich"} ${at}`, at, at + 0.5]);
    expect(await rowsOf(written(rows))).toEqual(rows.map((cells, at) => `${at + 1}: ${cells.join("|")}`));
  });

  test("is read by rows when it was written by columns", async () => {
    expect(await rowsOf(bare(number(0, 0, 1), number(65_535, 0, 2), number(0, 1, 3)))).toEqual(["1: 1|3", "65536: 2"]);
  });

  test("is read in the code page that it names, or else in a guessed or given one", async () => {
    const text = (name, encoding) => label(0, 0, iconv.encode(name, encoding));
    expect(await rowsOf(bare(record(0x42, u16(932)), text("東京", "cp932")))).toEqual(["1: 東京"]);
    const unnamed = bare(text("Москва", "cp1251"));
    expect((await open(unnamed)).guessedEncoding).toBe("windows-1252");
    expect(await rowsOf(unnamed, { encoding: "windows-1251" })).toEqual(["1: Москва"]);
  });

  test("drops a raised mark in Excel 95's form", async () => {
    const font = (raised) => record(0x31, u16(200, 0, 0, 400, raised, 0, 0));
    const text = record(0xd6, u16(0, 0, 0, 4), iconv.encode("5551", "latin1"), new Uint8Array([1, 3, 1]));
    expect(await rowsOf(bare(font(0), font(1), text))).toEqual(["1: 555^1"]);
  });

  function compound(name) {
    const file = CFB.utils.cfb_new();
    CFB.utils.cfb_add(file, name, [1]);
    return new Uint8Array(CFB.write(file, { type: "array" }));
  }
  const sound = written([[1]]);
  const directory = new DataView(sound.buffer).getUint32(48, true);

  test.each([
    ["has a password", bare(record(0x2f, u16(0, 0, 0)))],
    ["has a password", compound("EncryptedPackage")],
    ["no .xls workbook", compound("WordDocument")],
    ["form a loop", patched(sound, 512 + 4 * directory, u32(directory))],
    ["cut short", bare(number(0, 0, 1)).subarray(0, -4)],
    ["outside its sheet", bare(number(0, 256, 1))],
  ])("is refused: %s", async (message, data) => {
    await expect(rowsOf(data)).rejects.toThrow(message);
  });
});
