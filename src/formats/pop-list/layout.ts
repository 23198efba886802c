import { FormatError } from "../problem.ts";
import { checkEncodingName } from "../table/detect-encoding.ts";
import { cellText, MAX_CELL_LENGTH } from "../table/table.ts";
import { ListBuilder } from "./list-builder.ts";
import { openFiles } from "./open/open-files.ts";
import { parseReading } from "./options.ts";
import { chooseColumns, withColumnsOf } from "./roles/choose-columns.ts";
import { letterOf } from "./roles/column-choices.ts";
import { type Header, widthOf } from "./tables/header.ts";
import { firstKeys } from "./tables/read-json.ts";
import { chooseSheets } from "./tables/sheets.ts";
import type { InputFile, ReadOptions } from "./types.ts";

const ROWS_SHOWN = 5;
const COLUMNS_SHOWN = 100;

export interface ListLayout {
  /** A workbook's sheets, and the first of those that are read. */
  sheets: string[];
  sheet?: string | undefined;
  /** Of the first table that is read. */
  titles?: string[];
  columns: { letter: string; title: string; field: string | null }[];
  rows: { line: number; cells: string[] }[];
}

function layoutOf(header: Header, options: ReadOptions): Pick<ListLayout, "titles" | "columns" | "rows"> {
  const unheard = { error: () => {}, warning: () => {} };
  // A choice that names no column of this file is the import's to refuse, and the pickers are the way to mend it.
  const chosen = chooseColumns(header, withColumnsOf(header, parseReading(options)), unheard);
  const positions = Array.from({ length: Math.min(widthOf(header), COLUMNS_SHOWN) }, (_, at) => at);
  const shown = (text = ""): string => text.slice(0, MAX_CELL_LENGTH);
  return {
    titles: header.titles,
    columns: positions.map((at) => ({
      letter: letterOf(at),
      title: shown(header.titles[at]),
      field: chosen.find(({ position, before }) => position === at || before?.includes(at))?.field ?? null,
    })),
    rows: header.samples
      .slice(0, ROWS_SHOWN)
      .map(({ line, cells }) => ({ line, cells: positions.map((at) => shown(cellText(cells[at]))) })),
  };
}

/**
 * A table's first rows and how its columns would be read. Of a file that is no table or cannot be read, it gives as
 * much as there is, and leaves it to the import to say what is wrong.
 */
export async function describeLayout(files: InputFile[], given: ReadOptions): Promise<ListLayout> {
  const options = { ...given, encoding: given.encoding || undefined };
  const layout: ListLayout = { sheets: [], columns: [], rows: [] };
  try {
    if (options.encoding) checkEncodingName(options.encoding);
    for (const input of await openFiles(files, new ListBuilder(options))) {
      if (input.format === "table") return { ...layout, ...layoutOf(input.header, options) };
      if (input.format === "json") return { ...layout, titles: firstKeys(input.text) };
      if (input.format !== "workbook") continue;
      const { workbook } = input;
      layout.sheets = workbook.sheets.map(({ name }) => name);
      layout.sheet = options.sheet;
      const [first] = chooseSheets(workbook, options).read;
      if (first) return { ...layout, sheet: first.sheet.name, ...layoutOf(first.header, options) };
    }
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
  }
  return layout;
}
