import { describe, expect, test } from "vitest";
import { extractCabinet, writeCabinet } from "../../../src/formats/cab/index.ts";
import { fuzzRuns } from "../../support/fuzz.ts";
import { patchwork, SHAPES, sameBytes } from "./samples.ts";

describe.each(["none", "mszip", "lzx"])("%s", (compression) => {
  const survives = (data) =>
    sameBytes(extractCabinet(writeCabinet([{ name: "a", data }], { compression }))[0].data, data);

  test.each(Object.keys(SHAPES))("gives back %s", (shape) => {
    expect(survives(SHAPES[shape]())).toBe(true);
  });

  test("gives back seeded mixtures of text, runs, copies and random bytes", () => {
    for (let seed = 0; seed < fuzzRuns(25); seed++) expect(survives(patchwork(seed)), `seed ${seed}`).toBe(true);
  });
});
