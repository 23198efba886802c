import { describe, expect, test } from "vitest";
import { writeCabinet, writeCabinetSet } from "../../../src/formats/cab/index.ts";
import { sevenZipWasm } from "../../support/extractors.ts";
import { plainOf, SOUND_STREAMS } from "./lzx/streams.ts";
import { assortedFiles, differingFiles, patchwork, SHAPES } from "./samples.ts";

describe.each(["none", "mszip", "lzx"])("7-Zip reads our %s", (compression) => {
  test.each(Object.keys(SHAPES))("cabinet of %s", async (shape) => {
    const files = [{ name: "a", data: SHAPES[shape]() }];
    expect(differingFiles(await sevenZipWasm(writeCabinet(files, { compression })), files)).toEqual([]);
  });

  test("cabinet of several files, with paths and names beyond ASCII", async () => {
    const files = ["a", "b/c", "b/Zürich", "東京"].map((name, seed) => ({ name, data: patchwork(seed) }));
    expect(differingFiles(await sevenZipWasm(writeCabinet(files, { compression })), files)).toEqual([]);
  });

  test("set", async () => {
    const files = assortedFiles(1);
    const set = writeCabinetSet(files, { compression, cabinetBytes: 30_000, cabinetName: (index) => `${index}.cab` });
    expect(differingFiles(await sevenZipWasm(set), files)).toEqual([]);
  });
});

test.each(Object.keys(SOUND_STREAMS))("7-Zip agrees with our LZX decoder's tests on %s", async (name) => {
  const [stream, expected] = SOUND_STREAMS[name];
  expect(differingFiles(await sevenZipWasm(stream.cabinet), [{ name: "a", data: plainOf(expected) }])).toEqual([]);
});
