import { expect, test } from "vitest";
import { extractCabinet } from "../../../../src/formats/cab/index.ts";
import { cabextract } from "../../../support/extractors.ts";
import { bytesOf, differingFiles, within } from "../samples.ts";
import { quantumRun, quantumSample, quantumSet, WINDOWS } from "./encoder.ts";

async function expectAgreement({ plain, cabinet, set }) {
  const files = [{ name: "a", data: plain }];
  expect(differingFiles(await cabextract(set ?? cabinet), files)).toEqual([]);
  expect(differingFiles(bytesOf(extractCabinet(cabinet ?? set[0].data, set && within(set))), files)).toEqual([]);
}

// Long enough to pass the window's end, and for the selector to be reordered several times.
test.each(WINDOWS)("cabextract agrees on Quantum with a window of %i bits", (bits) =>
  expectAgreement(quantumSample(bits, 2 ** bits + 300_001)),
);

test.each([10, 21])("cabextract agrees on a Quantum set with a window of %i bits", (bits) =>
  expectAgreement(quantumSet(bits)),
);

test("cabextract agrees on Quantum at its tightest", () => expectAgreement(quantumRun(8)));
