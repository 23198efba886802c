import { type Cell, cellText, MAX_CELL_LENGTH } from "../../table/table.ts";
import type { Column } from "../roles/choose-columns.ts";
import { FORMULA_ERROR } from "./cell-text.ts";
import { cleanCell, DATABASE_NULL, NOT_APPLICABLE } from "./clean-cell.ts";
import type { RowFindings } from "./row-findings.ts";

function isUnreadable(part: Cell): boolean {
  return typeof part === "object" || part.trim().length > MAX_CELL_LENGTH || FORMULA_ERROR.test(part.trim());
}

/** A column's cell, or its joined cells as one. A number that lacks its last part is missing. */
export function joinCells(cells: readonly Cell[], { field, position, before }: Column, findings: RowFindings): Cell {
  const last = cells[position] ?? "";
  if (!before) return last;
  const parts = [...before.map((at) => cells[at] ?? ""), last];
  const broken = parts.find(isUnreadable);
  if (broken) return broken;
  const isDigits = field === "accessNumber" || field === "areaCode";
  // Once joined, a NULL or an exponent could no longer be told from the rest.
  const texts = parts.map((part) => {
    const text = isDigits ? cleanCell(cellText(part), field, false, findings) : cellText(part).trim();
    return DATABASE_NULL.test(text) || NOT_APPLICABLE.test(text) ? "" : text.replace(/^'?(\d+)(?:\.0+)?$/, "$1");
  });
  if (field !== "accessNumber") return texts.filter(Boolean).join(isDigits ? "" : " ");
  const line = texts.at(-1) ?? "";
  // An Exchange column beside whole numbers only repeats a part of them.
  const isWhole =
    line.length > 4 && texts.slice(0, -1).every((text) => line.replace(/\D/g, "").slice(0, -4).includes(text));
  return line === "" || isWhole ? line : texts.filter(Boolean).join("-");
}
