// An .xls workbook is a stream of records (MS-XLS): two bytes of type, two of length, and a body. Versions 2 to 4 hold
// one sheet. Versions 5 (Excel 95) and 8 (Excel 97) hold what all sheets share, and then each sheet, each from BOF to EOF.

import { Buffer } from "node:buffer";
import { damaged } from "../limits.ts";

export const RECORD = {
  eof: 0x0a,
  dateMode: 0x22,
  password: 0x2f,
  font: 0x31,
  continued: 0x3c,
  codePage: 0x42,
  author: 0x5c,
  sheet: 0x85,
  severalNumbers: 0xbd,
  richText: 0xd6,
  style: 0xe0,
  merged: 0xe5,
  sharedStrings: 0xfc,
  sharedString: 0xfd,
  calculatedBy: 0x1c1,
  row: 0x208,
};
// These have another number in some versions.
export const BOF = new Set([0x09, 0x209, 0x409, 0x809]);
export const FORMULA = new Set([0x06, 0x206, 0x406]);
export const FORMULA_TEXT = new Set([0x07, 0x207]);
export const FORMATTING = new Set([0x1e, 0x41e, 0x43, 0x243, 0x443, RECORD.style, RECORD.dateMode]);
export const CELL = new Set([
  ...FORMULA,
  ...[0x02, 0x03, 0x04, 0x05, 0x203, 0x204, 0x205, 0x27e],
  ...[RECORD.severalNumbers, RECORD.richText, RECORD.sharedString],
]);

export class BiffRecord {
  readonly stream: Buffer;
  readonly type: number;
  readonly start: number;
  readonly end: number;

  constructor(stream: Buffer, start: number) {
    if (start + 4 > stream.length) throw damaged("it ends in the middle of a sheet");
    this.stream = stream;
    this.start = start;
    this.type = stream.readUInt16LE(start);
    this.end = start + 4 + stream.readUInt16LE(start + 2);
    if (this.end > stream.length) throw damaged("it ends in the middle of a record");
  }

  get bytes(): Buffer {
    return this.stream.subarray(this.start, this.end);
  }

  get body(): Buffer {
    return this.stream.subarray(this.start + 4, this.end);
  }

  u16(offset: number): number {
    if (this.start + offset + 6 > this.end) throw damaged("a record is too short");
    return this.stream.readUInt16LE(this.start + 4 + offset);
  }

  next(): BiffRecord {
    return new BiffRecord(this.stream, this.end);
  }
}

/** The records after a BOF, up to and with its EOF. Those of a chart inside the sheet are passed over. */
export function* recordsOf(bof: BiffRecord): Generator<BiffRecord> {
  for (let record = bof, depth = 1; depth > 0; ) {
    record = record.next();
    if (BOF.has(record.type)) depth++;
    if (depth === 1) yield record;
    if (record.type === RECORD.eof) depth--;
  }
}

export function writeRecord(type: number, ...words: number[]): Uint8Array {
  const bytes = Buffer.alloc(4 + 2 * words.length);
  for (const [at, word] of [type, 2 * words.length, ...words].entries()) bytes.writeUInt16LE(word, 2 * at);
  return bytes;
}
