import { describe, expect, it } from "vitest";
import { problemsOf, read, rowsOf } from "./support.ts";

const POP = { country: 1, areaCode: "030", accessNumber: "555-0100", name: 'A "{[\\', isdn: true, validFrom: null };
const pop = JSON.stringify(POP);

describe("JSON", () => {
  it.each([
    ["a list", [POP]],
    ["an export", { regions: ["Ohio"], pops: [POP] }],
    ["the only page of the API's list", { items: [{ ...POP, revision: 4 }], next: null }],
  ])("is read as %s", async (_, document) => {
    expect(await rowsOf(JSON.stringify(document))).toEqual([POP]);
  });

  it("warns of keys that it does not read", async () => {
    const { warnings } = await read(JSON.stringify({ owner: "Ops", pops: [{ ...POP, areaCode: "206", rack: 4 }] }));
    expect(warnings.map(({ message }) => /"(\w+)"/.exec(message)?.[1])).toEqual(["rack", "owner"]);
  });

  it.each([
    [
      `[\n${pop},\n{"country": "Atlantis", "accessNumber": "5"}\n]`,
      { line: 3, field: "country" },
      /not a known country/,
    ],
    ['[{"country": 1, "accessNumber": ["5"]}]', { line: 1, field: "accessNumber" }, /Give one value/],
    [
      '[{"country": 1, "areaCode": "", "accessNumber": "5.55E+09"}]',
      { line: 1, field: "accessNumber" },
      /digits are lost/,
    ],
    [`[\n${pop},\n{country: 1}]`, { line: 3 }, /not valid/],
    [`[${pop} ${pop}]`, {}, /not valid/],
    [`[${pop}, 5]`, {}, /items that are not POPs/],
    [`{"pops": [${pop}], "items": [${pop}]}`, {}, /more than one list/],
    [`{"items": [${pop}], "next": "1"}`, {}, /one page of a longer list/],
    ['{"error": "try later"}', {}, /no list of POPs/],
    [`{"pops": [${pop}], "regions": [1]}`, {}, /not a list of names/],
  ])("is refused with the cause (%#)", async (text, place, message) => {
    expect(await problemsOf(text)).toMatchObject([{ ...place, message: expect.stringMatching(message) }]);
  });
});
