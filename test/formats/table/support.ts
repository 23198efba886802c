import { expect } from "vitest";
import { isWorkbook, openWorkbook } from "../../../src/formats/table/workbook.ts";

export const bytesOf = (input) => (typeof input === "string" ? new TextEncoder().encode(input) : input);

export const open = (input, options = {}) =>
  openWorkbook(bytesOf(input), { maxBytes: 2 ** 26, fallbackEncoding: "windows-1252", ...options });

/** A row in one line: `2: US|555-0101^1|<date 2027-03-25> hidden`, where `^` comes before a dropped mark. */
function describeRow({ line, cells, look, marks = [], mayBeCut }) {
  const texts = Array.from(cells, (cell = "") => (typeof cell === "string" ? cell : `<${cell.kind} ${cell.text}>`));
  for (const { column, mark } of marks) texts[column] = `${texts[column] ?? ""}^${mark}`;
  return [`${line}:`, texts.join("|"), look, mayBeCut && "cut"].filter(Boolean).join(" ");
}

/** Each sheet's rows and then its merged cells, by its name. A hidden sheet's name is in brackets. */
export async function sheetsOf(input, options = {}) {
  expect(isWorkbook(bytesOf(input))).toBe(true);
  const described = (await open(input, options)).sheets.map((sheet) => {
    const merged = [];
    const rows = [...sheet.rows(({ column, first, last }) => merged.push(`column ${column} merged ${first}-${last}`))];
    return [sheet.isHidden ? `[${sheet.name}]` : sheet.name, [...rows.map(describeRow), ...merged]];
  });
  return Object.fromEntries(described);
}

export const rowsOf = async (input, options = {}) => Object.values(await sheetsOf(input, options))[0];

export const flatOds = (rows) =>
  `<?xml version="1.0"?><office:document xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0">
<office:body><table:table table:name="S">${rows}</table:table></office:body></office:document>`;

export const excelXml = (table, styles = "", after = "") =>
  `<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">
<Styles>${styles}</Styles><Worksheet ss:Name="A &amp; B"><Table>${table}</Table>${after}</Worksheet></Workbook>`;
