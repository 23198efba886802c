import { describe, expect, test } from "vitest";
import { writeCabinet } from "../../../src/formats/cab/index.ts";
import { holdsCabinet, unpackBook } from "../../../src/formats/cab/packed-book.ts";
import { ascii, join, noise, thrownBy } from "./samples.ts";

const cabinetOf = (files) => writeCabinet(Object.entries(files).map(([name, text]) => ({ name, data: ascii(text) })));
const profileOf = (...cabinets) => join(ascii("MZ\0\0MSCF"), noise(999), ...cabinets.map(cabinetOf), noise(9));
const unpack = (data, member) => unpackBook(data, { maxBytes: 2 ** 20, member });
const namesOf = ({ pbk, pbr }) => [pbk?.name, pbr?.name];

describe("a profile", () => {
  test("gives its book, the region file and the version, and passes over the rest", () => {
    const settings = "[Profile Format]\r\nVersion=4\r\n[Connection Manager]\r\nVersion=57\r\n";
    const profile = profileOf({
      "ras.pbk": "[Office]\r\nType=1",
      "A.PBK": "1,1",
      "a.pbr": "0",
      "a.cms": settings,
      "a.ico": "",
    });
    expect(holdsCabinet(profile)).toBe(true);
    const book = unpack(profile);
    expect(namesOf(book)).toEqual(["A.PBK", "a.pbr"]);
    expect(book).toMatchObject({ isProfile: true, profileVersion: 57, unknown: [], pbk: { data: ascii("1,1") } });
  });

  test("with several books names them, and gives the chosen one with its own regions", () => {
    const files = { "a.pbk": "1", "b.pbk": "2", "c.pbk": "3", "b.pbr": "0", "x.pbr": "0", "y.pbr": "0" };
    const profile = profileOf({ ...files, "p.cms": "Book=c.pbk\r\nRegions=y.pbr" });
    expect(thrownBy(() => unpack(profile)).problems).toEqual([
      { field: "member", message: expect.stringMatching(/3 phonebooks: "a.pbk", "b.pbk", "c.pbk".*--member/) },
    ]);
    expect(["a", "B.pbk", "c"].map((member) => namesOf(unpack(profile, member)))).toEqual([
      ["a.pbk", undefined],
      ["b.pbk", "b.pbr"],
      ["c.pbk", "y.pbr"],
    ]);
    expect(() => unpack(profile, "d")).toThrow('no phonebook "d"');
  });

  test("tells books of one name apart by their cabinets", () => {
    const profile = profileOf({ "a.pbk": "1" }, { "a.pbk": "2" });
    expect(() => unpack(profile)).toThrow('"a.pbk", "cabinet-2/a.pbk"');
    expect(unpack(profile, "cabinet-2/a.pbk").pbk.data).toEqual(ascii("2"));
  });

  test("without a book, or cut short, is refused as that", () => {
    expect(() => unpack(profileOf({ "a.inf": "" }))).toThrow("holds no phonebook");
    expect(() => unpack(profileOf({ "a.pbk": "1,1,0,Alder" }).subarray(0, -12))).toThrow("cut short");
  });
});

test("a plain cabinet gives its first book unless told otherwise, and names what it leaves", () => {
  const cabinet = cabinetOf({ "a.pbk": "1", "b.pbk": "2", "b.pbr": "0", "a.pbr": "0", "pbupdate.ver": "7" });
  expect(unpack(cabinet)).toMatchObject({ isProfile: false, version: 7, unknown: ["b.pbk", "b.pbr"] });
  expect(namesOf(unpack(cabinet, "b"))).toEqual(["b.pbk", "b.pbr"]);
});

test("a list that mentions the signature holds no cabinet", () => {
  expect(holdsCabinet(ascii("City,Phone\nMSCF Campus of the Institute of Telephony,555-0100\n"))).toBe(false);
});
