import type { MergedRows, Row, Sheet } from "../table.ts";
import type { ZipMember } from "../zip.ts";
import { readComments, readParts, readTextBoxes } from "./parts.ts";
import { hasResults, readSheet } from "./read-sheet.ts";

export function openXlsx(members: Map<string, ZipMember>): Sheet[] {
  const parts = readParts(members);
  return parts.sheets.map(({ name, isHidden, part, comments, drawing }) => {
    let isCalculated = parts.asksToCalculate ? undefined : true;
    const isUncalculated = (): boolean => {
      isCalculated ??= hasResults(part);
      return !isCalculated;
    };
    function* rows(onMerged?: (cells: MergedRows) => void): Generator<Row> {
      const byLine = readComments(comments);
      for (const row of readSheet(parts, part, isUncalculated, onMerged)) {
        if (byLine.has(row.line)) row.comments = byLine.get(row.line)?.comments;
        yield row;
      }
    }
    return { name, isHidden, rows, remarks: readTextBoxes(drawing) };
  });
}
