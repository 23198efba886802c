import { format, getFormatFromId, isDateFormat } from "numfmt";
import { tooMuch } from "./limits.ts";
import { ownCopy } from "./own-copy.ts";
import type { Cell } from "./table.ts";

type NumberReader = (value: number) => Cell;

const DAY_MS = 86_400_000;
const LAST_SERIAL = 2_900_000;
/** Excel keeps 15 digits, and turns the rest into zeros. */
const FIRST_INEXACT = 1e15;
const MAX_FORMAT_LENGTH = 255;
const MAX_FORMATS = 4096;
/** Grouped in thousands, or with decimals that are zero, and perhaps with a unit. */
const QUANTITY = /^(?:[1-9]\d{0,2}(?:[.,'’\s]\d{3})+(?:[.,]0+)?|\d+[.,]0+)\D*$/;

const readPlainNumber: NumberReader = (value) =>
  Math.abs(value) >= FIRST_INEXACT ? value.toExponential() : String(value);

/** The built-in formats 27 to 36 and 50 to 58 are dates in East Asian editions. */
export function builtInFormat(id: number): string {
  return (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? "yyyy-mm-dd" : id < 50 ? getFormatFromId(id) || "" : "";
}

/**
 * Reads numbers as the person saw them where the format adds meaning (`000` shows a leading zero, and `000-0000` a
 * hyphen), and as plain digits where it only adds decimals or groups thousands.
 */
function numberReader(pattern: string, countsFrom1904: boolean): NumberReader {
  if (pattern.length > MAX_FORMAT_LENGTH) return readPlainNumber;
  if (isDateFormat(pattern)) {
    const epoch = countsFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
    return (value) => {
      const isDay = value >= 1 && value <= LAST_SERIAL;
      return { kind: "date", text: isDay ? new Date(epoch + value * DAY_MS).toISOString().slice(0, 10) : `${value}` };
    };
  }
  const symbols = pattern.replace(/"[^"]*"|\\.|\[[^\]]*\]/g, "");
  const show = (value: number): string => format(pattern, value, { throws: false });
  // A value with no more digits than its scientific format shows came from text such as 5.55E+09.
  if (/[0#]E[+-]/i.test(symbols))
    return (value) => (Number(show(value)) === value ? show(value) : readPlainNumber(value));
  if (!/[0#]/.test(symbols)) return readPlainNumber;
  const isWhole = (value: number): boolean => Number.isInteger(value) && value >= 0 && value < FIRST_INEXACT;
  if (!/[.,%/?*]/.test(symbols)) return (value) => (isWhole(value) ? show(value) : readPlainNumber(value));
  return readPlainNumber;
}

/** Reads numbers by their formats, and works each format out once. */
export function formattedNumbers(countsFrom1904: boolean): (value: number, pattern: string) => Cell {
  const readers = new Map([["", readPlainNumber]]);
  return (value, pattern) => {
    let read = readers.get(pattern);
    if (!read) {
      const own = ownCopy(pattern);
      read = numberReader(own, countsFrom1904);
      if (readers.set(own, read).size > MAX_FORMATS) throw tooMuch("number formats");
    }
    return read(value);
  };
}

/** The same rule for files that store the text that a number was shown as. */
export function readShownNumber(value: number, shown: string): Cell {
  const text = shown.trim();
  // An error is stored as 0.
  if (/^(?:#\p{Lu}|Err:\d)/u.test(text)) return { kind: "formula", text };
  if (!Number.isFinite(value)) return text;
  if (/^\d[\d.,]*E[+-]\d+$/i.test(text) && Number(text.replace(",", ".")) === value) return text.replace(",", ".");
  const digits = text.replace(/\D/g, "");
  const showsValue = value >= 0 && value < FIRST_INEXACT && digits.includes(String(value));
  const isQuantity = /[%\p{Sc}]|\dE[+-]/u.test(text) || (QUANTITY.test(text) && digits.startsWith(String(value)));
  return showsValue && !isQuantity ? text : readPlainNumber(value);
}

/** The words that a format shows beside each value, other than a unit or a date's own. */
export function wordsInFormat(pattern: string): string | undefined {
  if (pattern.length > MAX_FORMAT_LENGTH || isDateFormat(pattern)) return undefined;
  const [first = ""] = pattern.split(";");
  const words = Array.from(first.matchAll(/"([^"]*)"|\\(.)/g), ([, quoted, escaped]) => quoted ?? escaped)
    .join("")
    .trim();
  return /\p{L}{3}/u.test(words) && !/^(?:k?bps|k?bit\/s|baud|[A-Z]{3})$/i.test(words) ? words : undefined;
}
