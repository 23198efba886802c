import { Buffer, isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { FormatError, LimitError } from "../problem.ts";
import { endsInsideCharacter, markedEncoding, unmarkedUtf16 } from "./detect-encoding.ts";

const CHUNK_BYTES = 2 ** 16;
export const MAX_LINE_LENGTH = 2 ** 17;
/** Twice a spreadsheet's rows, all of which it may save. Without a limit, empty lines could take minutes. */
const MAX_LINES = 2 ** 21;
/** CR CR LF is what CR LF becomes when a Windows program writes it in text mode. */
const LINE_END = /\r\r\n|\r\n?|\n\r?/g;

export interface TextFile {
  data: Uint8Array;
  encoding: string;
  /** Where the encoding came from: a byte order mark or the user, the bytes themselves, or neither. */
  basis: "stated" | "detected" | "fallback";
}

export interface Line {
  number: number;
  text: string;
  /** False for a last line without a line end, which may have been cut. */
  isEnded: boolean;
}

export function openText(data: Uint8Array, fallback: string, chosen?: string): TextFile {
  const stated = markedEncoding(data) ?? chosen;
  const detected = stated ? undefined : (unmarkedUtf16(data) ?? (isUtf8(data) ? "utf-8" : undefined));
  if (endsInsideCharacter(data, stated ?? detected)) {
    throw refusal("The file stops in the middle of a character, so it was cut short. Copy it again.");
  }
  if (stated) return { data, encoding: stated, basis: "stated" };
  return detected ? { data, encoding: detected, basis: "detected" } : { data, encoding: fallback, basis: "fallback" };
}

/** Decodes a piece at a time, so that a large file is never held as text too. */
export function readChunks({ data, encoding }: TextFile): Generator<string> {
  return decodePieces([data], encoding);
}

export function* decodePieces(pieces: Iterable<Uint8Array>, encoding: string): Generator<string> {
  const decoder = iconv.getDecoder(encoding as iconv.Encoding);
  for (const { buffer, byteOffset, length } of pieces) {
    for (let start = 0; start < length; start += CHUNK_BYTES) {
      yield decoder.write(Buffer.from(buffer, byteOffset + start, Math.min(CHUNK_BYTES, length - start)));
    }
  }
  yield decoder.end() ?? "";
}

/** Drops what DOS and block devices leave at the end of a file: Ctrl-Z and zero bytes. */
export function withoutPadding(text: string): string {
  let end = text.length;
  while (end > 0 && "\x1a\0".includes(text.charAt(end - 1))) end--;
  return text.slice(0, end);
}

export function* readLines(file: TextFile): Generator<Line> {
  let number = 0;
  let rest = "";
  function* takeLines(isLast: boolean): Generator<Line> {
    let start = 0;
    for (const { index, 0: lineEnd } of rest.matchAll(LINE_END)) {
      // The line end may go on in the next chunk.
      if (!isLast && index + 3 > rest.length) break;
      yield { number: ++number, text: withoutPadding(rest.slice(start, index)), isEnded: true };
      start = index + lineEnd.length;
    }
    rest = rest.slice(start);
  }
  for (const chunk of readChunks(file)) {
    rest += chunk;
    yield* takeLines(false);
    if (number > MAX_LINES) throw new LimitError(`The file has more than ${MAX_LINES} lines. Remove the empty ones.`);
    if (rest.length > MAX_LINE_LENGTH) {
      throw refusal(`The line is longer than ${MAX_LINE_LENGTH} characters, so this is not a list.`, number + 1);
    }
  }
  yield* takeLines(true);
  const text = withoutPadding(rest);
  if (text) yield { number: number + 1, text, isEnded: false };
}

/** In a file that fell back to Windows-1252, the first line that is plainly UTF-8: no real text has Ã before a symbol. */
export function findUtf8Line({ data }: TextFile): number | undefined {
  const lines = readLines({ data, encoding: "latin1", basis: "stated" });
  return lines.find(({ text }) => /\xc3[\x80-\xbf]|(?:[\xce-\xd9][\x80-\xbf]){4}/.test(text))?.number;
}

/** A fault that stops the reading of a file. */
export function refusal(message: string, line?: number): FormatError {
  return new FormatError(message, [line === undefined ? { message } : { line, message }]);
}
