import { startsWith } from "../bytes.ts";
import { passwordProtected } from "./limits.ts";
import { markupOf, openMarkup } from "./markup-file.ts";
import { readExcelXml } from "./read-excel-xml.ts";
import { readOds } from "./read-ods.ts";
import { readXmlRecords } from "./read-xml-records.ts";
import type { Sheet } from "./table.ts";
import { decodePieces } from "./text-file.ts";
import { COMPOUND_SIGNATURE } from "./xls/compound-file.ts";
import { openXlsx } from "./xlsx/open.ts";
import { parseXml } from "./xml.ts";
import type { ZipMember } from "./zip.ts";
import { checkUnzippedSize, memberText, openZip, readMember } from "./zip.ts";
import { sampleOf, soleMember } from "./zipped-markup.ts";

export const WORKBOOK_FORMATS = ["xlsx", "xls", "ods", "xml", "html"] as const;
export type WorkbookFormat = (typeof WORKBOOK_FORMATS)[number];

/** OpenDocument, XML and HTML spend up to four times the bytes on a cell that .xlsx does, and may unzip to that much more. */
const WORDINESS = 4;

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

export function isZip(data: Uint8Array): boolean {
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

/** Whether a zip file is itself a workbook, or holds just one in markup, which is then read as it unzips. */
export function isZippedWorkbook(members: Map<string, ZipMember>): boolean {
  const isPart = (name: string): boolean =>
    /^(?:_rels\/|xl\/|\[content_types\]|content\.xml$|encrypted-package$|mimetype$)/.test(name);
  const sole = soleMember(members);
  return (
    members.size === 0 || members.keys().some(isPart) || (sole !== undefined && markupOf(sampleOf(sole)) !== undefined)
  );
}

/** `sample` is the whole file, or enough of it to tell its encoding. */
async function readMarkup(
  sample: Uint8Array,
  pieces: () => Iterable<Uint8Array>,
  options: WorkbookOptions,
): Promise<Workbook> {
  const markup = markupOf(sample);
  const { encoding, basis } = openMarkup(sample, options.fallbackEncoding, options.encoding);
  const guessedEncoding = basis === "fallback" ? encoding : undefined;
  const decode = (): Iterable<string> => decodePieces(pieces(), encoding);
  if (markup === "records") return { format: "xml", sheets: readXmlRecords(decode), guessedEncoding };
  const text = decode();
  if (markup === "flat-ods") return { format: "ods", sheets: readOds([text]), guessedEncoding };
  if (markup === "excel-xml") return { format: "xml", sheets: readExcelXml(text), guessedEncoding };
  return { format: "html", sheets: (await import("./html/read-page.ts")).readPage(text), guessedEncoding };
}

async function openZipped(data: Uint8Array, options: WorkbookOptions): Promise<Workbook> {
  const members = openZip(data);
  const isOds = members.has("content.xml") || members.has("encrypted-package");
  const sole = isOds ? undefined : soleMember(members);
  checkUnzippedSize(members, (isOds || sole ? WORDINESS : 1) * options.maxBytes);
  const sample = sole && sampleOf(sole);
  if (sole && sample && markupOf(sample)) return readMarkup(sample, () => readMember(sole), options);
  if (!isOds) return { format: "xlsx", sheets: openXlsx(members) };
  parseXml(memberText(members.get("meta-inf/manifest.xml")), {
    open(name): void {
      if (name === "encryption-data") throw passwordProtected();
    },
  });
  const parts = ["meta.xml", "styles.xml", "content.xml"].map((name) => memberText(members.get(name)));
  return { format: "ods", sheets: readOds(parts) };
}

/** Opens what `isWorkbook` accepts. This and the sheets' rows throw a FormatError or a LimitError. */
export async function openWorkbook(data: Uint8Array, options: WorkbookOptions): Promise<Workbook> {
  if (isZip(data)) return openZipped(data, options);
  if (!isXls(data)) return readMarkup(data, () => [data], options);
  // SheetJS and the HTML tokenizer build large tables as they load, which a Worker's start should not pay for.
  const { openXls } = await import("./xls/open.ts");
  return { format: "xls", ...openXls(data, options.encoding, options.fallbackEncoding) };
}
