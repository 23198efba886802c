import { describe, expect, it } from "vitest";
import { problemsOf, read, rowsOf, workbook, workbookParts, zip } from "./support.ts";

const HEADER = ["Country", "Access number"];
const saying = (pattern) => expect.stringMatching(pattern);
const withCell = (title, cell) =>
  workbook(
    title === "Access number"
      ? [HEADER, [1, cell]]
      : [
          [...HEADER, title],
          [1, "555", cell],
        ],
  );

describe("a workbook's cell", () => {
  it.each([
    ["Access number", 5_550_134_000, { accessNumber: "5550134000" }],
    ["Access number", { value: "5.550134E9" }, { accessNumber: "5550134000" }],
    ["Access number", { value: "5550134", format: "000-0000" }, { accessNumber: "555-0134" }],
    [
      "Access number",
      { value: "4255550134", format: "[<=9999999]###\\-####;\\(###\\)\\ ###\\-####" },
      { areaCode: "425", accessNumber: "555-0134" },
    ],
    ["Access number", { value: "5550134123", format: "0.00E+00" }, { accessNumber: "5550134123" }],
    ["Area code", { value: "30", format: "000" }, { areaCode: "030" }],
    ["Area code", { formula: '"030"' }, { areaCode: "030" }],
    ["Speed", { value: "56000", format: "#,##0.00" }, { maxSpeed: 56_000 }],
    ["Speed", { value: "56000", formula: "56*1000" }, { maxSpeed: 56_000 }],
    ["City", { value: "Ada", type: "str", formula: "Z1" }, { name: "Ada" }],
    ["ISDN", true, { isdn: true }],
    ["Modem", false, { modem: false }],
    ["Valid until", { value: "46471", format: "m/d/yy" }, { validUntil: "2027-03-25" }],
  ])("under %s holding %j is read as it is meant", async (title, cell, fields) => {
    expect(await rowsOf(withCell(title, cell))).toMatchObject([fields]);
  });

  it.each([
    [{ value: "5550000000", format: "0.00E+00" }, /digits are lost/],
    [{ value: "4.42079460018123E+15" }, /digits are lost/],
    [{ value: "20149", format: "mmm-yy" }, /a date/],
    [{ value: "-1113", formula: "+1-425-555-134" }, /formula/],
    [{ value: "#REF!", type: "e", formula: "Z1" }, /formula/],
    [{ formula: "Z1" }, /formula/],
  ])("holding %j is refused as a number", async (cell, message) => {
    expect(await problemsOf(withCell("Access number", cell))).toMatchObject([
      { line: 2, field: "accessNumber", message: saying(message) },
    ]);
  });

  it("may be long if it is not read, and is refused otherwise", async () => {
    expect(await rowsOf(withCell("Notes", "x".repeat(30_000)))).toHaveLength(1);
    expect(await problemsOf(withCell("City", `Ada${" ".repeat(300)}2`))).toMatchObject([
      { message: saying(/far too long/) },
    ]);
  });

  it("is joined from its runs, without their phonetic guide", async () => {
    const parts = workbookParts({
      POPs: [
        [...HEADER, "City"],
        [1, "555", "RICH"],
      ],
    });
    const runs = '<r><t xml:space="preserve">A &amp; </t></r><r><t>B_x0043_</t></r><rPh><t>guide</t></rPh>';
    parts["xl/sharedStrings.xml"] = parts["xl/sharedStrings.xml"].replace("<t>RICH</t>", runs);
    expect(await rowsOf(zip(parts))).toMatchObject([{ name: "A & BC" }]);
  });

  it("is refused if merged down, since the rows below would lose its value", async () => {
    const afterRows = '<mergeCells><mergeCell ref="C2:C3"/></mergeCells>';
    const file = workbook(
      [
        [...HEADER, "State"],
        [1, "555", "Ohio"],
        [1, "556"],
      ],
      { afterRows },
    );
    expect(await problemsOf(file)).toMatchObject([{ line: 2, field: "region", message: saying(/Unmerge it/) }]);
  });
});

describe("of several sheets", () => {
  it("the visible one with a header is read, and the others are named", async () => {
    const sheets = {
      Notes: [["Read me"]],
      Old: [HEADER, [1, "111"]],
      Empty: [],
      Current: [HEADER, [1, "206 555-0104"]],
    };
    const { rows, warnings } = await read(zip(workbookParts(sheets, { hidden: "Old" })));
    expect(rows).toMatchObject([{ accessNumber: "555-0104" }]);
    expect(warnings).toMatchObject([
      { message: saying(/"Old" is not read/) },
      { message: saying(/"Notes" is not read/) },
      { code: "unread-number", file: "Old" },
    ]);
  });

  it("one must have a header", async () => {
    expect(await problemsOf(workbook([["Read me"]]))).toMatchObject([{ message: saying(/No sheet has a header row/) }]);
  });
});
