import { describe, expect, test } from "vitest";
import { LimitError } from "../../../src/formats/problem.ts";
import { workbookParts, zip } from "../pop-list/support.ts";
import { excelXml, flatOds, rowsOf, sheetsOf } from "./support.ts";

describe("OpenDocument", () => {
  const cell = (text, more = "") => `<table:table-cell ${more}><text:p>${text}</text:p></table:table-cell>`;
  const row = (cells, times = 1) => `<table:table-row table:number-rows-repeated="${times}">${cells}</table:table-row>`;
  const empty = (times) => `<table:table-cell table:number-columns-repeated="${times}"/>`;

  test("repeats rows and cells, and passes over the empty ones that fill a sheet", async () => {
    const filled = row(`${empty(2)}${cell("a", 'table:number-columns-repeated="2"')}${empty(16_000)}`, 2);
    expect(await rowsOf(flatOds(row(empty(9), 3) + filled + row(empty(16_384), 1_048_000)))).toEqual([
      "4: ||a|a",
      "5: ||a|a",
    ]);
  });

  test("leaves out what a covered cell still holds", async () => {
    const covered = "<table:covered-table-cell><text:p>old</text:p></table:covered-table-cell>";
    expect(await rowsOf(flatOds(row(cell("a") + covered + cell("b"))))).toEqual(["1: a||b"]);
  });

  test.each([
    ['office:value-type="float" office:value="56000"', "56.000", "56000"],
    ['office:value-type="float" office:value="4930231251001"', "4,93E+12", "4930231251001"],
    ['office:value-type="float" office:value="199007510"', "01 99 00 75 10", "01 99 00 75 10"],
    ['table:formula="of:=A9" office:value-type="string" office:string-value=""', "#NV", "<formula #NV>"],
    ['table:formula="of:=A9" office:value-type="float" office:value="0"', "Err:502", "<formula Err:502>"],
    ['table:formula="of:=A9" office:value-type="float" office:value="0"', "0", "<formula =…>"],
    ['office:value-type="float" office:value="5550101"', "Tel. 05550101", "Tel. 05550101"],
    ['office:value-type="float" office:value="56"', "56k", "56k"],
    ['office:value-type="float" office:value="56000"', "56,000.00 bps", "56000"],
    ['office:value-type="float" office:value="33.6"', "34", "33.6"],
    ['office:value-type="percentage" office:value="1"', "100%", "1"],
  ])("reads %s shown as %s", async (attributes, shown, expected) => {
    expect(await rowsOf(flatOds(row(cell(shown, attributes))))).toEqual([`1: ${expected}`]);
  });

  test("gives a cell without a style its column's, and knows a number that is formatted as a date", async () => {
    const styles = `<number:date-style style:name="N"/><style:style style:name="d" style:data-style-name="N"/>
      <style:style style:name="s"><style:text-properties style:text-line-through-style="solid"/></style:style>
      <table:table-column/><table:table-column table:default-cell-style-name="s"/>`;
    const date = cell("25-Mar", 'table:style-name="d" office:value-type="float" office:value="46471"');
    expect(await rowsOf(flatOds(styles + row(cell("a") + date) + row(cell("b") + cell("c"))))).toEqual([
      "1: a|<date 2027-03-25>",
      "2: b|c struck",
    ]);
  });

  test("takes a formula's zero for a result if a spreadsheet program saved it", async () => {
    const content = flatOds(row(cell("0", 'table:formula="of:=A9" office:value-type="float" office:value="0"')));
    const savedBy = (name) => zip({ "content.xml": content, "meta.xml": `<meta:generator>${name}</meta:generator>` });
    expect(await rowsOf(savedBy("LibreOffice/7.4"))).toEqual(["1: <zero 0>"]);
    expect(await rowsOf(savedBy("ODFPY/1.4"))).toEqual(["1: <formula =…>"]);
  });

  test.each([
    ["rows", row(cell("a"), 2_000_000_000)],
    ["cells", row(cell("a".repeat(250), 'table:number-columns-repeated="999999999"'), 400_000)],
  ])("refuses repeated %s past the limit", async (_, rows) => {
    await expect(rowsOf(flatOds(rows))).rejects.toThrow(LimitError);
  });

  test("is refused with a password, or if it unzips to too much", async () => {
    const content = flatOds(row(cell("a")));
    const locked = zip({ "content.xml": "?", "META-INF/manifest.xml": "<m><manifest:encryption-data/></m>" });
    await expect(rowsOf(locked)).rejects.toThrow("password");
    await expect(rowsOf(zip({ "content.xml": content }), { maxBytes: 10 })).rejects.toThrow(LimitError);
  });
});

describe("Excel 2003 XML", () => {
  const cell = (type, value, more = "") => `<Cell ${more}><Data ss:Type="${type}">${value}</Data></Cell>`;

  test("places cells by their indexes and spans, and knows hidden rows and sheets", async () => {
    const table = `<Row>${cell("String", "a", 'ss:MergeAcross="1" ss:MergeDown="1"')}${cell("String", "b")}</Row>
      <Row ss:Span="2"/><Row ss:Hidden="1">${cell("String", "c", 'ss:Index="3"')}</Row><Row ss:Index="9">${cell("Boolean", 0)}</Row>`;
    const hidden = "<WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions>";
    expect(await sheetsOf(excelXml(table, "", hidden))).toEqual({
      "[A & B]": ["1: a||b", "5: ||c hidden", "9: FALSE", "column 0 merged 1-2"],
    });
  });

  test("formats numbers by the cell's style or its column's", async () => {
    const styles =
      '<Style ss:ID="z"><NumberFormat ss:Format="000"/></Style><Style ss:ID="s" ss:Parent="z"><Font ss:StrikeThrough="1"/></Style>';
    const table = `<Column ss:Index="2" ss:StyleID="z"/><Row>${cell("Number", 6).repeat(2)}${cell("Number", 7, 'ss:StyleID="s"')}${cell("Number", "06")}</Row>`;
    expect(await rowsOf(excelXml(table, styles))).toEqual(["1: 6|006|007|06 struck"]);
  });

  test.each([
    ['<Cell><ss:Data ss:Type="String"><Font>555-0101</Font><Sup><Font>1</Font></Sup></ss:Data></Cell>', "555-0101^1"],
    ['<Cell><Data ss:Type="String">a</Data><Comment><ss:Data>note</ss:Data></Comment></Cell>', "a"],
    [cell("DateTime", "2027-03-25T00:00:00.000"), "<date 2027-03-25>"],
    [cell("Error", "#NV"), "<formula #NV>"],
    [cell("Number", 0, 'ss:Formula="=RC[1]"'), "<formula =…>"],
    [cell("Number", 0, 'ss:Formula="=RC[1]"') + cell("Number", 5, 'ss:Formula="=RC[2]"'), "<zero 0>|5"],
    ['<Cell ss:Formula="=RC[1]"/>', "<formula =RC[1]>"],
  ])("reads %s", async (xml, expected) => {
    expect(await rowsOf(excelXml(`<Row>${xml}</Row>`))).toEqual([`1: ${expected}`]);
  });

  test("takes a formula's zero for a result if Excel saved it", async () => {
    const xml = excelXml(`<Row>${cell("Number", 0, 'ss:Formula="=RC[1]"')}</Row>`);
    const window = "<ExcelWorkbook><WindowHeight>9000</WindowHeight></ExcelWorkbook><Styles>";
    expect(await rowsOf(xml.replace("<Styles>", window))).toEqual(["1: <zero 0>"]);
  });

  test("drops a cell that is only a raised mark, but not a value in a raised font", async () => {
    const styles = '<Style ss:ID="r"><Font ss:VerticalAlign="Superscript"/></Style>';
    const cells = ["555-0101", "1"].map((text) => cell("String", text, 'ss:StyleID="r"'));
    expect(await rowsOf(excelXml(`<Row>${cells.join("")}</Row>`, styles))).toEqual(["1: 555-0101|^1"]);
  });

  test("is refused when cut short", async () => {
    await expect(rowsOf(excelXml(`<Row>${cell("String", "a")}</Row>`).slice(0, -31))).rejects.toThrow("cut short");
  });
});

describe("a formula's zero in .xlsx", () => {
  const zero = { formula: "Z1", value: "0" };
  function workbook(cells, calculation) {
    const parts = workbookParts({ S: [cells] });
    return zip({
      ...parts,
      "xl/workbook.xml": parts["xl/workbook.xml"].replace("</sheets>", `</sheets>${calculation}`),
    });
  }
  const ASKS = '<calcPr fullCalcOnLoad="1"/>';

  test("is no result if the workbook asks to be calculated and has no other", async () => {
    expect(await rowsOf(workbook([zero, 5], ASKS))).toEqual(["1: <formula =Z1>|5"]);
  });

  test("is a zero otherwise", async () => {
    expect(await rowsOf(workbook([zero], ""))).toEqual(["1: <zero 0>"]);
    expect(await rowsOf(workbook([zero, { formula: "Z2", value: "5" }], ASKS))).toEqual(["1: <zero 0>|5"]);
  });
});
