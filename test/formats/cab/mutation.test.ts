import { describe, expect, test } from "vitest";
import { seeded } from "../../../scripts/bench/generate.ts";
import {
  extractCabinet,
  FormatError,
  findCabinets,
  writeCabinet,
  writeCabinetSet,
} from "../../../src/formats/cab/index.ts";
import { parseVolume } from "../../../src/formats/cab/parse.ts";
import { fuzzRuns } from "../../support/fuzz.ts";
import { quantumSample } from "./quantum/encoder.ts";
import { ascii, join, noise, phonebookText, thrownBy, within } from "./samples.ts";

const files = [
  { name: "a.pbk", data: join(phonebookText(3000), new Uint8Array(30_000), phonebookText(2000, 2)) },
  { name: "b/ü", data: noise(2500) },
];

/** A checksum would stop nearly every mutation before it reached a decoder. */
function withoutChecksums(cabinet) {
  const blocks = parseVolume(cabinet).folders.flatMap((folder) => folder.blocks);
  for (const { place } of blocks) cabinet.fill(0, place.offset, place.offset + 4);
  return cabinet;
}

function mutate(cabinet, draw) {
  let bytes = cabinet.slice();
  for (let left = 1 + draw(3); left > 0; left--) {
    // The structures and the first code tables are at the front.
    const at = draw(draw(2) ? 250 : bytes.length + 1);
    const kind = draw(8);
    if (kind < 3) bytes[at] ^= 1 << draw(8);
    else if (kind < 5) bytes[at] = draw(256);
    else if (kind < 7) bytes.fill(draw(2) * 255, at, at + 1 + draw(4));
    else bytes = join(bytes.subarray(0, at), bytes.subarray(at + 1 + draw(40)));
  }
  return bytes;
}

function expectOnlyOurErrors(read) {
  const causes = new Set();
  for (let seed = 0; seed < fuzzRuns(500); seed++) {
    const error = thrownBy(() => read(seeded(seed)));
    causes.add(error?.message.replace(/0x\w+|\d+/g, ""));
    if (!error) continue;
    expect(error, `seed ${seed}: ${error.stack}`).toBeInstanceOf(FormatError);
    expect(error.message).toMatch(/^CF(HEADER|FOLDER|FILE|DATA) at offset \d+/);
  }
  // Otherwise the mutations would all be stopping at one early check.
  expect(causes).toContain(undefined);
  expect(causes.size).toBeGreaterThan(8);
}

describe.each(["none", "mszip", "lzx"])("the reader returns or throws its own error: %s", (compression) => {
  test("a mutated cabinet", () => {
    const cabinet = withoutChecksums(writeCabinet(files, { compression }));
    expectOnlyOurErrors((draw) => extractCabinet(mutate(cabinet, draw)));
  });

  test("a set with one mutated cabinet", () => {
    const set = writeCabinetSet(files, { compression, cabinetBytes: 2048, cabinetName: String });
    for (const { data } of set) withoutChecksums(data);
    expectOnlyOurErrors((draw) => {
      const at = draw(set.length);
      const mutated = set.with(at, { ...set[at], data: mutate(set[at].data, draw) });
      extractCabinet(mutated[draw(set.length)].data, within(mutated));
    });
  });
});

describe("the reader returns or throws its own error", () => {
  const readAll = (bytes) => findCabinets(bytes).cabinets.flatMap(({ entries }) => entries.map(({ read }) => read()));

  test("a mutated Quantum cabinet", () => {
    const cabinet = withoutChecksums(quantumSample(12, 34_000).cabinet);
    expectOnlyOurErrors((draw) => extractCabinet(mutate(cabinet, draw)));
  });

  test("mutated cabinets among other bytes and false signatures", () => {
    const cabinet = withoutChecksums(writeCabinet(files));
    expectOnlyOurErrors((draw) => {
      const lead = [ascii("MSCF"), cabinet.subarray(0, draw(120)), noise(draw(50))].slice(draw(4));
      readAll(join(...lead, mutate(cabinet, draw), draw(2) ? mutate(cabinet, draw) : noise(draw(9))));
    });
  });

  test("a mutated part of a set", () => {
    const set = writeCabinetSet(files, { cabinetBytes: 2048, cabinetName: String });
    for (const { data } of set) withoutChecksums(data);
    expectOnlyOurErrors((draw) => {
      const atHand = set
        .filter(() => draw(4))
        .map(({ name, data }) => ({ name, data: draw(3) ? data : mutate(data, draw) }));
      const options = { ...within(atHand), cabinetsLike: () => atHand.map(({ name }) => name) };
      for (const { read } of findCabinets(mutate(set[draw(set.length)].data, draw), options).cabinets[0].entries)
        read();
    });
  });
});

test("a sound cabinet is found whatever false starts come before it", () => {
  const [decoy, cabinet] = [writeCabinet(files), writeCabinet([{ name: "real", data: ascii("text") }])];
  for (let seed = 0; seed < fuzzRuns(500); seed++) {
    const draw = seeded(seed);
    const lead = join(
      noise(1 + draw(9), seed),
      mutate(decoy.subarray(0, draw(120)), draw),
      noise(draw(200), seed, 1 + 255 * draw(2)),
    );
    const { offset, entries } = findCabinets(join(lead, cabinet, noise(5000 * draw(2)))).cabinets.at(-1);
    expect([offset, entries[0].read()], `seed ${seed}`).toEqual([lead.length, ascii("text")]);
  }
});

test("checksums catch every flipped bit of a block's data", () => {
  const cabinet = writeCabinet([{ name: "a", data: phonebookText(203) }], { compression: "none" });
  for (let bit = 8 * 70; bit < 8 * cabinet.length; bit++) {
    const flipped = cabinet.with(bit >> 3, cabinet[bit >> 3] ^ (1 << (bit & 7)));
    expect(() => extractCabinet(flipped)).toThrow("checksum");
  }
});
