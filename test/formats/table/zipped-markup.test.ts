import { zipSync } from "fflate";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { LimitError } from "../../../src/formats/problem.ts";
import { bytesOf, excelXml, open, rowsOf } from "./support.ts";

const page = bytesOf("<table><tr><td>a</table>");

test("a zipped page or XML workbook is read, whatever macOS puts beside it", async () => {
  const xml = bytesOf(excelXml('<Row><Cell><Data ss:Type="String">a</Data></Cell></Row>'));
  expect(await rowsOf(zipSync({ "pops/": new Uint8Array(), "pops/List.XLS": xml }))).toEqual(["1: a"]);
  expect(await rowsOf(zipSync({ "a.htm": page, "__MACOSX/._a.htm": page }))).toEqual(["1: a"]);
});

test.each(["utf-8", "windows-1252", "utf-16le"])("%s is told from a letter far into the file", async (encoding) => {
  const filler = `<!--${"-x".repeat(600_000)}-->`;
  const html = iconv.encode(`<table><tr><td>a${filler}<tr><td>Zürich${filler}<tr><td>Köln</table>`, encoding);
  expect(await rowsOf(zipSync({ "a.html": html }, { level: 0 }))).toEqual(["1: a", "2: Zürich", "3: Köln"]);
});

test("an archive of several files, or one past the limit, is refused", async () => {
  await expect(open(zipSync({ "a.htm": page, "b.htm": page }))).rejects.toThrow("unzip an archive");
  await expect(open(zipSync({ "a.htm": page }), { maxBytes: 5 })).rejects.toThrow(LimitError);
});
