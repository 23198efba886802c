// A simple Quantum encoder, for inputs longer than any sample. It shares the decoder's tables, so cabextract must confirm it.
import { seeded } from "../../../../scripts/bench/generate.ts";
import { DISTANCE_SLOTS, LENGTH_SLOTS, startTables } from "../../../../src/formats/cab/quantum/format.ts";
import { assemble, oneFile } from "../assemble.ts";

class BlockWriter {
  bits = [];
  raw = new Map();
  low = 0;
  high = 0xffff;
  undecided = 0;

  settle(bit) {
    this.bits.push(bit);
    for (; this.undecided > 0; this.undecided--) this.bits.push(1 - bit);
  }

  symbol(table, symbol) {
    const entry = table.symbols.indexOf(symbol);
    let below = 0;
    for (let at = 0; at < entry; at++) below += table.weights[at];
    const range = this.high - this.low + 1;
    this.high = this.low + Math.floor((range * (below + table.weights[entry])) / table.total) - 1;
    this.low += Math.floor((range * below) / table.total);
    table.count(entry);
    for (;;) {
      const settled = this.high < 0x8000 ? 0 : this.low >= 0x8000 ? 0x8000 : 0x4000;
      if (settled !== 0x4000) this.settle(settled >> 15);
      else if (this.low >= 0x4000 && this.high < 0xc000) this.undecided++;
      else return;
      this.low = 2 * (this.low - settled);
      this.high = 2 * (this.high - settled) + 1;
    }
  }

  /** Raw bits go where the decoder will stand, which is 16 bits ahead. */
  value(table, slots, value) {
    const slot = slots.findLastIndex(({ first }) => first <= value);
    this.symbol(table, table.weights.length - 1 - slot);
    const place = 16 + this.bits.length + this.undecided;
    const { first, extraBits } = slots[slot];
    const bits = Array.from({ length: extraBits }, (_, at) => ((value - first) >> (extraBits - 1 - at)) & 1);
    this.raw.set(place, [...(this.raw.get(place) ?? []), ...bits]);
  }

  finish() {
    const length = 16 + this.bits.length + this.undecided;
    this.undecided++;
    this.settle(this.low < 0x4000 ? 0 : 1);
    const bits = [];
    for (let at = 0; at <= length; at++)
      bits.push(...(this.raw.get(at) ?? []), ...(at < length ? [this.bits[at] ?? 0] : []));
    const bytes = new Uint8Array(Math.ceil(bits.length / 8));
    for (let at = 0; at < bits.length; at++) bytes[at >> 3] |= bits[at] << (7 - (at & 7));
    return bytes;
  }
}

/** Encodes each block's items: a byte, or `{ length, distance }`. */
export function encodeBlocks(windowBits, blocks) {
  const { selector, selected, lengths } = startTables(windowBits);
  return blocks.map((items) => {
    const writer = new BlockWriter();
    for (const item of items) {
      const kind = typeof item === "number" ? 6 - (item >> 6) : ({ 3: 2, 4: 1 }[item.length] ?? 0);
      writer.symbol(selector, kind);
      if (kind === 0) writer.value(lengths, LENGTH_SLOTS, item.length);
      if (kind < 3) writer.value(selected[kind], DISTANCE_SLOTS, item.distance);
      else writer.symbol(selected[kind], 63 - (item & 63));
    }
    return { data: writer.finish(), size: items.reduce((size, item) => size + (item.length ?? 1), 0) };
  });
}

export const quantumType = (windowBits) => 0x42 | (windowBits << 8);

/** Random items that use every slot, with literals uneven enough to be reordered, and the bytes that they stand for. */
export function quantumSample(windowBits, size, seed = windowBits) {
  const draw = seeded(seed);
  const plain = new Uint8Array(size);
  const blocks = [];
  for (let at = 0; at < size; ) {
    const items = [];
    // Beyond the first blocks, long copies fill a large window quickly.
    const copyShare = at < 100_000 ? 1 : 7;
    for (const end = Math.min(at + 32_768, size); at < end; ) {
      const length = Math.min([3, 4, 5 + draw(2 << draw(8)), copyShare > 1 ? 259 : 5][draw(4)], 259, end - at);
      if (at === 0 || length < 3 || draw(8) >= copyShare) {
        plain[at] = 64 * draw(4) + ((draw(1 + draw(64)) * 7) % 64);
        items.push(plain[at++]);
        continue;
      }
      const bits = Math.min(windowBits, { 3: 12, 4: 18 }[length] ?? 21);
      const farthest = Math.min(at, 2 << draw(bits));
      const distance = draw(8) ? 1 + draw(farthest) : farthest;
      items.push({ length, distance });
      for (const stop = at + length; at < stop; at++) plain[at] = plain[at - distance];
    }
    blocks.push(items);
  }
  const encoded = encodeBlocks(windowBits, blocks);
  return { plain, blocks: encoded, cabinet: oneFile(quantumType(windowBits), ...encoded) };
}

/** One file over three cabinets, each of which ends inside a block. */
export function quantumSet(windowBits) {
  const { plain, blocks } = quantumSample(windowBits, 110_000);
  const head = ({ data }) => ({ data: data.subarray(0, 100), size: 0 });
  const tail = ({ data, size }) => ({ data: data.subarray(100), size });
  const parts = [
    { next: "1.cab", folder: 0xfffe, blocks: [blocks[0], head(blocks[1])] },
    { previous: "0.cab", next: "2.cab", folder: 0xffff, blocks: [tail(blocks[1]), head(blocks[2])] },
    { previous: "1.cab", folder: 0xfffd, blocks: [tail(blocks[2]), blocks[3]] },
  ];
  const set = parts.map(({ folder, blocks, ...links }, index) => ({
    name: `${index}.cab`,
    data: assemble({
      ...links,
      index,
      folders: [{ type: quantumType(windowBits), blocks }],
      files: [{ size: plain.length, folder }],
    }),
  }));
  return { plain, set };
}

export const WINDOWS = Array.from({ length: 12 }, (_, at) => 10 + at);

/** Nothing but the longest copy, which packs a block into a few bytes. */
export function quantumRun(blockCount) {
  const copies = [...Array(126).fill({ length: 259, distance: 1 }), { length: 133, distance: 1 }];
  const blocks = encodeBlocks(10, Array(blockCount).fill([7, ...copies]));
  return { plain: new Uint8Array(32_768 * blockCount).fill(7), blocks, cabinet: oneFile(quantumType(10), ...blocks) };
}
