import { Buffer, isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import type { ProblemCode } from "../problem-codes.ts";

export interface Decoder {
  /** The Encoding Standard's name for it. */
  readonly encoding: string;
  decode(bytes: Uint8Array): string;
}

const strictUtf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const lenientUtf8 = new TextDecoder("utf-8", { ignoreBOM: true });
const western = new TextDecoder("windows-1252");

// Some releases of Node decode Windows-1252 as Latin-1, which has controls where these are.
const WINDOWS_1252_FROM_0X80 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const WINDOWS_LABELS: Readonly<Record<string, string>> = {
  932: "shift_jis",
  936: "gbk",
  949: "euc-kr",
  950: "big5",
  uhc: "euc-kr",
};
const CODE_PAGE_PREFIX = /^(?:x-)?(?:cp|ms|windows)[-_]?(?=\d+$)/;
const TRANSCODE_STEP = 1 << 16;
/** Text in these is ASCII to an editor, so saving the file again leaves it encoded. */
const SEVEN_BIT = ["iso-2022-jp", "utf-7"];
const DOUBLE_BYTE = ["euc-kr", "euc-jp", "shift_jis", "gbk", "gb18030", "big5"];

/** Node's own EUC-KR decoder lacks the 8,822 syllables that code page 949 adds. */
const korean: Decoder = { encoding: "euc-kr", decode: (bytes) => iconv.decode(Buffer.from(bytes), "cp949") };
const utf7: Decoder = {
  encoding: "utf-7",
  decode(bytes): string {
    // UTF-7 wants `+-` for a plus sign, but phones write their numbers as they are.
    const text = Buffer.from(bytes).toString("latin1");
    return /^(?:tel:)?\+\d[\d ()./*#,;pw-]*$/.test(text) ? text : iconv.decode(Buffer.from(bytes), "utf7");
  },
};

/** The decoder that a CHARSET parameter names, or null if there is none. */
export function decoderFor(charset: string): Decoder | null {
  if (/^(?:unicode-1-1-)?utf-?7$/.test(charset)) return utf7;
  const page = charset.replace(CODE_PAGE_PREFIX, "");
  try {
    const decoder = new TextDecoder(Object.hasOwn(WINDOWS_LABELS, page) ? WINDOWS_LABELS[page] : charset);
    return decoder.encoding === korean.encoding ? korean : decoder;
  } catch {
    return null;
  }
}

/**
 * Whether a card that names a character set has since been saved as UTF-8. A whole card is next to never valid UTF-8
 * by chance, except that one or two East Asian characters can pass for two-byte letters. Saved as UTF-8, they take three.
 */
export function isSavedAgain(card: Uint8Array, declared: Decoder): boolean {
  if (!isUtf8(card)) return false;
  if (!DOUBLE_BYTE.includes(declared.encoding)) return true;
  return card.some((byte) => byte >= 0xe0) || declared.decode(card).includes("\ufffd");
}

/** `declared` is the property's CHARSET. In a file known to be Unicode, that is left over from before it was saved. */
export function decodeText(
  bytes: Uint8Array,
  declared: Decoder | null | undefined,
  knownUnicode: boolean,
  warn: (code: ProblemCode, message: string) => void,
): string {
  const encoding = declared?.encoding ?? "utf-8";
  const isWestern = encoding === "windows-1252";
  // Western text is next to never valid UTF-8 by chance, and UTF-8 is often mislabelled as it.
  if (
    encoding === "utf-8" ||
    encoding.startsWith("utf-16") ||
    isWestern ||
    (knownUnicode && (!SEVEN_BIT.includes(encoding) || bytes.some((byte) => byte > 0x7f)))
  ) {
    try {
      const text = strictUtf8.decode(bytes);
      if (declared === null && text.length < bytes.length)
        warn("encoding-guessed", "Its CHARSET is unknown, so it was read as UTF-8.");
      return text;
    } catch {}
  }
  if (isWestern) return decodeWestern(bytes);
  const text = (declared ?? lenientUtf8).decode(bytes);
  const damaged = text.split("\ufffd").length - 1;
  if (encoding === "utf-8" && text.replace(/[\0-\x7f\ufffd]+/g, "").length <= damaged) {
    warn(
      "encoding-guessed",
      "It is not UTF-8 and has no CHARSET that fits, so it was read as Windows-1252. If that is wrong, name the encoding.",
    );
    return decodeWestern(bytes);
  }
  if (damaged > 0) warn("damaged-text", "Bytes that are not valid in its character set were replaced with \ufffd.");
  return text;
}

function decodeWestern(bytes: Uint8Array): string {
  return western.decode(bytes).replace(/[\x80-\x9f]/g, (c) => WINDOWS_1252_FROM_0X80.charAt(c.charCodeAt(0) - 0x80));
}

/** Turns a UTF-16 file into UTF-8, so that the rest of the reader can look for ASCII bytes. */
export function asciiCompatible(file: Uint8Array): { bytes: Uint8Array; knownUnicode: boolean } {
  const [first, second, third, fourth] = file;
  const little = (first === 0xff && second === 0xfe) || (!!first && second === 0 && fourth === 0);
  const big = (first === 0xfe && second === 0xff) || (first === 0 && !!second && third === 0);
  if (!little && !big) return { bytes: file, knownUnicode: first === 0xef && second === 0xbb && third === 0xbf };

  // Measured first, so that only the file and the result are ever held whole.
  const encoding = little ? "utf-16le" : "utf-16be";
  let size = 0;
  for (const piece of utf8Pieces(file, encoding)) size += piece.length;
  const bytes = new Uint8Array(size);
  let at = 0;
  for (const piece of utf8Pieces(file, encoding)) {
    bytes.set(piece, at);
    at += piece.length;
  }
  return { bytes, knownUnicode: true };
}

function* utf8Pieces(file: Uint8Array, encoding: string): Generator<Uint8Array> {
  const decoder = new TextDecoder(encoding);
  const encoder = new TextEncoder();
  for (let at = 0; at < file.length; at += TRANSCODE_STEP) {
    yield encoder.encode(decoder.decode(file.subarray(at, at + TRANSCODE_STEP), { stream: true }));
  }
}
