import { isBlank, type MergedRows, type Row } from "../../table/table.ts";
import { findField } from "../roles/column-titles.ts";
import type { Table } from "./header.ts";

/** Where each table starts, if the header holds several that each have a number and something else. */
export function startsOfTables(titles: readonly string[]): number[] {
  const tables: { start: number; fields: Set<string> }[] = [{ start: 0, fields: new Set() }];
  for (const [at, title] of titles.entries()) {
    const field = findField(title)?.field;
    if (!field) continue;
    if (tables.at(-1)?.fields.has(field)) tables.push({ start: at, fields: new Set() });
    tables.at(-1)?.fields.add(field);
  }
  const areWhole = tables.every(({ fields }) => fields.has("accessNumber") && fields.size > 1);
  return areWhole ? tables.map(({ start }) => start) : [0];
}

function partOf(table: Table, start: number, end: number): Table {
  const isInside = (column: number): boolean => column >= start && column < end;
  const cut = (row: Row): Row => ({
    line: row.line,
    cells: row.cells.slice(start, end),
    look: row.look,
    comments: row.comments,
    marks: row.marks
      ?.filter(({ column }) => isInside(column))
      .map(({ column, mark }) => ({ column: column - start, mark })),
    paints: row.paints?.map(([column, paint]) => [column - start, paint]),
  });
  const hasContent = ({ cells }: Row): boolean => !cells.every(isBlank);
  function* rows(onMerged?: (cells: MergedRows) => void): Generator<Row> {
    const merged = (cells: MergedRows): void =>
      void (isInside(cells.column) && onMerged?.({ ...cells, column: cells.column - start }));
    for (const row of table.rows(merged)) yield cut(row);
  }
  const { header } = table;
  const titles = header.titles.slice(start, end);
  return {
    ...table,
    delimiter: undefined,
    rows,
    header: { ...header, titles, rows: header.rows.map(cut), samples: header.samples.map(cut).filter(hasContent) },
  };
}

export function splitSideBySide(table: Table): Table[] {
  const starts = startsOfTables(table.header.titles);
  return starts.length > 1 ? starts.map((start, at) => partOf(table, start, starts[at + 1] ?? Infinity)) : [table];
}
