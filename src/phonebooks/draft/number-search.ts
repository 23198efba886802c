import { inArray, type SQL, sql } from "drizzle-orm";
import { invalidField } from "../../api/refusal.ts";
import { type Dialled, dialKey } from "../../formats/numbers/index.ts";
import { plainDigits } from "../../formats/pop-list/values/clean-cell.ts";
import { quote } from "../../formats/problem.ts";
import { listOf } from "../../storage/database.ts";
import { pops } from "../../storage/schema/phonebooks.ts";

// SQL cannot read a number by its plan. But every spelling of one ends in the same few digits, so SQL finds the few rows
// that may have it, and only those are read.

export const TAIL = 4;
export const SHORTEST_WHOLE_NUMBER = 7;

export function withoutGaps(text: SQL): SQL {
  return sql`replace(replace(replace(${text}, '-', ''), ' ', ''), '#', '')`;
}

export const STORED_DIGITS = withoutGaps(sql`${pops.areaCode} || ${pops.accessNumber}`);

/** Whether `digits` may be a spelling of one of the numbers. */
export function endsLike(digits: SQL, numbers: Iterable<string>): SQL {
  const tails = new Set(Array.from(numbers, (number) => number.replaceAll("#", "").slice(-TAIL)));
  return sql`(${inArray(sql`substr(${digits}, ${-TAIL})`, listOf([...tails]))} or length(${digits}) < ${TAIL})`;
}

/** The digits of a text that is nothing but a number, after its plus if it has one. */
export function numberIn(text: string): string {
  const plain = plainDigits(text).replace(/^tel:/i, "");
  return /^[\d ()./+-]+$/.test(plain) ? (/^\D*\+/.test(plain) ? "+" : "") + plain.replace(/\D/g, "") : "";
}

/** Tells whether a POP dials this whole number, as written in the POP's country or abroad. */
export function numberMatcher(text: string): (pop: Required<Dialled>) => boolean {
  const accessNumber = numberIn(text);
  if (accessNumber.length < SHORTEST_WHOLE_NUMBER) return () => false;
  const tail = accessNumber.slice(-TAIL);
  return (pop) =>
    (pop.areaCode + pop.accessNumber).replace(/\D/g, "").endsWith(tail) &&
    dialKey(pop) === dialKey({ country: pop.country, accessNumber });
}

/** A number as a person typed it, to look for. */
export interface TypedNumber {
  /** As `dialKey` gives it. Unknown for a number that has neither a plus nor a country. */
  key: string | undefined;
  /** For `endsLike`. */
  digits: string;
  isDialledBy(pop: Required<Dialled>): boolean;
}

export function readTypedNumber(text: string, country: number | undefined): TypedNumber {
  // A service number such as *99# is no whole number, but a book can have it.
  const digits = numberIn(text) || (/^[\d#* -]+$/.test(text) ? text.replace(/[ -]/g, "") : "");
  if (!/\d/.test(digits))
    throw invalidField("number", `${quote(text)} is not a telephone number. Write it as in +1 206 555 0104.`);
  // "+44 (0)20 …" is read with its brackets, which tell the 0 from a digit of the number.
  const accessNumber = digits.startsWith("+") ? plainDigits(text).replace(/^[^+]*/, "") : digits;
  const key = country !== undefined || digits.startsWith("+") ? dialKey({ country, accessNumber }) : undefined;
  return {
    key,
    digits,
    isDialledBy: (pop) => dialKey(pop) === (key ?? dialKey({ country: pop.country, accessNumber })),
  };
}
