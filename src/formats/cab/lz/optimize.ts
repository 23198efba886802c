import type { Steps } from "../../steps.ts";
import { type Alphabet, costsFrom, estimateBits, firstCosts } from "./costs.ts";
import type { Matches, MatchFinder } from "./match-finder.ts";
import { lengthOf } from "./token.ts";

/** One way to write a block. Nothing changes until it is written. */
export interface Plan {
  bits: number;
  counts: Int32Array;
  lengths: Uint8Array;
  write(): void;
}

/** What deflate and LZX each bring to the search for a small encoding. */
export interface Format {
  alphabets: Alphabet[];
  /** About what a block's header costs, apart from its symbols. */
  headerBits: number;
  /** The cheapest tokens for a range at these costs. */
  parse(matches: Matches, start: number, end: number, costs: Int32Array): Int32Array;
  count(token: number, counts: Int32Array): void;
  plan(tokens: Int32Array, start: number, end: number): Plan;
}

/** Chosen by the input's size alone, so that the same input always gives the same output. */
export interface Effort {
  /** The bytes that are searched and divided into blocks together. */
  chunkBytes: number;
  /** Blocks begin at multiples of this. */
  stepBytes: number;
  /** The most times that a block is parsed, each time with the costs of the time before. */
  passes: number;
}

/** The best parse depends on the codes and the best codes on the parse, so each is fitted to the other in turn. */
export function* compress(data: Uint8Array, finder: MatchFinder, format: Format, effort: Effort): Steps<void> {
  const { alphabets } = format;
  let costs = firstCosts(data.subarray(0, effort.chunkBytes), alphabets.at(-1)!.end);
  for (let start = 0; start < data.length; start += effort.chunkBytes) {
    const end = Math.min(start + effort.chunkBytes, data.length);
    const matches = finder.scan(start, end);
    yield end - start;
    // Later chunks start from the costs of the block before. The first has only a guess, so it gets a pass more.
    if (start === 0)
      costs = costsFrom(countSteps(format.parse(matches, start, end, costs), format, end).at(-1)!, alphabets);
    const survey = format.parse(matches, start, end, costs);
    const totals = countSteps(survey, format, effort.stepBytes);
    const blocks = splitBlocks(totals, format);
    for (const [from, to] of blocks) {
      const blockStart = start + from * effort.stepBytes;
      const blockEnd = Math.min(start + to * effort.stepBytes, end);
      costs = costsFrom(
        totals[to]!.map((count, symbol) => count - totals[from]![symbol]!),
        alphabets,
      );
      let best: Plan | undefined;
      for (let pass = 0; pass < effort.passes; pass++) {
        const surveyed = pass === 0 && blocks.length === 1;
        const tokens = surveyed ? survey : format.parse(matches, blockStart, blockEnd, costs);
        const plan = format.plan(tokens, blockStart, blockEnd);
        yield blockEnd - blockStart;
        costs = costsFrom(plan.counts, alphabets, plan.lengths);
        if (plan.bits === best?.bits) break;
        if (!best || plan.bits < best.bits) best = plan;
      }
      best!.write();
    }
  }
}

/** The counts of all symbols before each step's start, and last those of the whole. */
function countSteps(tokens: Int32Array, format: Format, stepBytes: number): Int32Array[] {
  const counts = new Int32Array(format.alphabets.at(-1)!.end);
  const totals: Int32Array[] = [];
  let at = 0;
  for (let index = 0; index < tokens.length; index++) {
    if (at >= totals.length * stepBytes) totals.push(counts.slice());
    format.count(tokens[index]!, counts);
    at += lengthOf(tokens[index]!);
  }
  if (at > totals.length * stepBytes) totals.push(counts);
  return [...totals, counts];
}

/** The cheapest division into blocks, as ranges of steps: new codes must save more than their header costs. */
function splitBlocks(totals: Int32Array[], { alphabets, headerBits }: Format): [from: number, to: number][] {
  const best = totals.map((_, step) => ({ bits: step === 0 ? 0 : Infinity, from: 0 }));
  for (let to = 1; to < totals.length; to++) {
    for (let from = 0; from < to; from++) {
      const bits = best[from]!.bits + headerBits + estimateBits(totals[from]!, totals[to]!, alphabets);
      if (bits < best[to]!.bits) best[to] = { bits, from };
    }
  }
  const blocks: [number, number][] = [];
  for (let to = totals.length - 1; to > 0; to = best[to]!.from) blocks.unshift([best[to]!.from, to]);
  return blocks;
}
