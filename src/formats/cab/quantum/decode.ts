import { DamagedData } from "../errors.ts";
import {
  COPY_OF_3,
  DISTANCE_SLOTS,
  FIRST_LITERAL,
  LENGTH_SLOTS,
  LONG_COPY,
  type Slot,
  startTables,
  type Tables,
} from "./format.ts";
import type { Table } from "./table.ts";

const [QUARTER, HALF] = [0x4000, 0x8000];

/** Witten, Neal and Cleary's 16-bit arithmetic decoder. Raw bits come from the same stream, wherever it stands. */
class BlockReader {
  readonly #data: Uint8Array;
  #position = 0;
  #low = 0;
  #high = 0xffff;
  #code: number;

  constructor(data: Uint8Array) {
    this.#data = data;
    this.#code = this.#bits(16);
  }

  #bit(): number {
    const at = this.#position++;
    if (at >> 3 >= this.#data.length) throw new DamagedData("the data ends before the block is full");
    return (this.#data[at >> 3]! >> (7 - (at & 7))) & 1;
  }

  #bits(count: number): number {
    let value = 0;
    for (let left = count; left > 0; left--) value = (value << 1) | this.#bit();
    return value;
  }

  symbol(table: Table): number {
    const { weights, total } = table;
    let low = this.#low;
    let code = this.#code;
    const range = this.#high - low + 1;
    const target = (((code - low + 1) * total - 1) / range) | 0;
    // From the top, where reordering puts the heaviest. `code` lies from `low` to `high`, so some entry holds the target.
    let entry = weights.length - 1;
    let below = total - weights[entry]!;
    while (below > target) below -= weights[--entry]!;
    let high = low + (((range * (below + weights[entry]!)) / total) | 0) - 1;
    low += ((range * below) / total) | 0;
    for (;;) {
      let settled: number;
      if (high < HALF) settled = 0;
      else if (low >= HALF) settled = HALF;
      else if (low >= QUARTER && high < HALF + QUARTER) settled = QUARTER;
      else break;
      low = (low - settled) << 1;
      high = ((high - settled) << 1) | 1;
      code = ((code - settled) << 1) | this.#bit();
    }
    this.#low = low;
    this.#high = high;
    this.#code = code;
    const symbol = table.symbols[entry]!;
    table.count(entry);
    return symbol;
  }

  /** A length or a distance. Their tables number the slots from the last. */
  value(table: Table, slots: Slot[]): number {
    const { first, extraBits } = slots[table.weights.length - 1 - this.symbol(table)]!;
    return first + this.#bits(extraBits);
  }
}

/** Decodes a folder's blocks in order. The output is the window, since no slot reaches further back than that. */
export class QuantumDecoder {
  readonly #output: Uint8Array;
  readonly #tables: Tables;

  constructor(output: Uint8Array, windowBits: number) {
    this.#output = output;
    this.#tables = startTables(windowBits);
  }

  decodeBlock(data: Uint8Array, start: number, end: number): void {
    const output = this.#output;
    const { selector, selected, lengths } = this.#tables;
    const reader = new BlockReader(data);
    for (let at = start; at < end; ) {
      const kind = reader.symbol(selector);
      const table = selected[kind]!;
      if (kind >= FIRST_LITERAL) {
        output[at++] = 255 - 64 * (kind - FIRST_LITERAL) - reader.symbol(table);
        continue;
      }
      const length = kind === LONG_COPY ? reader.value(lengths, LENGTH_SLOTS) : kind === COPY_OF_3 ? 3 : 4;
      const distance = reader.value(table, DISTANCE_SLOTS);
      if (distance > at) throw new DamagedData(`a copy reaches ${distance} bytes back, before the folder's start`);
      if (at + length > end) throw new DamagedData("a copy runs past the block's end");
      for (const stop = at + length; at < stop; at++) output[at] = output[at - distance]!;
    }
  }
}
