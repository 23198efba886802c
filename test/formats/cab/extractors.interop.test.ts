import { afterAll, describe, expect, test } from "vitest";
import { writeCabinet, writeCabinetSet } from "../../../src/formats/cab/index.ts";
import { bsdtar, cabextract, gcab, sevenZip, startWine } from "../../support/extractors.ts";
import { assortedFiles, differingFiles, patchwork, SHAPES } from "./samples.ts";

const { extract: cabinetApi, stop } = startWine();
afterAll(stop);
const everyExtractor = { cabextract, gcab, sevenZip, bsdtar, cabinetApi };

async function expectExtracted(extractors, cabinet, files) {
  for (const [name, extract] of Object.entries(extractors)) {
    expect.soft(differingFiles(await extract(cabinet), files), name).toEqual([]);
  }
}

describe.each(["none", "mszip", "lzx"])("%s", (compression) => {
  test.each(Object.keys(SHAPES))("every extractor reads a cabinet of %s", async (shape) => {
    const files = [{ name: "a.bin", data: SHAPES[shape]() }];
    await expectExtracted(everyExtractor, writeCabinet(files, { compression }), files);
  });

  test.each([1, 2, 3])("every extractor reads mixed files of seed %i", async (seed) => {
    const files = [0, 1, 2, 3].map((at) => ({ name: `folder/f${at}.bin`, data: patchwork(4 * seed + at) }));
    await expectExtracted(everyExtractor, writeCabinet(files, { compression }), files);
  });

  test.each([{ header: 6144 }, { header: 21, folder: 7, block: 8 }])(
    "extractors read the reserves %j",
    async (reserve) => {
      const files = assortedFiles(1);
      await expectExtracted(everyExtractor, writeCabinet(files, { compression, reserve }), files);
      const options = { compression, reserve, cabinetBytes: 40_000, cabinetName: (index) => `part${index}.cab` };
      await expectExtracted({ cabextract, sevenZip }, writeCabinetSet(files, options), files);
    },
  );

  test.each([2048, 5000, 33_000, 100_000])("the extractors of sets read cabinets of %i bytes", async (cabinetBytes) => {
    const files = assortedFiles(cabinetBytes);
    const set = writeCabinetSet(files, { compression, cabinetBytes, cabinetName: (index) => `part${index}.cab` });
    expect(set.length).toBeGreaterThan(1);
    // Wine starts once for each cabinet, so it gets only the short sets.
    await expectExtracted({ cabextract, sevenZip, ...(set.length < 20 && { cabinetApi }) }, set, files);
  });
});
