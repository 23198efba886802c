import { utils, write } from "@e965/xlsx";
import { strToU8, zipSync } from "fflate";
import { MAX_POPS } from "../../src/formats/phonebook/pop.ts";
import { generatePops } from "./generate.ts";
import { HEAP_CAP_MB, withProbedWorker } from "./memory-probe.ts";
import { header, row, whole } from "./report.ts";

type Table = (string | number)[][];

const XLS_ROWS = 65_536;
const escaped = (cell: string | number): string => String(cell).replaceAll("&", "&amp;");

function withSheetJs(table: Table, bookType: "biff8" | "xlsx"): Uint8Array {
  const book = utils.book_new(utils.aoa_to_sheet(table, { dense: true }), "POPs");
  // Sharing the texts of an .xls takes SheetJS minutes.
  return write(book, { bookType, bookSST: bookType === "xlsx", compression: true, type: "buffer" });
}

/** Cells as wordy as LibreOffice writes them. */
function asOds(table: Table): Uint8Array {
  const cellXml = (cell: string | number): string => {
    const type = typeof cell === "number" ? "float" : "string";
    const value = type === "float" ? ` office:value="${cell}"` : "";
    return `<table:table-cell office:value-type="${type}"${value} calcext:value-type="${type}"><text:p>${escaped(cell)}</text:p></table:table-cell>`;
  };
  const rows = table.map(
    (cells) => `<table:table-row table:style-name="ro1">${cells.map(cellXml).join("")}</table:table-row>`,
  );
  const xml = `<office:document-content><table:table table:name="POPs">${rows.join("")}</table:table></office:document-content>`;
  return zipSync({ "content.xml": strToU8(xml) }, { level: 1 });
}

/** Indented and styled, as Excel writes it. That passes the upload limit, so it is zipped, as the command would. */
function asExcelXml(table: Table): Uint8Array {
  const cellXml = (cell: string | number): string =>
    `    <Cell ss:StyleID="s21"><Data ss:Type="${typeof cell === "number" ? "Number" : "String"}">${escaped(cell)}</Data></Cell>\r\n`;
  const rows = table.map((cells) => `<Row>${cells.map(cellXml).join("")}</Row>\n`);
  const xml = `<Workbook><Worksheet ss:Name="POPs"><Table>${rows.join("")}</Table></Worksheet></Workbook>`;
  return zipSync({ "pops.xml": strToU8(xml) }, { level: 1 });
}

/** As old pages are written, without end tags. */
function asPage(table: Table): Uint8Array {
  const rows = table.map((cells) => `<tr>${cells.map((cell) => `<td><font>${escaped(cell)}`).join("")}\n`);
  return strToU8(`<html><table>${rows.join("")}</table>`);
}

const FORMATS: [name: string, maxRows: number, write: (table: Table) => Uint8Array][] = [
  [".xlsx", MAX_POPS, (table): Uint8Array => withSheetJs(table, "xlsx")],
  [".xls", XLS_ROWS - 1, (table): Uint8Array => withSheetJs(table, "biff8")],
  [".ods", MAX_POPS, asOds],
  ["Excel 2003 XML, zipped", MAX_POPS, asExcelXml],
  ["HTML", MAX_POPS, asPage],
];

/** Reads the longest list of seven columns that each format allows, in a dry run. Storing it is the same for all. */
export async function benchSpreadsheets(): Promise<void> {
  const titles = ["Country", "Region", "Name", "Area code", "Access number", "Min speed", "Max speed"];
  const pops = generatePops(MAX_POPS).map((pop) => [
    pop.country,
    pop.region,
    pop.name,
    pop.areaCode,
    pop.accessNumber,
    pop.minSpeed,
    pop.maxSpeed,
  ]);
  header(["Format", "Rows", "MiB", `Live MB (heap capped at ${HEAP_CAP_MB})`]);
  for (const [name, rows, writeTable] of FORMATS) {
    const file = writeTable([titles, ...pops.slice(0, rows)]);
    await withProbedWorker(async (peakBytes) => {
      await peakBytes("PUT", "/phonebooks/acme", "{}");
      const peak = await peakBytes("POST", "/phonebooks/acme/import?dryRun=true", new Uint8Array(file));
      row(name, whole(rows), (file.length / 2 ** 20).toFixed(1), whole(peak / 1e6));
    });
  }
}
