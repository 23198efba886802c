import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { dialbook, scratchFolder } from "../../support/cli.ts";
import { corpusPath, describeCorpus } from "../../support/corpus.ts";
import { readTree } from "../../support/extractors.ts";

const casePath = (name) => corpusPath("../cases/cabinets", name);

async function extract(name) {
  const out = scratchFolder();
  const { status, stderr } = await dialbook(["cab", "extract", casePath(name), "--out", out]);
  const hashes = Object.entries(readTree(out)).map(([path, data]) => [
    path,
    createHash("md5").update(data).digest("hex"),
  ]);
  return { status, stderr, hashes: Object.fromEntries(hashes) };
}

// The hashes are those that `cabextract --test` prints.
describeCorpus("the cabinet cases", () => {
  test("Quantum", async () => {
    expect(await extract("quantum.cab")).toEqual({
      status: 0,
      stderr: "",
      hashes: { "small.pbk": "f9447e1e0457ea8f0087df13e2e4c4da" },
    });
  });

  test("a cabinet behind other bytes", async () => {
    const hashes = { "a.pbk": "9e237ce3413c7f8e27b8061f20b59253", "b.pbk": "f9447e1e0457ea8f0087df13e2e4c4da" };
    expect(await extract("embedded.bin")).toEqual({ status: 0, stderr: "", hashes });
  });

  test("the middle of a set", async () => {
    const { status, stderr, hashes } = await extract("partial-set/disk-2.cab");
    expect(status).toBe(1);
    expect(hashes).toEqual({
      "src/f5.txt": "9d3a53475f76e030622d80ecc13c3132",
      "src/f6.txt": "3996a3ba0b0528eca7d50df03dfcf4a3",
      "src/f7.txt": "82ddd126940ee52513f4a8af1bf608af",
    });
    expect(stderr).toMatch(/^src\/f4.txt: .*"disk.cab".*\nsrc\/f8.txt: .*"disk-3.cab"/);
    const { json } = await dialbook(["cab", "list", casePath("partial-set/disk-2.cab"), "--json"]);
    expect(json.items.map(({ needs }) => needs)).toEqual([
      ["disk.cab"],
      undefined,
      undefined,
      undefined,
      ["disk-3.cab"],
    ]);
  });
});
