// Quantum is LZ77 with adaptive arithmetic coding. Each item is a symbol from the selector table, and then a literal, or
// a copy's length and distance. Each of those has a table of its own, and long ones add raw bits. Microsoft publishes no
// specification: docs/reference/cabinets.md says where these facts are from.

import { Table } from "./table.ts";

export const MIN_WINDOW_BITS = 10;
export const MAX_WINDOW_BITS = 21;

/** The selector's symbols. From `FIRST_LITERAL` on, each stands for 64 bytes, the highest first. */
export const [LONG_COPY, COPY_OF_4, COPY_OF_3, FIRST_LITERAL] = [0, 1, 2, 3];

/** A range of lengths or distances: its first value, and how many raw bits are added to that. */
export interface Slot {
  first: number;
  extraBits: number;
}

function slots(count: number, first: number, extraBitsOf: (slot: number) => number): Slot[] {
  let next = first;
  return Array.from({ length: count }, (_, at) => {
    const slot = { first: next, extraBits: extraBitsOf(at) };
    next += 1 << slot.extraBits;
    return slot;
  });
}

export const LENGTH_SLOTS = slots(27, 5, (slot) => (slot < 6 || slot === 26 ? 0 : (slot - 2) >> 2));
export const DISTANCE_SLOTS = slots(2 * MAX_WINDOW_BITS, 1, (slot) => (slot < 4 ? 0 : (slot - 2) >> 1));

export interface Tables {
  selector: Table;
  /** By the selector's symbol: three tables of distances, and four of literals. */
  selected: Table[];
  lengths: Table;
}

/** The tables last for a whole folder. */
export function startTables(windowBits: number): Tables {
  const distances = [windowBits, Math.min(windowBits, 18), Math.min(windowBits, 12)].map((bits) => 2 * bits);
  return {
    selector: new Table(7),
    selected: [...distances, 64, 64, 64, 64].map((size) => new Table(size)),
    lengths: new Table(LENGTH_SLOTS.length),
  };
}
