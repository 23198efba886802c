import { describe, expect, it } from "vitest";
import { writeCabinet } from "../../../src/formats/cab/index.ts";
import { LimitError } from "../../../src/formats/problem.ts";
import { encode, read, refusalOf, workbook } from "./support.ts";

const numbered = (count, toLine) => Array.from({ length: count }, (_, at) => `${toLine(at + 1)}\n`).join("");
const phonebook = (count) => numbered(count, (index) => `${index},1,0,,,5,,,,,`);

/** A workbook whose directory gives its sheet another size. */
function claiming(size) {
  const file = Buffer.from(
    workbook([
      ["Country", "Phone"],
      [1, "555"],
    ]),
  );
  file.writeUInt32LE(size, file.indexOf("PK\x01\x02") + 24);
  return file;
}

describe("limits", () => {
  it("takes 100,000 POPs", async () => {
    expect((await read(phonebook(100_000))).rows).toHaveLength(100_000);
  });

  it.each([
    ["POPs in a phonebook file", () => phonebook(100_001), /more than 100,000 POPs/],
    ["POPs in a table", () => `Country,Phone\n${"1,5\n".repeat(100_001)}`, /more than 100,000 POPs/],
    ["POPs in JSON", () => `[${"{},".repeat(100_001)}{}]`, /more than 100,000 POPs/],
    ["bad lines", () => phonebook(1) + "x\n".repeat(100_000), /more than 100,000 POPs/],
    ["regions in a table", () => `Country,Phone,State\n${numbered(10_001, (at) => `1,5,R${at}`)}`, /10,000 regions/],
    ["regions in a region file", () => `10001\n${numbered(10_001, (at) => `R${at}`)}`, /10,000 regions/],
    ["empty lines", () => "\n".repeat(2_200_000) + phonebook(1), /lines/],
    ["bytes in a workbook, before unzipping any", () => claiming(64 * 2 ** 20), /more than 64 MiB/],
    [
      "bytes in a cabinet",
      () => writeCabinet([{ name: "a.pbk", data: new Uint8Array(64 * 2 ** 20 + 1) }], { compression: "none" }),
      /limit/,
    ],
  ])("refuses too many %s", async (_, make, message) => {
    const refusal = await refusalOf(make());
    expect(refusal).toBeInstanceOf(LimitError);
    expect(refusal.message).toMatch(message);
  });

  it("stops unzipping a part that is larger than it claims", async () => {
    expect((await refusalOf(claiming(10))).problems[0]?.message).toMatch(/larger than its directory says/);
  });

  it.each([
    ["a line", `Country,Phone\n1,${"5".repeat(300_000)}`, /line is longer/],
    ["a quoted cell", `Country,Phone\n1,"${"5\n".repeat(300_000)}`, /never closes/],
    ["a JSON value", `[{"name":"${"x".repeat(3_000_000)}"}]`, /far too large/],
    ["a workbook's cell", workbook([["x".repeat(600_000)]]), /longer than any cell/],
  ])("refuses %s without an end", async (_, file, message) => {
    const { problems } = await refusalOf(typeof file === "string" ? encode(file) : file);
    expect(problems).toMatchObject([{ message: expect.stringMatching(message) }]);
  });
});
