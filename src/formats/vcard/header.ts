import { startsWith } from "../bytes.ts";
import { type Decoder, decoderFor, decodeText } from "./charsets.ts";
import { FRAME_TYPES, type Head, PARAMETER, parseHead, rankOf } from "./line.ts";
import { type FormName, MAPPING, type Row } from "./mapping.ts";
import { ANDROID_TYPE, VENDOR_TYPES } from "./vendor-types.ts";
import { KEPT } from "./warnings.ts";

/** What stands before a property's colon, and what follows from it for the reader. */
export interface Header {
  head: Head;
  /** The start of the line as it is kept, with the colon. */
  opening: string;
  type: string;
  /** Values of TYPE and bare parameters, in lower case and in order. PREF=1 counts as `pref`. */
  kinds: string[];
  encoding?: "quoted-printable" | "base64";
  /** Null for a CHARSET that is not known. */
  charset?: Decoder | null;
  /** The LABEL parameter, which is where vCard 4.0 keeps an address's label. */
  label?: string;
  rank: number;
  /** What divides a structured value. */
  separator: string | undefined;
  isAttachment: boolean;
  /** Whether its base64 is data, and not encoded text. */
  isBinary: boolean;
  isVendors: boolean;
  isFrame: boolean;
  /** MS-OXVCARD 2.6.4 prints `AGENT;BEGIN:VCARD`, where the value starts before the colon. */
  endsInBegin: boolean;
  /** A warning for each parameter that holds something no property has room for. */
  unmapped: string[];
  /** The mapping's rows for this type. */
  rows: readonly Row[];
  /** The first of them. */
  row: Row | undefined;
  /** Those of them that `kinds` chooses, remembered by the type's form. */
  chosen?: readonly Row[];
}

const MAX_REMEMBERED = 2000;
const AGENT_WITH_BEGIN = /^((?:[\w-]+\.)*AGENT(?:;.*)?);BEGIN$/i;
const ATTACHMENTS = ["PHOTO", "LOGO", "SOUND", "KEY"];
const SEPARATORS: Partial<Record<FormName, string>> = {
  name: ";",
  organization: ";",
  address: ";",
  list: ",",
  repeated: ",",
};
const ENCODINGS = new Map<string, Header["encoding"]>([
  ["quoted-printable", "quoted-printable"],
  ["base64", "base64"],
  ["b", "base64"],
]);

/** These were types of their own before vCard 4.0. */
const DATA_PARAMETERS = ["geo", "tz", "sort-as"];
const CUSTOM_LABEL = `MS-OXVCARD has no property for a custom label, ${KEPT}`;
const utf8 = new TextDecoder();

const ROWS_BY_TYPE = new Map<string, Row[]>();
for (const row of MAPPING) {
  for (const type of [row.type, ...(row.aliases ?? [])])
    ROWS_BY_TYPE.set(type, [...(ROWS_BY_TYPE.get(type) ?? []), row]);
}

/** A file repeats the same few headers thousands of times, so each is parsed once. */
export class Headers {
  // Looked up by a hash of the bytes, because making a string of every header costs more than the rest of its line.
  readonly #known = new Map<number, { bytes: Uint8Array; header: Header | undefined }>();
  readonly #charset: Decoder | undefined;

  /** `charset` is for the labels in headers that name no CHARSET. */
  constructor(charset?: Decoder) {
    this.#charset = charset;
  }

  parse(bytes: Uint8Array, start: number, end: number): Header | undefined {
    let hash = 0;
    for (let at = start; at < end; at++) hash = (Math.imul(hash, 31) + (bytes[at] as number)) & 0x3fffffff;
    const known = this.#known.get(hash);
    if (known?.bytes.length === end - start && startsWith(bytes, known.bytes, start)) return known.header;
    const own = bytes.slice(start, end);
    const text = utf8.decode(own);
    let header = parseHeader(text);
    if (header && text.includes("\ufffd"))
      header = parseHeader(decodeText(own, header.charset ?? this.#charset, false, () => undefined)) ?? header;
    if (this.#known.size < MAX_REMEMBERED) this.#known.set(hash, { bytes: own, header });
    return header;
  }
}

function parseHeader(folded: string): Header | undefined {
  const whole = folded.replace(/[\r\n]+[ \t]/g, "");
  const text = AGENT_WITH_BEGIN.exec(folded)?.[1] ?? whole;
  const head = parseHead(text);
  if (!head) return undefined;
  const parameters = text.match(PARAMETER)?.slice(1) ?? [];
  const type = head.type.slice(0, 80);
  const rows = ROWS_BY_TYPE.get(type) ?? [];
  const header: Header = {
    head,
    opening: `${head.text}:`,
    type,
    kinds: [],
    encoding: undefined,
    charset: undefined,
    label: undefined,
    rank: rankOf(head),
    separator: rows[0] ? SEPARATORS[rows[0].form] : type === ANDROID_TYPE ? ";" : undefined,
    isAttachment: ATTACHMENTS.includes(type),
    isBinary: false,
    isVendors: VENDOR_TYPES.has(type),
    isFrame: FRAME_TYPES.has(type),
    endsInBegin: text !== whole,
    unmapped: [],
    rows,
    row: rows[0],
    chosen: undefined,
  };
  const unmapped = new Set<string>();
  for (const parameter of parameters) {
    const equals = parameter.indexOf("=");
    const key = equals < 0 ? "" : parameter.slice(0, equals).trim().toLowerCase();
    const value = parameter
      .slice(equals + 1)
      .replaceAll('"', "")
      .trim()
      .toLowerCase();
    if (key === "encoding" || (key === "" && ENCODINGS.has(value))) header.encoding = ENCODINGS.get(value);
    else if (key === "charset") header.charset = decoderFor(value);
    else if (key === "pref" && value === "1") header.kinds.push("pref");
    else if (key === "" || key === "type" || key === "mediatype")
      header.kinds.push(...value.split(",").flatMap((kind) => kind.trim() || []));
    else if (key === "label") header.label = value.replace(/[\\^]n/g, "\n");
    else if (DATA_PARAMETERS.includes(key))
      unmapped.add(`MS-OXVCARD has no property for its ${key.toUpperCase()} parameter, ${KEPT}`);
    // Samsung's phones wrap a label in X-CUSTOM(…), with its encoding.
    else if (key.startsWith("x-custom(")) unmapped.add(CUSTOM_LABEL);
  }
  if (header.rows[0]?.kinds && header.kinds.some((kind) => kind.startsWith("x-"))) unmapped.add(CUSTOM_LABEL);
  if (header.label && type !== "ADR") unmapped.add(CUSTOM_LABEL);
  header.unmapped.push(...unmapped);
  const isText = rows.length > 0 || header.isVendors || header.charset !== undefined;
  header.isBinary = header.encoding === "base64" && (header.isAttachment || !isText);
  return header;
}

export function namesKind(row: Row, kind: string): boolean {
  return row.kinds?.some((own) => own.toLowerCase() === kind) ?? false;
}

/** The rows that the header's kinds name, in the order of the kinds. */
export function rowsNamed({ kinds, rows }: Pick<Header, "kinds" | "rows">): Row[] {
  return [...new Set(kinds.flatMap((kind) => rows.filter((row) => namesKind(row, kind))))];
}
