import type { Steps } from "../steps.ts";
import { BLOCK_SIZE, METHODS } from "./layout.ts";
import { encodeLzx } from "./lzx/encode.ts";
import { encodeMszip } from "./mszip/encode.ts";
import type { PackedFolder } from "./serialize.ts";

export type Compression = "none" | "mszip" | "lzx";

export function* compressFolder(data: Uint8Array, compression: Compression): Steps<PackedFolder> {
  const { type, blocks } = yield* encode(data, compression);
  return {
    type,
    blocks: blocks.map((block, index) => ({
      data: block,
      size: Math.min(BLOCK_SIZE, data.length - index * BLOCK_SIZE),
    })),
  };
}

function* encode(data: Uint8Array, compression: Compression): Steps<{ type: number; blocks: Uint8Array[] }> {
  switch (compression) {
    case "none": {
      const slice = (_: unknown, index: number): Uint8Array =>
        data.subarray(index * BLOCK_SIZE, (index + 1) * BLOCK_SIZE);
      return {
        type: METHODS.indexOf("none"),
        blocks: Array.from({ length: Math.ceil(data.length / BLOCK_SIZE) }, slice),
      };
    }
    case "mszip":
      return { type: METHODS.indexOf("mszip"), blocks: yield* encodeMszip(data) };
    case "lzx": {
      const { windowBits, frames } = yield* encodeLzx(data);
      return { type: METHODS.indexOf("lzx") | (windowBits << 8), blocks: frames };
    }
    default:
      throw new RangeError(`The compression is ${JSON.stringify(compression)}, expected "none", "mszip" or "lzx".`);
  }
}
