import { totalOf } from "../../total.ts";
import { BLOCK_SIZE } from "../layout.ts";
import { type Alphabet, partOf } from "../lz/costs.ts";
import { bitsSpent, canonicalCodes, codeLengths } from "../lz/huffman.ts";
import type { Plan } from "../lz/optimize.ts";
import { lengthOf, valueIn } from "../lz/token.ts";
import { BitWriter } from "./bit-writer.ts";
import {
  ALIGNED_BLOCK,
  ALIGNED_SYMBOLS,
  FOOTER_BITS,
  frameEnd,
  LITERALS,
  MAX_CODE_BITS,
  mainSymbols,
  OFFSET_BIAS,
  RECENT_OFFSETS,
  slotOf,
  UNCOMPRESSED_BLOCK,
  VERBATIM_BLOCK,
} from "./format.ts";
import {
  ALIGNED,
  alignedSymbol,
  countToken,
  LENGTHS,
  LONG_LENGTH,
  lengthSymbol,
  MAIN,
  matchSymbol,
} from "./symbols.ts";
import { planTree, writeTree } from "./tree-writer.ts";

/** Extractors hold a frame in a buffer this much larger than its output. */
const MAX_FRAME_GROWTH = 6144;
/** At most two blocks reach out of a frame, and those inside it grow no more than uncompressed ones. */
const MAX_BLOCK_GROWTH = MAX_FRAME_GROWTH / 3;
const UNCOMPRESSED_HEADER_BITS = 16 + 32 * RECENT_OFFSETS;
/** A verbatim block is an aligned one whose eight codes all have three bits, and go unsent. */
const VERBATIM_LENGTHS = new Uint8Array(ALIGNED_SYMBOLS).fill(3);

/** Writes a folder's blocks in order, and keeps what each leaves to the next: recent offsets and code lengths. */
export class BlockWriter {
  readonly recent = [1, 1, 1];
  readonly #data: Uint8Array;
  readonly #out: BitWriter;
  readonly #sections: Alphabet[];
  #lengths: Uint8Array = new Uint8Array(ALIGNED.end);

  constructor(data: Uint8Array, windowBits: number) {
    this.#data = data;
    this.#sections = [{ start: 0, end: LITERALS }, { start: LITERALS, end: mainSymbols(windowBits) }, LENGTHS];
    this.#out = new BitWriter(Math.min(data.length, BLOCK_SIZE) + MAX_FRAME_GROWTH);
    // No translation of x86 calls.
    this.#out.write(0, 1);
  }

  get frames(): Uint8Array[] {
    return this.#out.frames;
  }

  /** Plans the smallest of a verbatim, an aligned and an uncompressed block. */
  plan(tokens: Int32Array, start: number, end: number): Plan {
    const frames = countFrames(tokens, start);
    const counts = frames.map((frame) => frame.counts).reduce((all, more) => all.map((n, symbol) => n + more[symbol]!));
    const lengths = new Uint8Array(ALIGNED.end);
    for (const part of [MAIN, LENGTHS]) lengths.set(codeLengths(partOf(counts, part), MAX_CODE_BITS), part.start);
    const lowBits = partOf(counts, ALIGNED);
    const lowLengths = codeLengths(lowBits, 7);
    const aligned = 3 * ALIGNED_SYMBOLS + bitsSpent(lowBits, lowLengths) < bitsSpent(lowBits, VERBATIM_LENGTHS);
    lengths.set(aligned ? lowLengths : VERBATIM_LENGTHS, ALIGNED.start);
    const trees = this.#sections.map((section) => planTree(partOf(lengths, section), partOf(this.#lengths, section)));

    const headerBits = totalOf(trees, (tree) => tree.bits) + (aligned ? 3 * ALIGNED_SYMBOLS : 0);
    const growths = frames.map((frame) => frame.plainBits + bitsSpent(frame.counts, lengths) - 8 * frame.size);
    const growth = headerBits + totalOf(growths, (bits) => bits);
    if (growth >= UNCOMPRESSED_HEADER_BITS || headerBits + Math.max(...growths) > 8 * MAX_BLOCK_GROWTH) {
      const bits = 8 * (end - start) + UNCOMPRESSED_HEADER_BITS;
      return { bits, counts, lengths, write: () => this.#writeUncompressed(start, end) };
    }
    const write = (): void => {
      this.#out.write(aligned ? ALIGNED_BLOCK : VERBATIM_BLOCK, 3);
      this.#out.write(end - start, 24);
      if (aligned) for (const length of lowLengths) this.#out.write(length, 3);
      for (const tree of trees) writeTree(this.#out, tree);
      this.#lengths = lengths;
      this.#writeTokens(tokens, start);
    };
    return { bits: 8 * (end - start) + growth, counts, lengths, write };
  }

  #writeTokens(tokens: Int32Array, start: number): void {
    const [out, lengths] = [this.#out, this.#lengths];
    const codes = new Uint16Array(lengths.length);
    for (const part of [MAIN, LENGTHS, ALIGNED]) codes.set(canonicalCodes(partOf(lengths, part)), part.start);
    const writeSymbol = (symbol: number): void => out.write(codes[symbol]!, lengths[symbol]!);
    let at = start;
    for (const token of tokens) {
      const length = lengthOf(token);
      const value = valueIn(token);
      if (length === 1) {
        writeSymbol(value);
      } else {
        const slot = slotOf(value);
        const footerBits = FOOTER_BITS[slot]!;
        writeSymbol(matchSymbol(slot, length));
        if (length >= LONG_LENGTH) writeSymbol(lengthSymbol(length));
        if (footerBits < 3) {
          out.write(value, footerBits);
        } else {
          out.write(value >> 3, footerBits - 3);
          writeSymbol(alignedSymbol(value));
        }
        this.#remember(value);
      }
      at += length;
      this.#reach(at);
    }
  }

  #remember(code: number): void {
    const recent = this.recent;
    const offset = recent[code] ?? code - OFFSET_BIAS;
    if (code >= RECENT_OFFSETS) recent[2] = recent[1]!;
    recent[code < RECENT_OFFSETS ? code : 1] = recent[0]!;
    recent[0] = offset;
  }

  #writeUncompressed(start: number, end: number): void {
    const out = this.#out;
    out.write(UNCOMPRESSED_BLOCK, 3);
    out.write(end - start, 24);
    out.align();
    for (const offset of this.recent) out.bytes([offset, offset >> 8, offset >> 16, 0]);
    for (let from = start, to = start; from < end; from = to) {
      to = Math.min(frameEnd(from), end);
      out.bytes(this.#data.subarray(from, to));
      if (to === end && (end - start) % 2 === 1) out.bytes([0]);
      this.#reach(to);
    }
  }

  #reach(at: number): void {
    if (at % BLOCK_SIZE === 0 || at === this.#data.length) this.#out.endFrame();
  }
}

function countFrames(tokens: Int32Array, start: number): { counts: Int32Array; plainBits: number; size: number }[] {
  const frames = [];
  for (let index = 0, at = start; index < tokens.length; ) {
    const frame = { counts: new Int32Array(ALIGNED.end), plainBits: 0, size: 0 };
    for (const room = frameEnd(at) - at; index < tokens.length && frame.size < room; index++) {
      frame.plainBits += countToken(tokens[index]!, frame.counts);
      frame.size += lengthOf(tokens[index]!);
    }
    frames.push(frame);
    at += frame.size;
  }
  return frames;
}
