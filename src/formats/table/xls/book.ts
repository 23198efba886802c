import { Buffer } from "node:buffer";
import iconv from "iconv-lite";
import type { Font } from "../cell-runs.ts";
import { damaged, MAX_SHEETS, MAX_STYLES, passwordProtected, SharedStrings, tooMuch } from "../limits.ts";
import { paletteColour } from "../paint.ts";
import { refusal } from "../text-file.ts";
import { BiffRecord, BOF, FORMATTING, RECORD, recordsOf } from "./records.ts";
import { readSharedStrings } from "./shared-strings.ts";

const MAX_FORMATTING_BYTES = 2 ** 20;
const BUNDLE_OF_VERSION_4 = 0x100;
const [STRUCK_OUT, SUPERSCRIPT] = [8, 1];
const ODD_CODE_PAGES: Record<number, string> = {
  367: "windows-1252",
  10000: "macintosh",
  32768: "macintosh",
  32769: "windows-1252",
};

/** What all sheets share. */
export interface Book {
  bof: BiffRecord;
  /** Where the sheets' own records begin. */
  end: number;
  version: number;
  /** Of text before version 8, which is Unicode. */
  encoding: string;
  isEncodingGuessed: boolean;
  countsFrom1904: boolean;
  /** Whether a program that calculates formulas saved the file. */
  isCalculated: boolean;
  /** The records of number formats and styles. */
  formatting: Uint8Array;
  sheets: BiffRecord[];
  strings: SharedStrings;
  fontAt(index: number): Font;
  /** By style. */
  styleFonts: Font[];
}

function versionOf(bof: BiffRecord): number {
  if (!BOF.has(bof.type)) throw damaged("it does not start as a workbook does");
  if (bof.type !== 0x809) return 2 + (bof.type >> 9);
  return bof.u16(0) === 0x600 ? 8 : bof.u16(2) === 0x10 && bof.u16(0) === 0 ? 2 : 5;
}

/** A style's colour counts only if it has a pattern. Version 8 moved both. */
function fillOf(style: BiffRecord, version: number): string | undefined {
  if (style.body.length < (version === 8 ? 20 : 12)) return undefined;
  const [pattern, colours] =
    version === 8 ? [style.u16(16) >> 10, style.u16(18)] : [style.u16(10) & 0x3f, style.u16(8)];
  return pattern ? paletteColour(colours & 0x7f) : undefined;
}

export function readBook(stream: Buffer, chosenEncoding: string | undefined, fallbackEncoding: string): Book {
  const bof = new BiffRecord(stream, 0);
  const version = versionOf(bof);
  if (version === 4 && bof.u16(2) === BUNDLE_OF_VERSION_4) {
    throw refusal("This is a bundle of Excel 4 sheets. Save the list as .xlsx or CSV.");
  }
  const fonts: Font[] = [];
  // No font has the number 4.
  const fontAt = (index: number): Font => fonts[index > 4 ? index - 1 : index] ?? {};
  const book = {
    bof,
    version,
    fontAt,
    end: 0,
    countsFrom1904: false,
    isCalculated: false,
    strings: new SharedStrings(),
  };
  const [formatting, sheets, styleFonts]: [Uint8Array[], BiffRecord[], Font[]] = [[], [], []];
  let named: string | undefined;
  for (const record of recordsOf(bof)) {
    const { type } = record;
    if (type === RECORD.password) throw passwordProtected();
    if (FORMATTING.has(type)) formatting.push(record.bytes);
    if (type === RECORD.style) styleFonts.push({ ...fontAt(record.u16(0)), fill: fillOf(record, version) });
    else if (type === RECORD.font && version >= 5) {
      fonts.push({
        isStruck: (record.u16(2) & STRUCK_OUT) !== 0,
        isRaised: record.u16(8) === SUPERSCRIPT,
        colour: paletteColour(record.u16(4)),
      });
    } else if (type === RECORD.codePage) named = ODD_CODE_PAGES[record.u16(0)] ?? `cp${record.u16(0)}`;
    else if (type === RECORD.dateMode) book.countsFrom1904 = record.u16(0) === 1;
    else if (type === RECORD.sharedStrings) readSharedStrings(record, fontAt, book.strings);
    else if (type === RECORD.sheet && sheets.push(record) > MAX_SHEETS) throw tooMuch("sheets");
    // Excel names the build that calculated, and LibreOffice signs as Calc.
    book.isCalculated ||= type === RECORD.calculatedBy || (type === RECORD.author && record.body.includes("Calc"));
    if (Math.max(formatting.length, fonts.length) > MAX_STYLES) throw tooMuch("styles");
    book.end = record.end;
  }
  const joined = Buffer.concat(formatting);
  if (joined.length > MAX_FORMATTING_BYTES) throw tooMuch("styles");
  const stated = chosenEncoding ?? (named && iconv.encodingExists(named) ? named : undefined);
  const isEncodingGuessed = version < 8 && !stated;
  return { ...book, sheets, styleFonts, formatting: joined, encoding: stated ?? fallbackEncoding, isEncodingGuessed };
}
