import { bytesToText } from "../bytes.ts";
import { afterLineBreak, COLON, EQUALS, endOfLine, isBlank, QUOTE, trimmedEnd } from "./bytes.ts";
import type { Filled } from "./contact.ts";
import type { Header, Headers } from "./header.ts";
import { MAX_LINES_IN_CARD } from "./limits.ts";
import { MAX_HEAD_LENGTH } from "./line.ts";
import { afterEnd } from "./markers.ts";

/** A property of a card, found but not yet decoded: that needs the card's VERSION, which can come last. */
export interface ContentLine {
  line: number;
  /** Missing when the line is not a property. */
  header: Header | undefined;
  /** The value is `bytes` from `start` to `end`, line breaks included. */
  bytes: Uint8Array;
  start: number;
  end: number;
  /** The value as it stands, with its folds, when it is short. Right only if it is all ASCII. */
  plain: string | undefined;
  /** The decoded value, once it has been asked for. */
  raw: string | undefined;
  /** What the line has filled so far. */
  fills: readonly Filled[];
}

const NOTHING: readonly Filled[] = [];

/** Up to this size a card is made a string once, which is much faster than once for each line. */
const SMALL_CARD = 16 * 1024;

/** Adds the properties in `bytes` to `lines`, stopping one past the limit. */
export function findContentLines(bytes: Uint8Array, firstLine: number, headers: Headers, lines: ContentLine[]): void {
  const text = bytesToText(bytes, Math.min(bytes.length, SMALL_CARD));
  for (
    let start = 0, next = 0, line = firstLine;
    start < bytes.length && lines.length <= MAX_LINES_IN_CARD;
    start = next
  ) {
    const first = line;
    let end: number;
    do {
      end = endOfLine(bytes, next);
      next = afterLineBreak(bytes, end);
      line++;
    } while (next < bytes.length && isBlank(bytes[next]));

    const colon = findColon(bytes, start, end);
    const header = colon < 0 ? undefined : headers.parse(bytes, start, colon);
    if (!header && trimmedEnd(bytes, start, end) === start) continue;
    while (header?.encoding && next < bytes.length && continuesEncoded(header, bytes, end, next, headers)) {
      end = endOfLine(bytes, next);
      next = afterLineBreak(bytes, end);
      line++;
    }
    const value = header?.endsInBegin ? colon - "BEGIN".length : colon + 1;
    const plain = end <= text.length ? text.slice(value, end) : undefined;
    lines.push({ line: first, header, bytes, start: value, end, plain, raw: undefined, fills: NOTHING });
  }
}

/** Encoded values go on without indentation, and some writers put empty lines in them. */
function continuesEncoded(
  { encoding }: Header,
  bytes: Uint8Array,
  end: number,
  next: number,
  headers: Headers,
): boolean {
  if (isBlank(bytes[next])) return true;
  const nextEnd = endOfLine(bytes, next);
  if (encoding === "quoted-printable" && endsInEquals(bytes, end)) return afterEnd(bytes, next, nextEnd) < 0;
  const colon = findColon(bytes, next, nextEnd);
  return colon < 0 || !headers.parse(bytes, next, colon);
}

function endsInEquals(bytes: Uint8Array, end: number): boolean {
  let at = end - 1;
  while (isBlank(bytes[at])) at--;
  return bytes[at] === EQUALS;
}

/** The first colon outside quotes, or failing that the first of all. */
function findColon(bytes: Uint8Array, start: number, end: number): number {
  const limit = Math.min(end, start + MAX_HEAD_LENGTH);
  let quoted = false;
  let first = -1;
  for (let at = start; at < limit; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) quoted = !quoted;
    else if (byte === COLON) {
      if (!quoted) return at;
      if (first < 0) first = at;
    }
  }
  return first;
}
