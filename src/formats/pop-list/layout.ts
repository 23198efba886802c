import { checkEncodingName } from "../table/detect-encoding.ts";
import { cellText, MAX_CELL_LENGTH } from "../table/table.ts";
import { chooseColumns } from "./choose-columns.ts";
import { letterOf, parseChoices } from "./column-choices.ts";
import { type Header, widthOf } from "./header.ts";
import { identify, isPacked } from "./identify.ts";
import { chooseSheets, openSheets } from "./read-workbook.ts";
import type { InputFile, ReadOptions } from "./types.ts";

const ROWS_SHOWN = 5;
const COLUMNS_SHOWN = 100;

export interface ListLayout {
  /** A workbook's sheets, and the first of those that are read. */
  sheets: string[];
  sheet?: string;
  columns: { letter: string; title: string; field: string | null }[];
  rows: { line: number; cells: string[] }[];
}

function layoutOf(header: Header, options: ReadOptions): Pick<ListLayout, "columns" | "rows"> {
  const unheard = { error: () => {}, warning: () => {} };
  const chosen = chooseColumns(header, parseChoices(options.column), unheard);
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

/** A table's first rows and how its columns would be read, whatever is wrong with its values. Other files have neither. */
export async function describeLayout(files: InputFile[], options: ReadOptions): Promise<ListLayout> {
  if (options.encoding) checkEncodingName(options.encoding);
  for (const { data } of files) {
    const input = isPacked(data) ? undefined : identify(data, { ...options, encoding: options.encoding || undefined });
    if (input?.format === "table") return { sheets: [], ...layoutOf(input.header, options) };
    if (input?.format !== "workbook") continue;
    const workbook = await openSheets(data, options);
    const [first] = chooseSheets(workbook, options).read;
    const sheets = workbook.sheets.map(({ name }) => name);
    if (first) return { sheets, sheet: first.sheet.name, ...layoutOf(first.header, options) };
  }
  return { sheets: [], columns: [], rows: [] };
}
