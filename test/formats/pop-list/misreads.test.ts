import { describe, expect, it } from "vitest";
import { lines, onePop, problemsOf, read, workbook } from "./support.ts";

const saying = (pattern) => expect.stringMatching(pattern);

describe("a number", () => {
  it.each(["555-0134 / 555-0135", "555-0134/35", "(425) 555-0134/0135", "+1 425 555 0134 / 0135", "030/23125/6"])(
    "written %s is refused as two",
    async (number) => {
      expect(await problemsOf(onePop({ "Access number": number }))).toMatchObject([
        { line: 2, field: "accessNumber", message: saying(/row of its own/) },
      ]);
    },
  );

  it.each([
    ["030/23125 110", { areaCode: "30", accessNumber: "23125 110" }],
    ["+49 (0)30 / 23125110", { areaCode: "30", accessNumber: "23125110" }],
    ["(0)30 23125110", { areaCode: "30", accessNumber: "23125110" }],
    ["(0) 30 23125110", { areaCode: "30", accessNumber: "23125110" }],
    ["(0049) 30 23125110", { areaCode: "30", accessNumber: "23125110" }],
    ["23125110.00", { accessNumber: "23125110" }],
  ])("written %s is %j", async (number, fields) => {
    const { rows } = await read(onePop({ Country: "DE", "Access number": number }));
    expect(rows).toEqual([{ line: 2, country: 49, ...fields }]);
  });

  it.each([
    ["US", "425", "425-555-0134", /starts with its area code/],
    ["US", "425", "4255550134", /starts with its area code/],
    ["US", "425", "1-425-555-0134", /starts with its area code/],
    ["DE", "30", "030 23125", /starts with its area code/],
    ["DE", "30", "03023125110", /starts with its area code/],
    ["GB", "20", "020 7946 0018", /starts with its area code/],
    ["US", "425", "206-555-0134", /more digits/],
    ["US", "425 206", "555-0134", /three digits/],
    ["DE", "30", "23125.11", /decimal/],
  ])("in %s, area %j, written %s gets a warning", async (Country, area, number, message) => {
    const { warnings } = await read(onePop({ Country, "Area code": area, "Access number": number }));
    expect(warnings).toMatchObject([{ line: 2, message: saying(message) }]);
  });

  it.each(["0044 20 7946 0018", "442079460018"])("written %s beside an empty area code is split", async (number) => {
    const list = await read(onePop({ Country: "GB", "Area code": "", "Access number": number }));
    expect(list).toMatchObject({ rows: [{ areaCode: "20", accessNumber: saying(/^7946 ?0018$/) }], warnings: [] });
  });

  it.each([
    ["US", "425", "555-0134 555-0135"],
    ["DE", "030", "23125110 23125111"],
  ])("in %s, area %j, written %s is refused as two", async (Country, area, number) => {
    expect(await problemsOf(onePop({ Country, "Area code": area, "Access number": number }))).toMatchObject([
      { line: 2, field: "accessNumber", message: saying(/row of its own/) },
    ]);
  });

  it.each([
    ["US", "425", "425-0134"],
    ["US", "425", "*70 555-0134"],
    ["US", "", "1-800-555-0134"],
    ["US", "425", "555.0134"],
    ["GB", "20", "2046 0018"],
    ["FR", "1", "12 34 56 78"],
    ["DK", "", "45 12 34 56"],
  ])("in %s, area %j, written %s gets none", async (Country, area, number) => {
    expect((await read(onePop({ Country, "Area code": area, "Access number": number }))).warnings).toEqual([]);
  });
});

it("reads a word in a header's brackets where it changes the meaning", async () => {
  const { rows } = await read(onePop({ "Speed (min)": "9600", "Region (ID)": "1" }), { knownRegions: ["Ohio"] });
  expect(rows).toMatchObject([{ minSpeed: 9600, region: "Ohio" }]);
});

describe("a stray quote in a column that is not read", () => {
  it.each([
    ["left open until a later one", ['1,555-0101,"new', "1,555-0102,", '1,555-0103,rack 19"']],
    ["used as a ditto mark", ['1,555-0101,"', '1,555-0102,"', "1,555-0103,"]],
  ])("%s does not swallow rows", async (_, rows) => {
    expect(await problemsOf(lines("Country,Phone,Notes", ...rows))).toMatchObject([
      { line: 2, message: saying(/quote.*rows below/) },
    ]);
  });

  it("is not suspected in a note of several lines", async () => {
    const { rows } = await read(lines("Country,Phone,Notes", '1,555-0101,"Ask for:', 'Ada, Bram, or Chloe"'));
    expect(rows).toHaveLength(1);
  });
});

it("says that it reads a workbook's hidden and struck-out rows", async () => {
  const rows = [
    ["Country", "Phone"],
    ...["206-555-0101", "206-555-0102", { value: "2065550103", isStruck: true }].map((cell) => [1, cell]),
  ];
  const list = await read(workbook(rows, { hiddenRow: 3 }));
  expect(list.rows).toHaveLength(3);
  expect(list.warnings).toMatchObject([
    { line: 3, message: saying(/hidden/) },
    { line: 4, message: saying(/struck out/) },
  ]);
});
