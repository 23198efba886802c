// Takes out of a cell what other tools leave in it. Every column of every table, and every value of JSON, passes here.

import { Buffer, isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { quote } from "../../problem.ts";
import { tidyText } from "./cell-text.ts";
import type { RowFindings } from "./row-findings.ts";

const NOT_ASCII = /[^ -~]/;
export const NOT_APPLICABLE = /^(?:n\/a|n\.a\.?|n\/d|k\. ?a\.|not applicable|[-–—]+)$/i;
export const DATABASE_NULL = /^(?:NULL|null|\\N|NaN|[(<[](?:null|NULL)[)>\]])$/;
/** With the blank of Braille, and the control characters that are no white space. */
const INVISIBLE = /[\p{Cf}\p{Default_Ignorable_Code_Point}\u2800]|(?!\s)\p{Cc}/gu;
/** Persian and the Indian scripts spell words with the two joiners. */
const INVISIBLE_IN_TEXT = /(?![\u200c\u200d](?![ -~]|$))[\p{Cf}\p{Default_Ignorable_Code_Point}]/gu;
const RAISED = /[²³¹⁰⁴-⁹⁽⁾ⁱⁿᵃ-ᵛᶜᶠ†‡]+(?:(?<!\(.*)\))?/gu;
const STARS = /(?<=[\p{L}\d)]) ?(\*+)$/u;
const EXPONENT = /^([1-9])[.,](\d+)E\+?(\d\d?)$/i;
const DIGIT = /\p{Nd}/u;
/** With the Japanese long vowel, which is what the hyphen's key types. */
const DASHES = /[\u2010-\u2015\u2212\u30fc\uff70]/g;
const LEAD_BYTE = /[\u00c2-\u00ef][^ -~]|\p{Ll}Ã(?: |$)/u;
/** What a capital with an accent and a typographic quote make by chance: phonetic signs, Syriac and Thaana. */
const UNLIKELY = /[\u0080-\u009f\u0250-\u02ff\u0700-\u07ff]/;

export function withoutMarks(text: string): string {
  return text.replace(RAISED, "").trim();
}

/** Unicode lays out the digits of each script in runs of ten, from zero. */
function toAsciiDigit(digit: string): string {
  const point = digit.codePointAt(0) ?? 0;
  let start = point;
  while (DIGIT.test(String.fromCodePoint(start - 1))) start--;
  return String((point - start) % 10);
}

/** With ASCII's digits and dashes in place of any script's, and without invisible characters. */
export function plainDigits(text: string): string {
  if (!NOT_ASCII.test(text)) return text;
  const visible = withoutMarks(text).replace(INVISIBLE, "").normalize("NFKC");
  return visible.replace(/(?!\d)\p{Nd}/gu, toAsciiDigit).replace(DASHES, "-");
}

/** The text that was meant, if this is its UTF-8 read as Windows-1252 once or more. */
export function undoDoubleEncoding(text: string): string | undefined {
  if (!LEAD_BYTE.test(text)) return undefined;
  // The second byte of à is a no-break space, which trimming may have taken.
  const whole = text.replace(/(?<=\p{Ll}Ã)(?: |$)/gu, "\u00a0");
  const bytes = Array.from(whole, (character) =>
    character <= "\u00ff" ? character.charCodeAt(0) : (iconv.encode(character, "windows-1252")[0] ?? 0),
  );
  const data = Buffer.from(bytes);
  const isLossless = bytes.filter((byte) => byte === 0x3f).length === whole.split("?").length - 1;
  if (!isLossless || !isUtf8(data)) return undefined;
  const meant = data.toString();
  return undoDoubleEncoding(meant) ?? (UNLIKELY.test(meant) ? undefined : meant);
}

export function noteMark(field: string, mark: string, findings: RowFindings): void {
  findings.warning("marked-row", field, `The footnote mark ${quote(mark)} is dropped. Check what its note says.`, mark);
}

function decodeOnce(cell: string, field: string, findings: RowFindings): string {
  const meant = undoDoubleEncoding(cell);
  if (meant === undefined) return cell;
  if (findings.fixes) findings.repair(field, `${quote(cell)} was UTF-8 encoded twice, and is now ${quote(meant)}.`);
  else
    findings.warning(
      "double-encoded",
      field,
      `${quote(cell)} looks like UTF-8 that was encoded twice. --fix makes it ${quote(meant)}.`,
    );
  return findings.fixes ? meant : cell;
}

/** 2.06E+02 shows every digit of 206. With fewer digits it may have been rounded, and is left for its reader to judge. */
function withoutExponent(text: string): string {
  const [, first, rest, power] = EXPONENT.exec(text) ?? [];
  return rest?.length === Number(power) ? first + rest : text;
}

/** A star can be dialled, so the reader of access numbers decides about theirs. */
function withoutStars(text: string, field: string, findings: RowFindings): string {
  const stars = field !== "accessNumber" && text.endsWith("*") && STARS.exec(text);
  if (!stars) return text;
  noteMark(field, stars[1] ?? "", findings);
  return text.slice(0, stars.index);
}

function cleanUnicode(cell: string, field: string, isText: boolean, findings: RowFindings): string {
  // First, since tidying takes away soft hyphens and no-break spaces, which are bytes of such text.
  const decoded = isText ? decodeOnce(cell, field, findings) : (undoDoubleEncoding(cell) ?? cell);
  let text = tidyText(decoded.replace(isText ? INVISIBLE_IN_TEXT : INVISIBLE, ""));
  const marks = isText && undoDoubleEncoding(decoded) ? null : text.match(RAISED);
  if (marks) {
    noteMark(field, marks.join(""), findings);
    text = withoutMarks(text);
  }
  return isText ? text : plainDigits(text);
}

/** `isText` is for names, which keep their own digits and dashes. Any other cell comes out with ASCII's. */
export function cleanCell(cell: string, field: string, isText: boolean, findings: RowFindings): string {
  const text = NOT_ASCII.test(cell) ? cleanUnicode(cell, field, isText, findings) : tidyText(cell);
  if (DATABASE_NULL.test(text)) return "";
  if ((field === "name" || field === "region") && !text.startsWith("*")) return withoutStars(text, field, findings);
  return isText ? text : withoutExponent(withoutStars(text, field, findings));
}
