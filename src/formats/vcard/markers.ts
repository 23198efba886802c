import { COLON, isBlank, trimmedEnd } from "./bytes.ts";

const TO_LOWER_CASE = 0x20;

/** Rules out most lines by their first byte: not A for AGENT, B for BEGIN, E for END, or a byte order mark's. */
export function mayBeMarker(first = 0): boolean {
  const letter = first | TO_LOWER_CASE;
  return letter === 0x61 || letter === 0x62 || letter === 0x65 || first === 0xef;
}

/** Where `word` ends if it stands at `start`, in any letter case and after any blanks; else -1. */
function afterWord(bytes: Uint8Array, start: number, word: string): number {
  let at = start;
  while (isBlank(bytes[at])) at++;
  for (let i = 0; i < word.length; i++, at++) {
    if (((bytes[at] ?? 0) | TO_LOWER_CASE) !== word.charCodeAt(i)) return -1;
  }
  while (isBlank(bytes[at])) at++;
  return at;
}

function afterMarker(bytes: Uint8Array, start: number, name: string): number {
  const colon = afterWord(bytes, start, name);
  return colon >= 0 && bytes[colon] === COLON ? afterWord(bytes, colon + 1, "vcard") : -1;
}

/** Files joined end to end have byte order marks in the middle. */
export function afterByteOrderMark(bytes: Uint8Array, at: number): number {
  return bytes[at] === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf ? at + 3 : at;
}

export function isBegin(bytes: Uint8Array, start: number, end: number): boolean {
  const after = afterMarker(bytes, afterByteOrderMark(bytes, start), "begin");
  return after >= 0 && trimmedEnd(bytes, after, end) === after;
}

/** Where END:VCARD stops on this line, or -1. Joined files can have the next BEGIN on the same line. */
export function afterEnd(bytes: Uint8Array, start: number, end: number): number {
  const after = afterMarker(bytes, start, "end");
  if (after < 0) return -1;
  if (trimmedEnd(bytes, after, end) === after) return end;
  return isBegin(bytes, after, end) ? after : -1;
}

/** vCard 2.1 puts an agent's card on the lines after an empty AGENT, or begins it on the AGENT line itself. */
export function agentOpening(bytes: Uint8Array, start: number, end: number): "next" | "here" | undefined {
  const after = afterWord(bytes, start, "agent");
  const colon = after < 0 ? -1 : bytes.subarray(after, end).indexOf(COLON);
  if (colon < 0) return undefined;
  const value = after + colon + 1;
  if (trimmedEnd(bytes, value, end) === value) return "next";
  return isBegin(bytes, value, end) || isBegin(bytes, value - "BEGIN:".length, end) ? "here" : undefined;
}

/** Whether the line is vCard 4.0's KIND:group, or Apple's form of it. */
export function isGroupKind(bytes: Uint8Array, start: number, end: number): boolean {
  const letter = (bytes[start] ?? 0) | TO_LOWER_CASE;
  if (letter !== 0x6b && letter !== 0x78) return false;
  if (afterWord(bytes, start, letter === 0x6b ? "kind" : "x-addressbookserver-kind") < 0) return false;
  return afterWord(bytes, trimmedEnd(bytes, start, end) - ":group".length, ":group") >= 0;
}
