import { createHash } from "node:crypto";
import { basename } from "node:path";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { extractCabinet, openCabinet } from "../../../src/formats/cab/index.ts";
import { describeCorpus, readCorpus } from "../../support/corpus.ts";

const sha256 = (data) => createHash("sha256").update(data).digest("hex");

function open({ cabinets, nameEncoding }, first) {
  const set = new Map(cabinets.map((path) => [basename(path).toLowerCase(), readCorpus("cab", path)]));
  return openCabinet(readCorpus("cab", first), {
    loadCabinet: (name) => set.get(name.toLowerCase()),
    decodeName: nameEncoding && ((bytes) => iconv.decode(bytes, nameEncoding)),
  });
}

describeCorpus("other writers' cabinets", () => {
  test("extract to their hashes from any cabinet of their set, Quantum among them", () => {
    const methods = new Set();
    for (const expected of JSON.parse(new TextDecoder().decode(readCorpus("cab", "expected.json")))) {
      for (const first of expected.cabinets) {
        const entries = open(expected, first);
        const listing = ({ name, size }) => ({ name, size });
        expect(entries.map(listing), first).toEqual(expected.members.map(listing));
        entries.forEach((entry, index) => {
          methods.add(entry.compression);
          expect(sha256(entry.read()), `${first}: ${entry.name}`).toBe(expected.members[index].sha256);
        });
      }
    }
    expect([...methods].sort()).toEqual(["lzx", "mszip", "none", "quantum"]);
  });

  test("an old server's full package holds its three files", () => {
    const names = extractCabinet(readCorpus("phonebook", "57full.cab")).map((file) => file.name.split(".")[1]);
    expect(names.sort()).toEqual(["pbk", "pbr", "ver"]);
  });
});
