import { readWritten } from "./dial-key.ts";
import { digitsOf, isAssigned, MOST_DIGITS } from "./national.ts";
import { splitWholeNumber } from "./split.ts";

/** The shortest local number that is told from an extension or a speed. */
const SHORTEST = 6;
/** With its zero. A slash after more digits than this does not end an area code. */
const LONGEST_AREA_CODE = 6;
const NO_PART_OF_A_NUMBER = /[^\d ()+./-]+/;
/** As in 555-0134 or 35, which leaves the second number's digits to guess. */
const SHORT_ALTERNATIVE = /\d *(?:[,;&|~\n]|\b(?:or|and|to|thru|oder|und|bis|ou|et|o|y)\b) *-?\d{1,5}$/i;

/** As in 555-0134 -> 555-0199, of which only one is to be dialled. */
const ONE_FOR_ANOTHER = /[-=]>|[→⇒]|\b(?:now|was|becomes|new|old|formerly|neu|alt:|jetzt|bisher)\b/i;
/** Too short for two numbers, and with an ending too short for a range. Nearly every whole number is written so. */
const PLAINLY_WRITTEN = /^(?:[ ()+-]{0,2}\d){1,7}[ -]\d{3,4}$/;

export interface Place {
  country?: number | undefined;
  areaCode?: string | undefined;
}

/** Whether the text is one assigned number, by itself or after the area code. */
export function isWhole(text: string, { country, areaCode = "" }: Place): boolean {
  return (
    isAssigned(readWritten(text, country)) || (areaCode !== "" && isAssigned(readWritten(areaCode + text, country)))
  );
}

/** A whole number and then a higher ending for it, as in 206-555-0100-0109. */
function isRange(text: string, place: Place): boolean {
  const [, first, end = ""] = /^(.*\d) ?(?:-+|\.{2,}) ?(\d{2,6})$/.exec(text) ?? [];
  const start = digitsOf(first).slice(-end.length);
  if (!first || end <= start) return false;
  // Where numbers vary in length the whole may be assigned too, and a hyphen starts an extension, which looks unrelated.
  const mayBeRange = (end.length > 4 && end.startsWith(start.slice(0, 3))) || !isWhole(text, place);
  return mayBeRange && isWhole(first, place);
}

function trimPiece(piece: string): string {
  return piece.replace(/^(?:[ )./-]|\((?![\d+]))+|[ (+./-]+$/g, "").replace(/^([^(]*)\)$/, "$1");
}

/** Whether `next` is written like `first`, or like its local part. */
function isAlike(first: string, next: string, place: Place): boolean {
  const { length } = digitsOf(next);
  const local = splitWholeNumber(first.replace(/[./]/g, "-"), place.country)?.accessNumber;
  if (length === digitsOf(first).length || length === digitsOf(local).length) return length >= SHORTEST - 1;
  return /^\(?[+0]|^\(|^1\D/.test(next) && length > SHORTEST && isWhole(next, place);
}

/** Cuts text that only spaces, hyphens, dots or slashes part, at places where each side is a number. */
function cutByPlan(text: string, place: Place): string[] | undefined {
  if (digitsOf(text).length < 2 * (SHORTEST - 1) || isWhole(text, place)) return undefined;
  const ends = Array.from(text.matchAll(/\d(?=\D+\d)/g), ({ index }) => index + 1);
  for (const end of ends.slice(0, 8)) {
    const [first, rest] = [text.slice(0, end), trimPiece(text.slice(end))];
    if (digitsOf(first).length < SHORTEST - 1 || !isWhole(first, place)) continue;
    // In 206-555-0100+206-555-0101 the plus only parts them.
    const isJoined = rest.startsWith("+") && !isWhole(rest, place) && isWhole(rest.slice(1), place);
    if (isAlike(first, rest, place)) return [first, isJoined ? rest.slice(1) : rest];
    // More numbers follow. Taking the next by its length keeps the search linear.
    const { length } = digitsOf(first);
    const next = ends.find((at) => digitsOf(text.slice(end, at)).length === length);
    const more = next && cutByPlan(rest, place);
    if (more) return [first, ...more];
  }
  return undefined;
}

/** Local numbers, which no plan can vouch for, give themselves away by starting alike: 555-0100 555-0101. */
function cutAtRepeats(text: string): string[] | undefined {
  const start = /^[1-9][ .-]?\d[ .-]?\d/.exec(text)?.[0];
  if (!start) return undefined;
  const pieces = text.split(new RegExp(`[ ./-]+(?=${start.replaceAll(".", "\\.")})`));
  const lengths = new Set(pieces.map((piece) => digitsOf(piece).length));
  return pieces.length > 1 && lengths.size === 1 && Math.min(...lengths) >= SHORTEST ? pieces : undefined;
}

/** Two whole numbers with nothing between them, which is what a lost line break leaves. */
function cutInHalf(text: string, place: Place): string[] | undefined {
  if (digitsOf(text).length <= MOST_DIGITS || text.length % 2 === 1) return undefined;
  const halves = [text.slice(0, text.length / 2), text.slice(text.length / 2)];
  return halves.every((half) => isWhole(half, place)) && !isWhole(text, place) ? halves : undefined;
}

/** A slash follows the area code in 030/23125, but starts another number in 555-0134/35. */
function offersAlternative(number: string, { areaCode }: Place = {}): boolean {
  const beforeSlash = number.slice(0, number.lastIndexOf("/") + 1).replace(/^\(?(?:\+|00)\d{1,3}/, "");
  const digits = digitsOf(beforeSlash);
  // Beside an area code, digits that do not repeat it are the local number.
  const isLocal = Boolean(areaCode) && digits.length > 3 && Number(digits) !== Number(areaCode) && digits[0] !== "0";
  return isLocal || digits.length > LONGEST_AREA_CODE;
}

function cutAtSlashes(text: string): string[] | undefined {
  const cuts = [text.split(/ +\/ */), text.split("/")].map((pieces) => pieces.map(trimPiece));
  return cuts.find(
    (pieces) =>
      pieces.length > 1 && pieces.every((piece) => digitsOf(piece).length >= SHORTEST && !offersAlternative(piece)),
  );
}

/**
 * The numbers of a cell that holds several, whatever parts them, and nothing for a cell with one. The list is empty if
 * they cannot be written out without guessing digits.
 */
export function findSeveralNumbers(text: string, place: Place): string[] | undefined {
  if (/^[\d -]{0,11}$/.test(text)) return undefined;
  if (PLAINLY_WRITTEN.test(text) && isWhole(text, place)) return undefined;
  const pieces = text.split(NO_PART_OF_A_NUMBER).map(trimPiece);
  const long = pieces.filter((piece) => digitsOf(piece).length >= SHORTEST);
  const isShortPair = pieces.length === 2 && pieces.every((piece) => digitsOf(piece).length === SHORTEST - 1);
  if (isShortPair) return pieces;
  if (long.length > 0 && SHORT_ALTERNATIVE.test(text)) return [];
  if (long.length > 1 && ONE_FOR_ANOTHER.test(text)) return [];
  // A code such as *70 belongs to the number after it, and one that stands between two numbers leaves them in doubt.
  if (long.length > 1 && /[#*]/.test(text) && !/\d *[#*] *[\d(+]/.test(text)) return [];
  const numbers: string[] = [];
  for (const piece of long) {
    const cut =
      cutByPlan(piece, place) ??
      cutAtRepeats(piece) ??
      cutInHalf(piece, place) ??
      (offersAlternative(piece, place) ? (cutAtSlashes(piece) ?? []) : [piece]);
    if (cut.length === 0 || cut.some((number) => isRange(number, place))) return [];
    numbers.push(...cut);
  }
  return numbers.length > 1 ? numbers : undefined;
}
