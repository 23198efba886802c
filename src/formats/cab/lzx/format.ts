/** LZX as Microsoft's MS-PATCH describes it, less what cabinets leave out: see docs/reference/cabinets.md. */
import { BLOCK_SIZE } from "../layout.ts";

export const MIN_WINDOW_BITS = 15;
export const MAX_WINDOW_BITS = 21;

export const VERBATIM_BLOCK = 1;
export const ALIGNED_BLOCK = 2;
export const UNCOMPRESSED_BLOCK = 3;

export const MIN_MATCH = 2;
export const MAX_MATCH = 257;
export const MAX_CODE_BITS = 16;

/** A main symbol is a literal, or an offset's slot and one of eight length headers. The last takes a length symbol. */
export const LITERALS = 256;
export const LONG_HEADER = 7;
export const LENGTH_SYMBOLS = 249;
export const ALIGNED_SYMBOLS = 8;

/** Pretree symbols up to 16 give the change in a code's length. The rest give runs. */
export const PRETREE_SYMBOLS = 20;
export const FEW_ZEROS = { symbol: 17, least: 4, bits: 4 };
export const MANY_ZEROS = { symbol: 18, least: 20, bits: 5 };
export const SAME_LENGTHS = { symbol: 19, least: 4, bits: 1 };

/** Offset codes 0 to 2 repeat a recent offset, and any other is the offset plus 2. */
export const RECENT_OFFSETS = 3;
export const OFFSET_BIAS = 2;

/** A slot is a range of offset codes: its base, plus a footer of so many bits. */
export const FOOTER_BITS = Uint8Array.from({ length: 50 }, (_, slot) => Math.min(Math.max((slot >> 1) - 1, 0), 17));
export const SLOT_BASE = Int32Array.from(FOOTER_BITS, (_, slot) =>
  FOOTER_BITS.subarray(0, slot).reduce((base, bits) => base + (1 << bits), 0),
);

export function slotOf(code: number): number {
  if (code < 4) return code;
  if (code >= 2 ** 18) return 34 + (code >> 17);
  const top = 31 - Math.clz32(code);
  return 2 * top + ((code >> (top - 1)) & 1);
}

export const mainSymbols = (windowBits: number): number => LITERALS + 8 * (slotOf((1 << windowBits) - 1) + 1);

/** Each data block of a cabinet holds one frame. */
export const frameEnd = (at: number): number => at - (at % BLOCK_SIZE) + BLOCK_SIZE;
