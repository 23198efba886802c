import type { Steps } from "../../steps.ts";
import { BLOCK_SIZE } from "../layout.ts";
import { MatchFinder } from "../lz/match-finder.ts";
import { compress, type Format, type Plan } from "../lz/optimize.ts";
import { BitWriter } from "./bit-writer.ts";
import { countToken, planBlock } from "./block.ts";
import { DISTANCES, MAIN, MAX_MATCH, MIN_MATCH } from "./format.ts";
import { DeflateParser } from "./parse.ts";

/** Gives one finished deflate stream for each 32 KiB, whose matches may reach into the 32 KiB before. */
export function* encodeMszip(data: Uint8Array): Steps<Uint8Array[]> {
  const blockBytes = Math.min(data.length, BLOCK_SIZE);
  const out = new BitWriter(blockBytes);
  const parser = new DeflateParser(data, blockBytes);
  const format: Format = {
    alphabets: [MAIN, DISTANCES],
    headerBits: 150,
    parse: (matches, start, end, costs) => parser.parse(matches, start, end, costs),
    count: countToken,
    plan(tokens, start, end): Plan {
      const last = end % BLOCK_SIZE === 0 || end === data.length;
      const plan = planBlock(out, tokens, last);
      const write = (): void => {
        plan.write();
        if (last) out.endStream(data.subarray(start - (start % BLOCK_SIZE), end));
      };
      return { ...plan, write };
    },
  };
  const finder = new MatchFinder(data, { minLength: MIN_MATCH, maxLength: MAX_MATCH, maxOffset: BLOCK_SIZE - 1 });
  const passes = data.length <= 2 ** 21 ? 3 : 1;
  yield* compress(data, finder, format, { chunkBytes: BLOCK_SIZE, stepBytes: 2048, passes });
  return out.blocks;
}
