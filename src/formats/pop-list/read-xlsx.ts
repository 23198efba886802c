import { quote } from "../problem.ts";
import { cellText, type MergedRows } from "../table/table.ts";
import { refusal } from "../table/text-file.ts";
import { openXlsx } from "../table/xlsx/open.ts";
import { findField, findHeader } from "./header.ts";
import type { ListBuilder } from "./list-builder.ts";
import { readTable } from "./read-table.ts";
import { MAX_UNPACKED_BYTES } from "./types.ts";

/** Reads the sheet that is most like a list of POPs: a visible one first, then by the fields that its header names. */
export function readXlsx(data: Uint8Array, list: ListBuilder): void {
  const sheets = openXlsx(data, MAX_UNPACKED_BYTES).map((sheet) => {
    const header = findHeader(sheet.rows());
    const merit = header ? header.score + (header.hasNumber ? 1000 : 0) + (sheet.isHidden ? 0 : 100) : 0;
    return { sheet, header, merit };
  });
  const [best, ...others] = sheets.sort((a, b) => b.merit - a.merit);
  if (!best?.header) throw refusal("No sheet has a header row. A table needs columns named Country and Access number.");
  const { sheet: chosen, header } = best;
  for (const { sheet } of others) {
    if (sheet.rows().next().done) continue;
    list.warning({ message: `The sheet ${quote(sheet.name)} is not read, only ${quote(chosen.name)}.` });
  }

  const refuseMerged = ({ column, first, last }: MergedRows): void => {
    const field = findField(cellText(header.row.cells[column]))?.field;
    if (!field || first <= header.row.line) return;
    const message = `The cell is merged down to row ${last}, which leaves those rows empty. Unmerge it, and fill each row.`;
    list.error({ line: first, field, message });
  };
  readTable(chosen.rows(refuseMerged), header, undefined, list);
}
