import { startsWith } from "../bytes.ts";
import type { Sheet } from "./table.ts";
import { openXlsx } from "./xlsx/open.ts";

export const WORKBOOK_FORMATS = ["xlsx", "xls", "ods", "xml", "html"] as const;
export type WorkbookFormat = (typeof WORKBOOK_FORMATS)[number];

export interface Workbook {
  format: WorkbookFormat;
  /** In the file's order. */
  sheets: Sheet[];
  /** Set if the file does not say how its text is encoded and is not UTF-8: the encoding that was assumed. */
  guessedEncoding?: string | undefined;
}

export interface WorkbookOptions {
  /** The most that the file may hold once unpacked. */
  maxBytes: number;
  /** The user's choice, which overrides what a page or an old workbook says of itself. */
  encoding?: string | undefined;
  /** For text in an unnamed code page. */
  fallbackEncoding: string;
}

/** Judges by content, since carriers call nearly anything .xls. */
export function isWorkbook(data: Uint8Array): boolean {
  return startsWith(data, [0x50, 0x4b, 3, 4]) || startsWith(data, [0x50, 0x4b, 5, 6]);
}

/** Opens what `isWorkbook` accepts. This and the sheets' rows throw a FormatError or a LimitError. */
export async function openWorkbook(data: Uint8Array, options: WorkbookOptions): Promise<Workbook> {
  return { format: "xlsx", sheets: openXlsx(data, options.maxBytes) };
}
