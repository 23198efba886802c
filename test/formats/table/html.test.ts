import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { LimitError } from "../../../src/formats/problem.ts";
import { isWorkbook } from "../../../src/formats/table/workbook.ts";
import { bytesOf, open, rowsOf, sheetsOf } from "./support.ts";

describe("a page's table", () => {
  test.each([
    ["without end tags", "<TABLE><TR><TH>a<TH>b<TR><TD><FONT size=2><B>c<TD><P>d</TABLE>"],
    ["without rows' start tags", "<table><td>a<td>b</tr><td>c<td>d</table>"],
    ["with stray end tags", "<font><form><table><tr><td>a</font></form><td>b</div><tr><td>c</p><td>d</table>"],
    ["without any end", "<table><tr><td>a<td>b<tr><td>c<td>d\r\n"],
    ["without its own end", "Our numbers<br><table><tr><td>a<td>b<tr><td>c<td>d</body>"],
    [
      "with scripts and comments",
      "<table><tr><td>a<script>w('<td>x')</script><!--<td>y--><td>b<tr><td>c<td>\n d\n</table>",
    ],
  ])("is read %s", async (_, html) => {
    expect(await rowsOf(html)).toEqual(["1: a|b", "2: c|d"]);
  });

  test("gives a cell that spans rows to each, and one that spans columns to the first", async () => {
    const html =
      "<table><tr><td rowspan=2>a<td colspan=2 rowspan=2>b<td>c<tr><td>d<tr><td>e<td rowspan=9>f<tbody><tr><td>g<td>h</table>";
    expect(await rowsOf(html)).toEqual(["1: a|b||c", "2: a|b||d", "3: e|f", "4: g|h"]);
  });

  test.each([
    ["Z&uuml;rich &amp Co&#146;s", "Zürich & Co’s"],
    ["555-0101<br>555-0102", "555-0101\n555-0102"],
    ["555-<b>01</b>01", "555-0101"],
    ["555-0101<sup><a href=#n>1</a></sup>", "555-0101^1"],
    ["555-0101<span style='vertical-align: super'>a</span>", "555-0101^a"],
    ["555-0101<span class='x note'>2</span>", "555-0101^2"],
    ["S<sup>t</sup>-Denis 8<sup>e</sup>", "St-Denis 8e"],
    ["<span hidden>009</span>555<span class=wide>-0101</span>", "555-0101"],
    ["<del>555-0101</del>", "555-0101 struck"],
    ["<table><tr><td>206<td>555-0101</table>", "206 555-0101"],
  ])("reads the cell %s", async (cell, expected) => {
    const css = "<style><!-- span.note { vertical-align: super } @media print { .wide { display: none } } --></style>";
    expect(await rowsOf(`${css}<table><tr><td>${cell}</table>`)).toEqual([`1: ${expected}`]);
  });

  test("from Excel keeps the clipped end of a text, and a number's digits", async () => {
    const cells = `<td>555-01<span style='display:none'>01</span><td x:num="4930231251001">4.93E+12<td x:num>030`;
    expect(await rowsOf(`<html xmlns:x="urn:schemas-microsoft-com:office:excel"><table><tr>${cells}</table>`)).toEqual([
      "1: 555-0101|4930231251001|030",
    ]);
  });

  test.each([
    ['<td sdval="5550101" sdnum="1033;"><s>5550101</s>', "5550101 struck"],
    ['<td sdval="5550101">555-0101<sup>1</sup>', "555-0101^1"],
    ['<td data-t="n" data-v="4930231251001">4.93023E+12', "4930231251001"],
    ['<td data-t="n" data-v="46471" data-z="d-mmm">25-Mar', "<date 2027-03-25>"],
  ])("takes the value that is stored in %s", async (cell, expected) => {
    expect(await rowsOf(`<table><tr>${cell}</table>`)).toEqual([`1: ${expected}`]);
  });

  test("is hidden, in part or whole, by what it lies in", async () => {
    const html = `<div style="display:none"><div>x</div><table><td>a</table></div>
      <table><tbody hidden><tr><td>b<tbody><tr><td>c</table>`;
    expect(await sheetsOf(html)).toEqual({ "[Table 1]": ["1: a"], "Table 2": ["1: b hidden", "2: c"] });
  });

  test("is read alike wherever the pieces of a long page end", async () => {
    const rows = await rowsOf(
      `<table>${'<tr><td colspan="2"><font>Z&uuml;rich é<td>555-0101<sup>1</sup>\n'.repeat(20_000)}</table>`,
    );
    expect(rows).toEqual(Array.from({ length: 20_000 }, (_, at) => `${at + 1}: Zürich é||555-0101^1`));
  });

  test("may be cut if the page ends inside a cell", async () => {
    expect(await rowsOf("<table><tr style='display:none'><td>a<tr><td>555-01")).toEqual([
      "1: a hidden",
      "2: 555-01 cut",
    ]);
  });
});

describe("a page", () => {
  test("has a sheet for each table, also inside a frame of tables", async () => {
    const list = (start) => `${start}<tr><td>a<tr><td>b</table>`;
    const html = `<table><tr><td><h2>Germany</h2>${list("<table>")}${list("<table><caption>Italy</caption>")}${list("<table hidden>")}</table>`;
    const sheets = await sheetsOf(html);
    expect(Object.keys(sheets)).toEqual(["Germany", "Italy", "[Table 3]", "Table 4"]);
    expect(sheets.Italy).toEqual(["1: a", "2: b"]);
  });

  test.each([
    ["koi8-r", '<meta http-equiv="Content-Type" content="text/html; charset=KOI8-R">', "Москва"],
    ["windows-1252", "<meta charset=iso-8859-1>", "Cœur"],
    ["utf-8", "<meta charset=iso-8859-1>", "Zürich"],
    ["windows-1252", "<meta charset=utf-8>", "Zürich"],
    ["utf-16le", "\ufeff<meta charset=windows-1251>", "東京"],
  ])("in %s is read under %s", async (encoding, head, text) => {
    expect(await rowsOf(iconv.encode(`${head}<table><td>${text}</table>`, encoding))).toEqual([`1: ${text}`]);
  });

  test("says when its encoding is a guess", async () => {
    expect((await open(iconv.encode("<table><td>Zürich</table>", "latin1"))).guessedEncoding).toBe("windows-1252");
  });

  test.each(["<table><td>".repeat(99), "<table><td>a</table>".repeat(1001)])(
    "past a limit is refused",
    async (html) => {
      await expect(open(html)).rejects.toThrow(LimitError);
    },
  );

  test.each(["<html><h1>Not found</h1>", "City,Notes\nAlder,<table><tr><td>a", "<City>,<Phone>\nAlder,555"])(
    "%j is none",
    (text) => {
      expect(isWorkbook(bytesOf(text))).toBe(false);
    },
  );
});
