import type { Sheet } from "../table.ts";
import { openZip } from "../zip.ts";
import { readParts } from "./parts.ts";
import { hasResults, readSheet } from "./read-sheet.ts";

export function openXlsx(data: Uint8Array, maxBytes: number): Sheet[] {
  const parts = readParts(openZip(data, maxBytes));
  return parts.sheets.map(({ name, isHidden, part }) => {
    let isCalculated = parts.asksToCalculate ? undefined : true;
    const isUncalculated = (): boolean => {
      isCalculated ??= hasResults(part);
      return !isCalculated;
    };
    return { name, isHidden, rows: (onMerged) => readSheet(parts, part, isUncalculated, onMerged) };
  });
}
