import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readPhonebook } from "../../../src/formats/phonebook/client-reader.ts";
import { POP_DEFAULTS, writePhonebook } from "../../../src/formats/phonebook/index.ts";
import { FormatError } from "../../../src/formats/problem.ts";
import { fuzzRuns } from "../../support/fuzz.ts";
import { encode, lines, read, textOf, toCsv, workbook, workbookParts, zip } from "./support.ts";

const TABLE = [
  ["Index", "Country", "State", "City", "Area code", "Phone", "Speed", "Modem", "Valid until"],
  ["1", "Canada", "Québec", 'The "Hub"', "514", "555-0162", "56,000", "x", "2027-03-25"],
  ["", "", "", "London", "", "+44 (20) 7946 0018", "33.6k", "", ""],
];
const CELLS = [
  3,
  49,
  "",
  "Köln",
  { value: "30", format: "000" },
  { value: "5550100", format: "000-0000" },
  { value: "9600", formula: "A1" },
  true,
  { value: "46471", format: "d/m/yy" },
];
const PBK = lines(
  "1,1,1,Redmond,425,555-0134,9600,56000,0,40,ISP",
  "2, 49, 0, Berlin, 030, 555, 0, 0, 0, 4, ",
  "3,0,0,0,0,0,0,0,0,0,0",
);
const PBR = lines("2", "Washington", "Québec");
const JSON_LIST = JSON.stringify(
  {
    regions: ["Ohio"],
    pops: [{ index: 1, country: 1, areaCode: "030", accessNumber: "555", name: "A\\", isdn: true }],
  },
  null,
  1,
);
const PIECES = [
  ...",;\t\"'\r\n\0\x1a{}[]<>/\\&=+-()#%.019eE ",
  "",
  "ß",
  "京",
  "😀",
  "\u2028",
  "null",
  "1e999",
  "4294967296",
  "__proto__",
  "&#0;",
  "_x000A_",
  "sep=",
];

const edits = fc.array(
  fc.tuple(
    fc.nat(),
    fc.nat(3),
    fc.oneof(
      { weight: 9, arbitrary: fc.constantFrom(...PIECES).map((text) => [...encode(text)]) },
      fc.array(fc.nat(255), { maxLength: 4 }),
    ),
  ),
  { minLength: 1, maxLength: 4 },
);

function mutate(original, changes) {
  const bytes = [...(typeof original === "string" ? encode(original) : original)];
  for (const [at, removed, added] of changes) bytes.splice(at % (bytes.length || 1), removed, ...added);
  return Uint8Array.from(bytes);
}

const parts = workbookParts({ POPs: [...TABLE, CELLS] });
const mutatePart = (name) => (changes) => zip({ ...parts, [name]: textOf(mutate(parts[name], changes)) });

describe("a damaged file is refused with a cause, or gives POPs that a client keeps", () => {
  it.each([
    ["CSV", (changes) => mutate(toCsv(TABLE), changes)],
    ["TSV in UTF-16", (changes) => mutate(encode(toCsv(TABLE, "\t"), "utf-16le", true), changes)],
    ["a phonebook file", (changes) => [mutate(PBK, changes), PBR]],
    ["a region file", (changes) => [PBK, mutate(PBR, changes)]],
    ["JSON", (changes) => mutate(JSON_LIST, changes)],
    ["a workbook's zip", (changes) => mutate(workbook(TABLE), changes)],
    ...Object.keys(parts).map((name) => [`a workbook's ${name}`, mutatePart(name)] as const),
  ])("%s", async (_, damage) => {
    expect((await read(damage([]))).rows).not.toHaveLength(0);
    const holds = async (changes) => {
      const list = await read(damage(changes)).catch((error) => {
        if (!(error instanceof FormatError)) throw error;
        expect(error.problems[0]?.message).toMatch(/\w/);
      });
      const rows = list?.rows.filter((row) => !row.remove) ?? [];
      // A row with an index may lack columns, which the POP that it edits supplies.
      const storedFor = ({ index }) => index && { country: 1, accessNumber: "555-0100" };
      const { pbk, pbr } = writePhonebook(
        rows.map((row, at) => ({ ...POP_DEFAULTS, ...storedFor(row), ...row, index: at + 1, signOn: true })),
      );
      expect(readPhonebook(pbk, pbr)).toMatchObject({ total: rows.length, lost: 0 });
    };
    await fc.assert(fc.asyncProperty(edits, holds), { seed: 1, numRuns: fuzzRuns(200) });
  });
});
