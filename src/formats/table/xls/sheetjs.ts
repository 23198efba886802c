// SheetJS decodes the cells of every version of the format, but holds all that it is given, at some hundred bytes a
// cell. So it is given small workbooks, made of the real one's formats and a few rows of its cells.

import { Buffer } from "node:buffer";
import { type CellObject, read, set_cptable, type WorkBook } from "@e965/xlsx";
import iconv from "iconv-lite";
import { totalOf } from "../../total.ts";
import { damaged } from "../limits.ts";
import type { Book } from "./book.ts";
import { type BiffRecord, RECORD, writeRecord } from "./records.ts";

const UTF16 = 1200;
const WORKSHEET = 0x10;
const EOF = writeRecord(RECORD.eof);

function parse(book: Book, records: Uint8Array[], cellFormula: boolean): WorkBook {
  const { bof, version, encoding } = book;
  // iconv-lite has the code pages already, which saves bundling SheetJS's own.
  const decode = (_page: number, bytes: Uint8Array): string => iconv.decode(Buffer.from(bytes), encoding);
  set_cptable({ utils: { decode } });
  const stream = Buffer.concat([
    bof.bytes,
    writeRecord(RECORD.codePage, version === 8 ? UTF16 : 1252),
    ...records,
    EOF,
  ]);
  try {
    return read(stream, { type: "buffer", dense: true, cellNF: true, cellText: false, cellHTML: false, cellFormula });
  } catch {
    // Spelling a formula out can fail without the names that it uses, and its result does not need them.
    if (cellFormula) return parse(book, records, false);
    throw damaged("a record cannot be read");
  }
}

export function readSheetName(book: Book, sheet: BiffRecord): string {
  return parse(book, [sheet.bytes], false).SheetNames[0] ?? "";
}

/** The cells of these records, by row and column. */
export function readCells(book: Book, cells: Uint8Array[]): (CellObject[] | undefined)[] {
  let records = [book.formatting];
  if (book.version >= 5) {
    const entry = (position: number): Uint8Array => writeRecord(RECORD.sheet, position & 0xffff, position >>> 16, 0, 0);
    const before = [book.bof.bytes, writeRecord(RECORD.codePage, 0), book.formatting, entry(0), EOF];
    const sheetBof = writeRecord(book.bof.type, book.bof.u16(0), WORKSHEET, 0, 0);
    records = [book.formatting, entry(totalOf(before, (bytes) => bytes.length)), EOF, sheetBof];
  }
  const { Sheets } = parse(book, records.concat(cells), true);
  return Object.values(Sheets)[0]?.["!data"] ?? [];
}
