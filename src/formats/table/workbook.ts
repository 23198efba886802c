import { startsWith } from "../bytes.ts";
import { passwordProtected } from "./limits.ts";
import { markupOf, openMarkup } from "./markup-file.ts";
import { readExcelXml } from "./read-excel-xml.ts";
import { readOds } from "./read-ods.ts";
import type { Sheet } from "./table.ts";
import { readChunks } from "./text-file.ts";
import { COMPOUND_SIGNATURE } from "./xls/compound-file.ts";
import { openXlsx } from "./xlsx/open.ts";
import { parseXml } from "./xml.ts";
import { memberText, openZip } from "./zip.ts";

export const WORKBOOK_FORMATS = ["xlsx", "xls", "ods", "xml", "html"] as const;
export type WorkbookFormat = (typeof WORKBOOK_FORMATS)[number];

/** OpenDocument spends about four times the bytes on a cell that .xlsx does, so it may unzip to that much more. */
const ODS_WORDINESS = 4;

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

function isZip(data: Uint8Array): boolean {
  return startsWith(data, [0x50, 0x4b, 3, 4]) || startsWith(data, [0x50, 0x4b, 5, 6]);
}

/** Before Excel 5, and from small export scripts since, the records come bare: the first is a BOF of a few bytes. */
function isXls(data: Uint8Array): boolean {
  const [type, version = 1, length = 0, zero] = data;
  const isBare = type === 9 && [0, 2, 4, 8].includes(version) && [4, 6, 8, 16].includes(length) && zero === 0;
  return isBare || startsWith(data, COMPOUND_SIGNATURE);
}

/** Judges by content, since carriers call nearly anything .xls. */
export function isWorkbook(data: Uint8Array): boolean {
  return isZip(data) || isXls(data) || markupOf(data) !== undefined;
}

function openZipped(data: Uint8Array, maxBytes: number): Workbook {
  const members = openZip(data, Number.POSITIVE_INFINITY);
  if (!members.has("content.xml") && !members.has("encrypted-package"))
    return { format: "xlsx", sheets: openXlsx(data, maxBytes) };
  const parts = openZip(data, ODS_WORDINESS * maxBytes);
  parseXml(memberText(parts.get("meta-inf/manifest.xml")), {
    open(name): void {
      if (name === "encryption-data") throw passwordProtected();
    },
  });
  return { format: "ods", sheets: readOds(["styles.xml", "content.xml"].map((name) => memberText(parts.get(name)))) };
}

/** Opens what `isWorkbook` accepts. This and the sheets' rows throw a FormatError or a LimitError. */
export async function openWorkbook(data: Uint8Array, options: WorkbookOptions): Promise<Workbook> {
  const { maxBytes, encoding, fallbackEncoding } = options;
  if (isZip(data)) return openZipped(data, maxBytes);
  // SheetJS and the HTML tokenizer build large tables as they load, which a Worker's start should not pay for.
  if (isXls(data))
    return { format: "xls", ...(await import("./xls/open.ts")).openXls(data, encoding, fallbackEncoding) };
  const markup = markupOf(data);
  const text = openMarkup(data, fallbackEncoding, encoding);
  const guessedEncoding = text.basis === "fallback" ? text.encoding : undefined;
  if (markup === "flat-ods") return { format: "ods", sheets: readOds([readChunks(text)]), guessedEncoding };
  if (markup === "excel-xml") return { format: "xml", sheets: readExcelXml(readChunks(text)), guessedEncoding };
  return { format: "html", sheets: (await import("./html/read-page.ts")).readPage(readChunks(text)), guessedEncoding };
}
