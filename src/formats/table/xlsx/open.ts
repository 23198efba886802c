import type { Sheet } from "../table.ts";
import { readParts } from "./parts.ts";
import { readSheet } from "./read-sheet.ts";

export function openXlsx(data: Uint8Array, maxBytes: number): Sheet[] {
  const parts = readParts(data, maxBytes);
  return parts.sheets.map((sheet) => ({
    name: sheet.name,
    isHidden: sheet.isHidden,
    rows: (onMerged) => readSheet(parts, sheet, onMerged),
  }));
}
