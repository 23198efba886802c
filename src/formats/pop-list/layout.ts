import { FormatError } from "../problem.ts";
import { checkEncodingName } from "../table/detect-encoding.ts";
import { cellText, MAX_CELL_LENGTH } from "../table/table.ts";
import { identify, isPacked } from "./open/identify.ts";
import { chooseColumns } from "./roles/choose-columns.ts";
import { findPositions, letterOf, parseChoices } from "./roles/column-choices.ts";
import { type Header, widthOf } from "./tables/header.ts";
import { chooseSheets, openSheets } from "./tables/sheets.ts";
import type { InputFile, ReadOptions } from "./types.ts";

const ROWS_SHOWN = 5;
const COLUMNS_SHOWN = 100;

export interface ListLayout {
  /** A workbook's sheets, and the first of those that are read. */
  sheets: string[];
  sheet?: string | undefined;
  columns: { letter: string; title: string; field: string | null }[];
  rows: { line: number; cells: string[] }[];
}

function layoutOf(header: Header, options: ReadOptions): Pick<ListLayout, "columns" | "rows"> {
  const unheard = { error: () => {}, warning: () => {} };
  // A choice that names no column of this file is the import's to refuse, and the pickers are the way to mend it.
  const choices = parseChoices(options.column).filter(
    (choice) => !choice.header || findPositions(choice.header, header.titles, widthOf(header)),
  );
  const chosen = chooseColumns(header, choices, unheard);
  const positions = Array.from({ length: Math.min(widthOf(header), COLUMNS_SHOWN) }, (_, at) => at);
  const shown = (text = ""): string => text.slice(0, MAX_CELL_LENGTH);
  return {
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
    for (const { data } of files) {
      const input = isPacked(data) ? undefined : identify(data, options);
      if (input?.format === "table") return { ...layout, ...layoutOf(input.header, options) };
      if (input?.format !== "workbook") continue;
      const workbook = await openSheets(data, options);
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
