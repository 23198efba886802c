import { isAscii, isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { isUtf8ByChance, unicodeFormOf } from "./detect-encoding.ts";
import { openText, readChunks, type TextFile } from "./text-file.ts";

export type Markup = "flat-ods" | "excel-xml" | "html" | "records";

/** A page may open with a few words of title, but a delimited list never opens with a tag. */
const STARTS_WITH_TAG = /^\s*(?:<|[^<,;|\t"{[]{0,200}<(?:html|table|br|p|h\d|center|font|b|meta|style)[\s/>])/i;
/** With the error that an object store answers. */
const PAGE_ROOT = /^(?:html|head|body|title|meta|script|style|link|h\d|div|p|pre|br|b|font|center|error)$/i;
const DECLARED = /<\?xml[^<>]{0,100}encoding\s*=\s*["']([\w-]+)|<meta\s[^<>]{0,200}charset\s*=\s*["']?([\w-]+)/i;
/** Pages with these labels are read as browsers read them, in the code page that has more characters. */
const WIDER_ENCODINGS: [label: RegExp, encoding: string][] = [
  [/^(?:iso-?8859-1|latin-?1|(?:us-)?ascii)$/, "windows-1252"],
  [/^iso-?8859-9$/, "windows-1254"],
  [/^x-sjis$/, "shift_jis"],
];

/** Good enough to find tags, whatever the code page. */
function roughChunks(data: Uint8Array): Generator<string> {
  return readChunks({ data, encoding: unicodeFormOf(data) ?? "latin1", basis: "stated" });
}

function startOf(data: Uint8Array): string {
  return roughChunks(data).find((chunk) => /\S/.test(chunk)) ?? "";
}

export function markupOf(data: Uint8Array): Markup | undefined {
  const start = startOf(data).trimStart();
  if (!STARTS_WITH_TAG.test(start)) return undefined;
  const root = /<(?:\w+:)?([a-z][\w-]*)/i.exec(start)?.[1];
  if (root === "Workbook") return "excel-xml";
  if (root === "document" && start.includes("opendocument")) return "flat-ods";
  let tail = "";
  for (const chunk of roughChunks(data)) {
    if (/<table[\s>]/i.test(tail + chunk)) return "html";
    tail = chunk.slice(-6);
  }
  const isXml = start.startsWith("<") && /<\/|\/>|^<\?xml/.test(start);
  return isXml && root && !PAGE_ROOT.test(root) ? "records" : undefined;
}

/** The encoding that a page or a server names, unless it is unknown or is Unicode, which the bytes show by themselves. */
export function labelledEncoding(written: string): string | undefined {
  const label = written.toLowerCase();
  const encoding = WIDER_ENCODINGS.find(([pattern]) => pattern.test(label))?.[1] ?? label;
  return /^(?:utf|ucs|unicode|base64|hex|binary|_)/.test(encoding) || !iconv.encodingExists(encoding)
    ? undefined
    : encoding;
}

/** A label is often left over from before the file was saved again, so it counts only where the bytes agree. */
function believedLabel(data: Uint8Array): string | undefined {
  const [, inXml, inHtml] = DECLARED.exec(startOf(data)) ?? [];
  const encoding = labelledEncoding(inXml ?? inHtml ?? "");
  if (!encoding) return undefined;
  const isUnicode = unicodeFormOf(data) || (!isAscii(data) && isUtf8(data) && !isUtf8ByChance(data, encoding));
  return isUnicode ? undefined : encoding;
}

export function openMarkup(data: Uint8Array, fallback: string, chosen: string | undefined): TextFile {
  return openText(data, fallback, chosen ?? believedLabel(data));
}
