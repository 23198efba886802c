import type { Findings } from "../../phonebook/check-pop.ts";
import { quote } from "../../problem.ts";
import { Unreadable } from "./plain-values.ts";

/** Numbers that the importer leaves as they are. */
export const PLAIN_NUMBER = /^[\d#*](?:[\d#* -]*[\d#*])?$/;
const RETYPE = "Format the column as Text, and type it again.";

const ROUNDED = /^[+-]?\d+(?:[.,]\d+)?E[+-]?\d+$/i;

const DAMAGE: [pattern: RegExp, cause: string][] = [
  [/^(?:-\d+$|=|#[A-Z]+[!?/])/, "a formula or its result"],
  [/^(?:\d\d?([/.])\d\d?\1(?:19|20)\d\d|\d\d?-[A-Z]{3}(?:-\d+)?|[A-Z]{3}-\d\d)$/i, "a date"],
];

export function spreadsheetDamage(result: string): Unreadable {
  return new Unreadable(`is what a spreadsheet made of the value: ${result}. ${RETYPE}`);
}

/** For every format, since a phonebook file or JSON may have been through a spreadsheet too. */
export function checkNotRounded(accessNumber: string, findings: Findings): void {
  if (!ROUNDED.test(accessNumber)) return;
  const { cause } = spreadsheetDamage("a rounded number, and digits are lost");
  findings.error("accessNumber", `${quote(accessNumber)} ${cause}`);
}

/** Drops what spreadsheets and web pages add: a text mark, a link's scheme, a list's last separator, and a decimal zero.
 * Brazil writes 0xx where the caller dials a carrier's code, which is no part of the number. */
function undecorate(text: string): string {
  return text
    .replace(/^(?:'|tel[.: ]+)|(?<=\d) ?[,;]$|(?<=^\(?)0 ?xx ?(?=\d\d\b)/gi, "")
    .replace(/^(\d+)\.0$|^(\d{5,})\.00$/, "$1$2");
}

export function withoutLeadingZeros(digits = ""): string {
  return digits.replace(/^0+/, "");
}

export function readAreaCode(text: string): string {
  const digits = undecorate(text).replace(/[\s()-]/g, "");
  return /^\d*$/.test(digits) ? digits : text;
}

/** Leaves the separators as they are, since they may part several numbers. */
export function readAccessNumber(text: string): string | Unreadable {
  if (PLAIN_NUMBER.test(text)) return text;
  const number = undecorate(text);
  const damage = DAMAGE.find(([pattern]) => pattern.test(number));
  return damage ? spreadsheetDamage(damage[1]) : number;
}

/** One number with only spaces, hyphens, parentheses and a plus between its digits. */
export function withPlainSeparators(number: string): string {
  if (PLAIN_NUMBER.test(number) || !/^[\d\s()+./·-]+$/.test(number)) return number;
  // Neither the 0 of (0)30 nor the 0049 of (0049) 30 is an area code, as other digits in parentheses are.
  return number
    .replace(/^\(0\) ?/, "0")
    .replace(/^\(00(?=[1-9]\d{0,2}\))/, "(+")
    .replace(/^\+\+/, "+")
    .replace(/ *[./·] */g, "-")
    .replace(/\s/g, " ");
}
