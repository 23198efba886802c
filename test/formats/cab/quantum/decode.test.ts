import { describe, expect, test } from "vitest";
import { CabinetError, extractCabinet, LimitError } from "../../../../src/formats/cab/index.ts";
import { assemble, oneFile, stored, u16 } from "../assemble.ts";
import { join, sameBytes, thrownBy, within } from "../samples.ts";
import { encodeBlocks, quantumRun, quantumSample, quantumSet, quantumType, WINDOWS } from "./encoder.ts";

const plainOf = (cabinet, options) => extractCabinet(cabinet, options)[0].data;

describe("Quantum", () => {
  test.each(WINDOWS)("is read across blocks with a window of %i bits", (windowBits) => {
    const { plain, cabinet } = quantumSample(windowBits, 40_000);
    expect(sameBytes(plainOf(cabinet), plain)).toBe(true);
  });

  test("is read across the cabinets of a set", () => {
    const { plain, set } = quantumSet(16);
    expect(sameBytes(plainOf(set[1].data, within(set)), plain)).toBe(true);
  });

  test("may pack tighter than the other methods can, within the limit on size", () => {
    const { plain, blocks, cabinet } = quantumRun(8);
    expect(blocks.at(-1).data.length).toBeLessThan(32_768 / 1032);
    expect(sameBytes(plainOf(cabinet), plain)).toBe(true);
    expect(() => plainOf(cabinet, { maxBytes: plain.length - 1 })).toThrow(LimitError);
  });

  test("ignores the bytes left over in a block", () => {
    const [{ data, size }] = encodeBlocks(10, [[1, 2, { length: 5, distance: 2 }]]);
    expect([...plainOf(oneFile(quantumType(10), { data: join(data, u16(0xffff)), size }))]).toEqual([
      1, 2, 1, 2, 1, 2, 1,
    ]);
  });

  test.each([9, 22])("refuses a window of %i bits", (bits) => {
    expect(() => plainOf(oneFile(quantumType(bits), ...stored("ab").blocks))).toThrow("expected 10 to 21");
  });
});

describe("a damaged Quantum block is named with its folder", () => {
  const second = (items, change) => {
    const [first, block] = encodeBlocks(10, [[1, 2, 3], items]);
    const folders = [stored("x"), { type: quantumType(10), blocks: [first, { ...block, ...change?.(block) }] }];
    return assemble({ folders, files: [{ folder: 1, size: 4 }] });
  };

  test.each([
    ["before the folder's start", second([{ length: 3, distance: 4 }])],
    ["runs past the block's end", second([{ length: 9, distance: 1 }], () => ({ size: 8 }))],
    ["ends before the block is full", second([4, 5, 6, 7], ({ data }) => ({ data: data.subarray(0, -1) }))],
    ["the checksum is", second([4], () => ({ checksum: 1 }))],
    ["cut short", second([4]).subarray(0, -1)],
    ["claims 40000 bytes", second([4], () => ({ size: 40_000 }))],
  ])("%s", (cause, cabinet) => {
    const error = thrownBy(() => plainOf(cabinet));
    expect(error).toBeInstanceOf(CabinetError);
    expect(error.message).toContain("(Quantum folder 2, block 2): ");
    expect(error.message).toContain(cause);
  });
});
