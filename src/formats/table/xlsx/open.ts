import type { Sheet } from "../table.ts";
import type { ZipMember } from "../zip.ts";
import { readParts } from "./parts.ts";
import { hasResults, readSheet } from "./read-sheet.ts";

export function openXlsx(members: Map<string, ZipMember>): Sheet[] {
  const parts = readParts(members);
  return parts.sheets.map(({ name, isHidden, part }) => {
    let isCalculated = parts.asksToCalculate ? undefined : true;
    const isUncalculated = (): boolean => {
      isCalculated ??= hasResults(part);
      return !isCalculated;
    };
    return { name, isHidden, rows: (onMerged) => readSheet(parts, part, isUncalculated, onMerged) };
  });
}
