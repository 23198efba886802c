// The numbers are invented, and their expected readings are model-labelled.
import { describe, expect, it } from "vitest";
import { problemsOf, read, toCsv } from "../pop-list/support.ts";

const list = (country, number, areaCode?) =>
  areaCode === undefined
    ? toCsv([
        ["Country", "Phone"],
        [country, number],
      ])
    : toCsv([
        ["Country", "Area code", "Phone"],
        [country, areaCode, number],
      ]);
const partsOf = ({ rows }) =>
  rows.map(({ country, areaCode = "", accessNumber }) => `${country}|${areaCode}|${accessNumber.replace(/\D/g, "")}`);

it.each([
  ["GB", "+44 (0) 20 7946 0000", "44|20|79460000"],
  ["GB", "011-44-113-496-0001", "44|113|4960001"],
  ["GB", "442079460000", "44|20|79460000"],
  ["GB", "0808 157 0000", "44|808|1570000"],
  ["GB", "016977 2345", "44|16977|2345"],
  ["DE", "030 / 231 251 10", "49|30|23125110"],
  ["DE", "033203 123456", "49|33203|123456"],
  ["DE", "0800 5550100", "49|800|5550100"],
  ["DE", "0191011", "49|191|011"],
  ["DE", "01920 787", "49|1920|787"],
  ["IT", "011 555 0123", "39|011|5550123"],
  ["IT", "+39 (0)6 55501234", "39|06|55501234"],
  ["IT", "702 000 1033", "39|702|0001033"],
  ["IT", "+39 709 5550100", "39|709|5550100"],
  ["DE", "030 23125110-19", "49|30|2312511019"],
  ["US", "Tel 206-555-0104;", "1|206|5550104"],
  ["US", "2.065550104E+09", "1|206|5550104"],
  ["FR", "01.23.45.67.89", "33|1|23456789"],
  ["BE", "02/555.01.00", "32|2|5550100"],
  ["PL", "(0-22) 555-01-00", "48|22|5550100"],
  ["NO", "800 12 345", "47||80012345"],
  ["BR", "0 21 11 3555 0100", "55|11|35550100"],
  ["MX", "01 55 5555 0100", "52|55|55550100"],
  ["RU", "8-800-555-01-00", "7|800|5550100"],
  ["RU", "812 555 01 00", "7|812|5550100"],
  ["RU", "8 10 7 495 555 01 00", "7|495|5550100"],
  ["BY", "8 017 255 01 00", "375|17|2550100"],
  ["HU", "06 62 555 010", "36|62|555010"],
  ["CA", "1-800-555-0199", "107|800|5550199"],
  ["US", "299-555-0104", "1|299|5550104"],
  ["TH", "๐๒ ๕๕๕ ๐๑๐๐", "66|2|5550100"],
  ["JP", "＋８１（３）５５５０－０１００", "81|3|55500100"],
  ["IL", "\u202a+972 3-555-0100\u202c", "972|3|5550100"],
  ["US", "206\u2800555\u007f\u20110107", "1|206|5550107"],
])("%s %s is %s, without a warning", async (country, number, parts) => {
  const result = await read(list(country, number));
  expect([partsOf(result), result.warnings]).toEqual([[parts], []]);
});

it.each([
  ["GB", undefined, "020 7946 000", /too short/],
  ["RU", undefined, "8 (302) 509-24-6", /too short/],
  ["HU", undefined, "(06 63) 479 89", /too short/],
  ["DK", undefined, "+45 3212 345", /too short/],
  ["US", undefined, "206-555-01045", /too long/],
  ["DE", undefined, "23125110", /no area code/],
  ["FR", undefined, "00 00 00 00 00", /placeholder/],
  ["US", undefined, "123-456-7890", /placeholder/],
  ["DE", undefined, "030 0000000", /placeholder/],
  ["IT", undefined, "655501234", /leading zero/],
  ["AU", undefined, "1800 555 010", /takes no 0/],
  ["BS", "876", "555-0100", /area code of Jamaica/],
  ["DE", "23125110", "030", /swapped/],
  ["DE", "49", "30 23125110", /is the calling code/],
  ["DE", "30", "040 5550100", /two area codes/],
  ["DE", "30", "0104", /only the end/],
  ["DK", "32", "123456", /dials no area code/],
  ["US", undefined, "*206-555-0100", /footnote mark/],
  ["GB", undefined, "0800 555 010*", /footnote mark/],
  ["US", "206*", "555-0100", /footnote mark/],
  ["DE", undefined, "0228 5550103 1)", /footnote mark/],
])("%s %s %s is kept with a warning that matches %s", async (country, areaCode, number, cause) => {
  const { rows, warnings } = await read(list(country, number, areaCode));
  expect([rows.length, warnings]).toMatchObject([1, [{ line: 2, message: expect.stringMatching(cause) }]]);
});

it.each([
  ["GB", "0113", "496 0001", "44|113|4960001"],
  ["RU", "8 495", "5550100", "7|495|5550100"],
  ["HU", "06 1", "5550100", "36|1|5550100"],
  ["US", "1-206", "555-0104", "1|206|5550104"],
  ["PL", "022", "5550100", "48|22|5550100"],
])("the trunk prefix of %s %s gets a warning, and fix removes it", async (country, areaCode, number, parts) => {
  const text = list(country, number, areaCode);
  expect((await read(text)).warnings).toMatchObject([{ message: expect.stringMatching(/trunk prefix.*--fix/) }]);
  expect(partsOf(await read(text, { fix: true }))).toEqual([parts]);
});

describe("several numbers in a cell", () => {
  it.each([
    ["US", undefined, "206-555-0100-206-555-0101", "1|206|555010"],
    ["US", undefined, "20655501002065550101", "1|206|555010"],
    ["US", undefined, "206-555-0100 (ISDN: 555-0101)", "1|206|555010"],
    ["DE", undefined, "030/5550100 oder 030/5550101", "49|30|555010"],
    ["DE", "30", "555010 555011", "49|30|55501"],
    ["DK", undefined, "32 12 34 50 - 32 12 34 51", "45||3212345"],
    ["FR", undefined, "01.99.00.75.10.01.99.00.75.11", "33|1|9900751"],
    ["GB", undefined, "+442079460000+442079460001", "44|20|7946000"],
    ["US", undefined, "206-555-0100+206-555-0101", "1|206|555010"],
    ["JP", undefined, "03-5550-0100、03-5550-0101", "81|3|5550010"],
    ["NL", undefined, "020 5550100\n020 5550101", "31|20|555010"],
  ])("%s %s %j is refused, and fix makes two POPs", async (country, areaCode, cell, start) => {
    const text = list(country, cell, areaCode);
    expect(await problemsOf(text)).toMatchObject([{ line: 2, message: expect.stringMatching(/several.*--fix/) }]);
    expect(partsOf(await read(text, { fix: true }))).toEqual([`${start}0`, `${start}1`]);
  });

  it.each([
    ["US", undefined, "206-555-0100-0109"],
    ["US", undefined, "206-555-0100..09"],
    ["US", "206", "555-0100 - 0109"],
    ["GB", undefined, "020 7946 0000-0009"],
    ["DE", undefined, "0228 55501-55509"],
    ["DE", "30", "555010/11"],
  ])("%s %s %j offers more numbers by their endings, and is refused even with fix", async (country, areaCode, cell) => {
    expect(await problemsOf(list(country, cell, areaCode), { fix: true })).toMatchObject([
      { line: 2, message: expect.stringMatching(/several.*in full/) },
    ]);
  });

  it.each(["206-555-0100/0101", "206-555-0100 & 01", "206-555-0100 thru 0109"])(
    "fix does not complete %s",
    async (cell) => {
      expect(await problemsOf(list("US", cell), { fix: true })).toMatchObject([
        { message: expect.stringMatching(/in full/) },
      ]);
    },
  );
});
