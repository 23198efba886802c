import { dialKey } from "../numbers/index.ts";
import { digitsOf } from "../numbers/national.ts";
import type { Pop } from "../phonebook/pop.ts";
import { ownCopy } from "../table/own-copy.ts";
import { MAX_CELL_LENGTH } from "../table/table.ts";
import type { PopRow, SkippedRow } from "./types.ts";
import { plainDigits } from "./values/clean-cell.ts";

/** Fewer digits than this say too little about which number was meant. */
const TAIL = 5;
/** A name that was refused as too long is stored shortened, if at all. */
const NAME_START = 20;
const TWO_NUMBERS = 12;
const MOST_CELLS = 30;

function nameKey(name = ""): string {
  return name
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, "")
    .slice(0, NAME_START);
}

/** The digits of whatever may be a number in a cell: each half too, since only spaces may part two numbers. */
function numbersIn(cell: string): string[] {
  const pieces = plainDigits(cell).split(/[^\d ().+-]+/);
  return pieces.flatMap((piece) => {
    const digits = digitsOf(piece);
    if (digits.length < TAIL) return [];
    const starts = digits.length < TWO_NUMBERS ? [] : [...piece.matchAll(/\d(?=\D+\d)/g)];
    return [
      digits,
      ...starts.map(({ index }) => digitsOf(piece.slice(0, index + 1))).filter(({ length }) => length >= TAIL),
    ];
  });
}

/** `row` has the fields that could be read, if the row could be split into any. */
export function skippedRow(line: number, row: PopRow | undefined, cells: readonly string[]): SkippedRow {
  const texts = cells.slice(0, MOST_CELLS).map((cell) => cell.slice(0, MAX_CELL_LENGTH));
  const index = row ? row.index : Number(/^\d+$/.exec(texts[0]?.trim() ?? "")?.[0]) || undefined;
  const names = row ? [row.name ?? ""] : [...texts, ...texts.slice(1).map((text, at) => `${texts[at]} ${text}`)];
  return { line, index, names: names.filter(Boolean).map(ownCopy), numbers: texts.flatMap(numbersIn) };
}

/** Tells whether a skipped row may have meant a POP, by its index, its name or any of its numbers. It errs towards yes. */
export function meantBySkipped(skipped: readonly SkippedRow[] = []): (pop: Pop) => boolean {
  if (skipped.length === 0) return () => false;
  const indexes = new Set(skipped.map(({ index }) => index));
  const names = new Set(skipped.flatMap(({ names }) => names.map(nameKey)).filter(Boolean));
  const numbers = Map.groupBy(
    new Set(skipped.flatMap(({ numbers }) => numbers.map((digits) => digits.replace(/^0+/, "")))),
    (digits) => digits.slice(-TAIL),
  );
  return (pop) => {
    if (indexes.has(pop.index) || names.has(nameKey(pop.name))) return true;
    const key = dialKey(pop);
    const stored = (pop.areaCode + pop.accessNumber).replace(/\D/g, "").replace(/^0+/, "");
    return numbers.get(stored.slice(-TAIL))?.some((digits) => key.endsWith(digits) || digits.endsWith(stored)) ?? false;
  };
}
