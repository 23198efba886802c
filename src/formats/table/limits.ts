import { type FormatError, LimitError } from "../problem.ts";
import { refusal } from "./text-file.ts";

// Each is far beyond a full book, and together they bound what a small file can make us hold.
export const MAX_SHEETS = 1000;
export const MAX_STYLES = 2 ** 16;
export const MAX_REMARKS = 2000;
export const MAX_REMARK_LENGTH = 1000;
const MAX_STRINGS = 1_000_000;
const MAX_STRING_CHARACTERS = 16_000_000;

export function tooMuch(what: string): LimitError {
  return new LimitError(`The workbook holds too many ${what}. Copy the list to a new workbook, or save it as CSV.`);
}

export function damaged(cause: string): FormatError {
  return refusal(`The workbook is damaged or cut short: ${cause}. Save or copy it again.`);
}

export function passwordProtected(): FormatError {
  return refusal("The workbook has a password. Save it without one, as a plain .xlsx or CSV.");
}

/** The texts that a workbook stores once for all its cells. */
export class SharedStrings {
  readonly #texts: string[] = [];
  #characters = 0;

  add(text: string): void {
    this.#characters += text.length;
    if (this.#texts.push(text) > MAX_STRINGS || this.#characters > MAX_STRING_CHARACTERS) throw tooMuch("texts");
  }

  at(index: number): string {
    const text = this.#texts[index];
    if (text === undefined) throw damaged("a cell's text is missing");
    return text;
  }
}
