/**
 * Text, or what a workbook holds in its place: a `date` (as YYYY-MM-DD), a `formula` that failed, is an accident or was
 * never calculated, or a `zero` that a formula gave. That is a value in a speed or a switch, and a lost text elsewhere.
 */
export type Cell = string | { kind: "date" | "formula" | "zero"; text: string };

/** Far more than any field takes. A reader may keep just enough of a longer cell to show that it is longer. */
export const MAX_CELL_LENGTH = 250;

export interface Row {
  /** The line of a text file on which the row starts, or the row's number in its sheet. */
  line: number;
  cells: Cell[];
  /** Set on a text file's last row if no line end follows it. */
  mayBeCut?: boolean;
  /** Of a page, whose rows may lack a cell as those of text may: how many it has, with the empty ones at its end. */
  width?: number;
  /** Set on a sheet's row that its owner may think of as gone. */
  look?: "hidden" | "struck";
  /** The raised footnote marks that were dropped from the cells' text. */
  marks?: { column: number; mark: string }[];
  /** Each column at which the cells' paint changes, with the paint from there on, as `paintOf` gives it. */
  paints?: [column: number, paint: string][];
  /** The comments on its cells. */
  comments?: string[];
}

/** Cells that are merged down a column. Only the first holds the value. */
export interface MergedRows {
  column: number;
  first: number;
  last: number;
}

/** A workbook's sheet, or a web page's table. */
export interface Sheet {
  name: string;
  isHidden: boolean;
  /** Set on a text file that stands for a sheet, as one of several in an archive does. */
  delimiter?: string;
  /** What the file says around the table, such as a page's paragraphs. */
  remarks?: string[];
  /** Yields the rows that have any content. Each call starts anew. Merged cells may be reported after their rows. */
  rows(onMerged?: (cells: MergedRows) => void): Generator<Row>;
}

export interface TableSource {
  header: string[];
  pages: AsyncIterable<string[][]>;
}

export function cellText(cell: Cell | undefined): string {
  return typeof cell === "object" ? cell.text : (cell ?? "");
}

export function isBlank(cell: Cell | undefined): boolean {
  return cellText(cell).trim() === "";
}

/** What a row says, as one text. A bar parts cells, so that two numbers side by side do not read as one. */
export function textOfRow({ cells }: Pick<Row, "cells">): string {
  return cells
    .flatMap((cell) => cellText(cell).trim() || [])
    .join(" | ")
    .slice(0, 4 * MAX_CELL_LENGTH);
}
