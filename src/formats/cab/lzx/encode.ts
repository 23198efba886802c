import type { Steps } from "../../steps.ts";
import { MatchFinder } from "../lz/match-finder.ts";
import { compress, type Format } from "../lz/optimize.ts";
import { BlockWriter } from "./block-writer.ts";
import { MAX_MATCH, MAX_WINDOW_BITS, MIN_MATCH, MIN_WINDOW_BITS } from "./format.ts";
import { LzxParser } from "./parse.ts";
import { ALIGNED, countToken, LENGTHS, MAIN } from "./symbols.ts";

/** Less for each byte as the input grows, so that the largest phonebook takes seconds. */
const EFFORTS = [
  { upTo: 2 ** 16, arrivals: 6, passes: 3, chunkBytes: 2 ** 16, stepBytes: 2048 },
  { upTo: 2 ** 19, arrivals: 4, passes: 2, chunkBytes: 2 ** 19, stepBytes: 8192 },
  { upTo: 2 ** 21, arrivals: 3, passes: 2, chunkBytes: 2 ** 17, stepBytes: 8192 },
  { upTo: Infinity, arrivals: 2, passes: 1, chunkBytes: 2 ** 17, stepBytes: 16_384 },
];

export function* encodeLzx(data: Uint8Array): Steps<{ windowBits: number; frames: Uint8Array[] }> {
  let windowBits = MIN_WINDOW_BITS;
  while (windowBits < MAX_WINDOW_BITS && 1 << windowBits < data.length) windowBits++;
  const effort = EFFORTS.find(({ upTo }) => data.length <= upTo)!;
  const writer = new BlockWriter(data, windowBits);
  const parser = new LzxParser(data, effort.chunkBytes, effort.arrivals);
  const format: Format = {
    alphabets: [MAIN, LENGTHS, ALIGNED],
    headerBits: 300,
    parse: (matches, start, end, costs) => parser.parse(matches, start, end, costs, writer.recent),
    count: countToken,
    plan: (tokens, start, end) => writer.plan(tokens, start, end),
  };
  // The format's greatest offset is the window less 3. One byte more of margin costs nothing.
  const maxOffset = (1 << windowBits) - 4;
  const finder = new MatchFinder(data, { minLength: MIN_MATCH, maxLength: MAX_MATCH, maxOffset });
  yield* compress(data, finder, format, effort);
  return { windowBits, frames: writer.frames };
}
