// A table may have a column of numbers for each kind of line, or one for the old number and one for the new.

import { quote, type Remedy } from "../../problem.ts";
import { plainWords } from "../words/plain-words.ts";
import { namesAnalogue, namesDigital, saysCharged } from "../words/vocabulary.ts";
import { findField } from "./column-titles.ts";
import type { NumberKind } from "./kinds.ts";

const FURTHER =
  /\b(?:back-?up|alt|altern\w*|second\w*|2nd|third|3rd|overflow|fallback|spare|additional|other|toll[ -]?free|free(?:phone|call)|national|local|primary|main|ersatz\w*|ausweich\w*|zweit\w*|secours|data)\b|(?:number|phone|tel|nummer|no|line)\W*[1-9]$/;
const OLD = /^(?:old|current|existing|present|previous|alte?|bisherige?|ancien) ?/;
const NEW = /^(?:new|replacement|neue?|nouveau) ?/;

/** What a title says that its numbers are, if it says. */
export function kindOfNumbers(title: string): NumberKind | undefined {
  if (saysCharged(title)) return "surcharge";
  if (namesDigital(title) !== namesAnalogue(title)) return namesDigital(title) ? "isdn" : "modem";
  return FURTHER.test(plainWords(title)) ? "same" : undefined;
}

/** A title that would suit an office's line just as well. */
export function isGeneralNumberTitle(title: string): boolean {
  return /^(?:(?:tele)?phone|tel|telefon(?:nummer)?|ph)(?: (?:number|no|nr))?$/.test(
    plainWords(title).replace(/[.#:]/g, "").trim(),
  );
}

export function numbersRemedy(titles: string[]): Remedy {
  const numbers = titles.map((title) => `${kindOfNumbers(title) ?? "same"}=${title}`);
  return { label: `Make a POP of each number under ${titles.map(quote).join(", ")}`, options: { numbers } };
}

/** The two columns of a notice that gives POPs new numbers. */
export function findRenumbering(titles: readonly string[]): { kind: NumberKind; header: string }[] {
  const [old, next] = [OLD, NEW].map((lead) =>
    titles.find(
      (title) =>
        lead.test(plainWords(title)) && findField(plainWords(title).replace(lead, ""))?.field === "accessNumber",
    ),
  );
  if (!old || !next) return [];
  return [
    { kind: "old", header: old },
    { kind: "new", header: next },
  ];
}
