// A cell's text comes in runs, each with a font. Where the font matters, a Unicode noncharacter is put before the run,
// so that a million shared texts stay plain strings. `readRuns` takes them out again, once the cell's own font is known.

import { ownCopy } from "./own-copy.ts";
import { MAX_CELL_LENGTH } from "./table.ts";

const [RAISED, LEVEL, STRUCK] = ["\ufdd0", "\ufdd1", "\ufdd2"];
const SIGN = /[\ufdd0-\ufdd2]/;
/** Enough to tell a text that is too long from one with much space around it. */
const MAX_GATHERED = 2 ** 15;
/** A cell with nothing but raised text is a mark up to this length, and otherwise a value in an odd font. */
const LONGEST_LONE_MARK = 2;

export interface Font {
  isRaised?: boolean | undefined;
  isStruck?: boolean | undefined;
  /** Of the text and of its cell, as `colourOf` gives them. */
  colour?: string | undefined;
  fill?: string | undefined;
}

/** Gathers the text of one cell after another. */
export class CellRuns {
  #text = "";
  #height: string | undefined;
  #isStruck = false;

  /** Without a font, the run has the cell's if it is the first, and is level otherwise. */
  add(text: string, font?: Font): void {
    if (this.#text.length > MAX_GATHERED || text === "") return;
    const height = font?.isRaised ? RAISED : font || this.#height ? LEVEL : undefined;
    if (height !== this.#height) this.#text += height;
    this.#height = height;
    this.#isStruck ||= !!font?.isStruck && text.trim() !== "";
    this.#text += text;
  }

  take(): string {
    // One long text can be shared by every row, and would then be checked again for each.
    let text = this.#text.length > MAX_CELL_LENGTH ? this.#text.trim() : this.#text;
    if (text.length > MAX_CELL_LENGTH) text = `${text.slice(0, MAX_CELL_LENGTH).padEnd(MAX_CELL_LENGTH)}…`;
    if (this.#isStruck) text += STRUCK;
    this.#text = "";
    this.#height = undefined;
    this.#isStruck = false;
    return ownCopy(text);
  }
}

export function plainText(text: string): string {
  return text.split(SIGN).join("");
}

/** For a cell whose value is stored apart from its text: what is shown without marks, and whether it is struck out. */
export function shownRuns(gathered: string): { shown: string; mark?: string; isStruck?: boolean } {
  const { text, ...rest } = readRuns(gathered, {});
  return { shown: text, ...rest };
}

/** Raised letters that belong to their word, as in 5th, 1er, St and No. */
function isSpelling(before: string, raised: string): boolean {
  if (/(?<![\d-])\d{1,3}$/.test(before)) return /^(?:st|nd|rd|th|er|re|ère|e|ème)\s*$/i.test(raised);
  return /(?<!\p{L})[MNS]$/u.test(before) && /^(?:c|o|t|te)\s*$/.test(raised);
}

/** Parts what `CellRuns` gathered into the text that is meant and the footnote marks that stood raised beside it. */
export function readRuns(gathered: string, cellFont: Font): { text: string; mark?: string; isStruck?: boolean } {
  if (!cellFont.isRaised && !SIGN.test(gathered)) return { text: gathered };
  const isStruck = gathered.includes(STRUCK);
  const marks: string[] = [];
  let text = "";
  for (const run of gathered.replaceAll(STRUCK, "").split(/(?=[\ufdd0\ufdd1])/)) {
    const piece = plainText(run);
    const isRaised = run.startsWith(RAISED) || (cellFont.isRaised && !run.startsWith(LEVEL));
    if (isRaised && piece.trim() !== "" && !isSpelling(text, piece)) marks.push(piece.trim());
    else text += piece;
  }
  const mark = marks.join(" ");
  const isValue = text.trim() === "" && mark.length > LONGEST_LONE_MARK && !/^[[(]/.test(mark);
  return isValue ? { text: plainText(gathered), isStruck } : { text, mark, isStruck };
}
