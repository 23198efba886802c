import { describe, expect, test } from "vitest";
import { findCabinets, LimitError, writeCabinet, writeCabinetSet } from "../../../src/formats/cab/index.ts";
import { assemble, patched, stored, u16, u32 } from "./assemble.ts";
import { ascii, join, noise, sameBytes, within } from "./samples.ts";

const cabinetOf = (name, data = ascii(`in ${name}`)) => writeCabinet([{ name, data }], { compression: "none" });
const namesIn = (bytes, options) =>
  findCabinets(bytes, options).cabinets.map(({ offset, entries }) => [offset, ...entries.map(({ name }) => name)]);
const [a, b] = [cabinetOf("a"), cabinetOf("b")];

describe("a cabinet behind other bytes", () => {
  test.each([
    ["a program", join(ascii("MZ"), noise(5000))],
    ["a signature alone", ascii("MSCF")],
    ["a signature at the start, with zeros", join(ascii("MSCF"), new Uint8Array(100))],
    ["a header that claims to reach over it", join(noise(9), patched(b.subarray(0, 36), 8, u32(170)), noise(60))],
    ["a copy of a cabinet's lists, with zeros for data", join(noise(9), b.subarray(0, 62), new Uint8Array(50))],
    ["a header followed by zeros", join(noise(9), b.subarray(0, 36), new Uint8Array(60))],
    ["the start of a cabinet whose block would take it in", join(noise(9), cabinetOf("b", noise(60)).subarray(0, 80))],
  ])("is found behind %s", (_, before) => {
    const { cabinets, cutShort } = findCabinets(join(before, a, noise(40)));
    expect(cabinets.map(({ offset }) => offset)).toEqual([before.length]);
    expect(cabinets[0].entries[0].read()).toEqual(ascii("in a"));
    expect(cutShort).toBeUndefined();
  });

  test("is found with the others, but not if it is a file of one", () => {
    const outer = cabinetOf("inner.cab", b);
    expect(namesIn(join(outer, noise(3), a))).toEqual([
      [0, "inner.cab"],
      [outer.length + 3, "a"],
    ]);
  });

  test("is reported if the file ends inside it", () => {
    const cut = b.subarray(0, -1);
    expect(findCabinets(join(a, cut)).cutShort.offset).toBe(a.length);
    expect(() => findCabinets(join(noise(9), cut))).toThrow("cut short");
    expect(() => findCabinets(noise(99))).toThrow("this is not a cabinet");
  });

  test("is reported with its damage if it is the only one", () => {
    expect(() => findCabinets(join(noise(9), patched(a, 68, u16(40_000))))).toThrow("the block claims 40000 bytes");
  });

  test("is joined to the rest of its set in the same file", () => {
    const data = noise(5000);
    const set = writeCabinetSet([{ name: "a", data }], { cabinetBytes: 2048, cabinetName: String });
    const { cabinets } = findCabinets(join(noise(9), ...set.map((part) => part.data)));
    expect(cabinets).toMatchObject([{ offset: 9, missing: [] }]);
    expect(sameBytes(cabinets[0].entries[0].read(), data)).toBe(true);
  });

  test("shares the limits with the others", () => {
    expect(() => findCabinets(join(a, b), { maxBytes: 7 })).toThrow(LimitError);
    expect(() => findCabinets(join(...Array(4097).fill(a)))).toThrow("more than 4096 cabinets");
  });

  // Read in full for each header, these blocks would be 130 million steps.
  test("is found behind thousands of false headers that share one long list of blocks", () => {
    const [count, blocks] = [2000, 65_535];
    const lists = patched(patched(b.subarray(0, 62), 40, u16(blocks)), 8, u32(2 ** 20));
    const headers = Array.from({ length: count }, (_, at) => patched(lists, 36, u32(62 * (count - at))));
    const before = join(noise(1), ...headers, new Uint8Array(8 * blocks));
    expect(namesIn(join(before, a))).toEqual([[before.length, "a"]]);
  });
});

describe("part of a set", () => {
  const files = [0, 1, 2, 3, 4, 5].map((at) => ({ name: `f${at}`, data: noise(at === 3 ? 130_000 : 33_000, at + 1) }));
  const set = writeCabinetSet(files, { compression: "none", cabinetBytes: 50_000, cabinetName: String });

  function outcomes(given, atHand, more) {
    const options = { ...within(set.filter((_, at) => atHand.includes(at))), ...more };
    const [{ entries, missing }] = findCabinets(set[given].data, options).cabinets;
    for (const { name, needs, read } of entries) {
      if (needs) expect(read).toThrow(`needs "${needs[0]}"`);
      else expect(sameBytes(read(), files.find((file) => file.name === name).data)).toBe(true);
    }
    return [entries.map(({ name, needs = [] }) => [name, ...needs].join(" ")), missing.map(({ name }) => name)];
  }

  test("gives the files that lie wholly in it, and what the others need", () => {
    expect(outcomes(0, [])).toEqual([["f0", "f1 1"], ["1"]]);
    expect(outcomes(1, [])).toEqual([
      ["f1 0", "f2", "f3 2"],
      ["0", "2"],
    ]);
    expect(outcomes(3, [])).toEqual([["f3 2 4"], ["2", "4"]]);
  });

  test("goes on beyond a gap, and names a file that spans it once", () => {
    const cabinetsLike = () => set.map(({ name }) => name);
    expect(outcomes(0, [0, 1, 2, 4, 5], { cabinetsLike })).toEqual([["f0", "f1", "f2", "f3 3", "f4", "f5"], ["3"]]);
  });

  test("takes a neighbour that is cut short as missing", () => {
    const { missing } = findCabinets(set[0].data, { loadCabinet: () => set[1].data.subarray(0, 999) }).cabinets[0];
    expect(missing[0].error.message).toMatch(/of "1": the file is cut short/);
  });

  test("gives the files in the whole blocks of a folder that goes on", () => {
    const folders = [{ blocks: [...stored("one").blocks, { data: ascii("tw"), size: 0 }] }];
    const listed = [
      { name: "whole", size: 3 },
      { name: "cut", start: 3, size: 3, folder: 0xfffe },
    ];
    const [whole, cut] = findCabinets(assemble({ next: "n.cab", folders, files: listed })).cabinets[0].entries;
    expect([whole.read(), cut.needs]).toEqual([ascii("one"), ["n.cab"]]);
  });

  test.each([
    ["stored", 0, undefined],
    ["compressed", 1, ["n.cab"]],
  ])("has a file in the first piece of a split block only if that is not compressed: %s", (_, type, needs) => {
    const folders = [{ type, blocks: [{ data: ascii("onetw"), size: 0 }] }];
    const cabinet = assemble({ next: "n.cab", folders, files: [{ size: 3, folder: 0xfffe }] });
    const [entry] = findCabinets(cabinet).cabinets[0].entries;
    expect(entry.needs).toEqual(needs);
    if (!needs) expect(entry.read()).toEqual(ascii("one"));
  });

  test("gives nothing from a folder whose start is missing, where offsets mean other bytes", () => {
    const listed = [
      { name: "begun", size: 2, folder: 0xfffd },
      { name: "later", start: 2, size: 2 },
    ];
    const cabinet = assemble({ previous: "p.cab", index: 1, folders: [stored("abcdef")], files: listed });
    expect(findCabinets(cabinet).cabinets[0].entries.map(({ needs }) => needs)).toEqual([["p.cab"], ["p.cab"]]);
  });
});
