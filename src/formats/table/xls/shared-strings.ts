// SheetJS skips the runs of a text, which tell a raised footnote mark from a digit, so this record is read here.

import type { Buffer } from "node:buffer";
import { CellRuns, type Font } from "../cell-runs.ts";
import { damaged, type SharedStrings } from "../limits.ts";
import { type BiffRecord, RECORD } from "./records.ts";

const [IS_WIDE, HAS_GUIDE, HAS_RUNS] = [1, 4, 8];

/** Where a run starts in its text, and its font. */
export type Run = [start: number, font: Font];

export function withRuns(text: string, runs: Run[]): string {
  const gathered = new CellRuns();
  let [at, font]: [number, Font | undefined] = [0, undefined];
  for (const [start, next] of runs) {
    gathered.add(text.slice(at, start), font);
    [at, font] = [Math.max(at, start), next];
  }
  gathered.add(text.slice(at), font);
  return gathered.take();
}

/** Reads on through the records that continue a long one. */
class ContinuedRecord {
  #record: BiffRecord;
  readonly #stream: Buffer;
  #at: number;

  constructor(record: BiffRecord) {
    this.#record = record;
    this.#stream = record.stream;
    this.#at = record.start + 4;
  }

  hasMore(): boolean {
    while (this.#at === this.#record.end) {
      const next = this.#record.next();
      if (next.type !== RECORD.continued) return false;
      [this.#record, this.#at] = [next, next.start + 4];
    }
    return true;
  }

  number(bytes: number): number {
    let value = 0;
    for (let place = 0; place < bytes; place++) {
      if (!this.hasMore()) throw damaged("its texts end early");
      value += this.#stream.readUInt8(this.#at++) * 256 ** place;
    }
    return value;
  }

  /** Each record that the characters go on in says anew how wide they are. */
  text(length: number, flags: number): string {
    let text = "";
    for (let width = 1 + (flags & IS_WIDE); ; width = 1 + (this.number(1) & IS_WIDE)) {
      const end = Math.min(this.#at + width * (length - text.length), this.#record.end);
      text += this.#stream.toString(width === 2 ? "utf16le" : "latin1", this.#at, end);
      this.#at = end;
      if (text.length === length) return text;
    }
  }
}

export function readSharedStrings(record: BiffRecord, fontAt: (index: number) => Font, strings: SharedStrings): void {
  const reader = new ContinuedRecord(record);
  const [_uses, count] = [reader.number(4), reader.number(4)];
  for (let read = 0; read < count && reader.hasMore(); read++) {
    const [length, flags] = [reader.number(2), reader.number(1)];
    const runCount = flags & HAS_RUNS ? reader.number(2) : 0;
    const guideBytes = flags & HAS_GUIDE ? reader.number(4) : 0;
    const text = reader.text(length, flags);
    const runs = Array.from({ length: runCount }, (): Run => [reader.number(2), fontAt(reader.number(2))]);
    for (let skipped = 0; skipped < guideBytes; skipped++) reader.number(1);
    strings.add(withRuns(text, runs));
  }
}
