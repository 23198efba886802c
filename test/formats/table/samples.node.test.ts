// One workbook was written with XlsxWriter, and saved again by LibreOffice 7.4 as .xls and .ods.
import { readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { seeded } from "../../../scripts/bench/generate.ts";
import { FormatError } from "../../../src/formats/problem.ts";
import { fuzzRuns } from "../../support/fuzz.ts";
import { bytesOf, excelXml, open, rowsOf, sheetsOf } from "./support.ts";

const sample = (name) => new Uint8Array(readFileSync(new URL(`samples/${name}`, import.meta.url)));

describe.each(["xlsxwriter.xlsx", "libreoffice.xls", "libreoffice.ods"])("%s", (name) => {
  test("reads as the others do", async () => {
    const sheets = await sheetsOf(sample(name));
    expect(sheets["[Old]"]).toEqual(["1: x"]);
    expect(sheets["Zürich & Co"]).toEqual([
      "1: Country|City|Area code|Phone|Valid until|ISDN|Speed",
      expect.stringMatching(/^2: US\|Alder\|030\|555-0101\^1\|<date 2027-03-25>\|(TRUE|1)\|56000$/),
      "3: US|5th Avenue||555-0102|||56000",
      "4: RU|Москва|495|555-0103^2 hidden",
      "5: US|Gone  now||555-0104 struck",
      "6: DE|A\nB||<formula =+1-425-555-134>",
      expect.stringMatching(/^7: .*\|<formula #N\/A>\|\|<zero 0>$/),
      ...[10, 11, 12].map((line) => `${line}: 7|7|7|5.55E+09`),
      "13: link|Old New||493023125100 struck",
      "column 0 merged 6-7",
    ]);
  });

  test("is refused when cut short", async () => {
    await expect(sheetsOf(sample(name).subarray(0, 4000))).rejects.toThrow("cut short");
  });
});

test("xlwt's formulas, which it stores with an empty result, are not taken for empty cells", async () => {
  expect(await rowsOf(sample("xlwt.xls"))).toEqual(["1: City", '2: <formula ="A"&"B">|3']);
});

test.each([
  [".xls", sample("libreoffice.xls")],
  [
    "OpenDocument",
    bytesOf(strFromU8(unzipSync(sample("libreoffice.ods"))["content.xml"]).replaceAll("document-content", "document")),
  ],
  [
    "Excel's XML",
    bytesOf(
      excelXml('<Row><Cell ss:Index="2" ss:MergeDown="1"><Data ss:Type="Number">1</Data></Cell></Row>'.repeat(9)),
    ),
  ],
  [
    "a page",
    bytesOf(
      "<style>.a{display:none}</style><table><tr><td rowspan=2 class=a>a<sup>1</sup>&amp;<td colspan=3><table><td>b</table>".repeat(
        9,
      ),
    ),
  ],
])("a mutated file gives rows or our own error: %s", async (_, bytes) => {
  const outcomes = new Set();
  for (let seed = 0; seed < fuzzRuns(200); seed++) {
    const draw = seeded(seed);
    const mutated = bytes.slice();
    for (let left = 1 + draw(4); left > 0; left--)
      mutated[4 + draw(bytes.length - 4)] = [0, 255, 57, draw(256)][draw(4)];
    const outcome = await open(mutated)
      .then(({ sheets }) => sheets.flatMap((sheet) => [...sheet.rows()]))
      .catch((error) => error);
    if (!Array.isArray(outcome)) expect(outcome, `seed ${seed}: ${outcome.stack}`).toBeInstanceOf(FormatError);
    outcomes.add(outcome.message ?? JSON.stringify(outcome));
  }
  expect(outcomes.size).toBeGreaterThan(8);
});
