import { expect, test } from "vitest";
import { extractCabinet, LimitError, writeCabinet, writeCabinetSet } from "../../../src/formats/cab/index.ts";
import { u16 } from "./assemble.ts";
import { bytesOf, differingFiles, join, noise, within } from "./samples.ts";

const files = [
  { name: "a", data: noise(40_000) },
  { name: "b", data: noise(10) },
];
const write = (reserve) => writeCabinet(files, { compression: "none", reserve });

test("reserves are zeros of the given sizes, and the files read as before", () => {
  const cabinet = write({ header: 6144, folder: 5, block: 3 });
  expect(cabinet.length).toBe(write().length + 4 + 6144 + 5 + 2 * 3);
  expect(cabinet.slice(36, 40 + 6144)).toEqual(join(u16(6144, 0x0305), new Uint8Array(6144)));
  expect(differingFiles(bytesOf(extractCabinet(cabinet)), files)).toEqual([]);
});

test("each cabinet of a set has them, and keeps to its size", () => {
  const options = { reserve: { header: 6144, folder: 255, block: 255 }, cabinetName: String };
  const set = writeCabinetSet(files, { ...options, cabinetBytes: 9000 });
  for (const { data } of set) expect([data.length <= 9000, data.slice(36, 40)]).toEqual([true, u16(6144, 0xffff)]);
  expect(differingFiles(bytesOf(extractCabinet(set[0].data, within(set))), files)).toEqual([]);
  expect(() => writeCabinetSet(files, { ...options, cabinetBytes: 8000 })).toThrow("at least 8702 bytes");
});

test.each([{ header: 60_001 }, { folder: 256 }, { block: -1 }, { header: 0.5 }])("%j is refused", (reserve) => {
  expect(() => write(reserve)).toThrow(LimitError);
});
