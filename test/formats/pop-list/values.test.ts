import { describe, expect, it } from "vitest";
import { lines, onePop, read, rowsOf } from "./support.ts";

const rowWith = async (cells) => (await rowsOf(onePop(cells)))[0];

describe("a country", () => {
  it.each([
    ["44", 44],
    ["+44", 44],
    ["0044", 44],
    ["'+44", 44],
    ["GB", 44],
    ["gbr", 44],
    ["UK", 44],
    ["united kingdom", 44],
    ["Canada", 107],
    ["CA", 107],
    ["107", 107],
    ["U.S.A.", 1],
    ["Kazakhstan", 705],
    ["The Netherlands", 31],
    ["Cote d'Ivoire", 225],
    ["St. Kitts & Nevis", 115],
    ["NA", 264],
    ["NO", 47],
  ])("written %s is %i", async (text, country) => {
    expect(await rowWith({ Country: text })).toMatchObject({ country });
  });

  it.each([
    ["+1", 1, /For Canada/],
    ["9999", 9999, /not a TAPI country ID/],
  ])("written %s gets a warning", async (text, country, message) => {
    const warnings = [{ line: 2, field: "country", message: expect.stringMatching(message) }];
    expect(await read(onePop({ Country: text, Area: "800" }))).toMatchObject({ rows: [{ country }], warnings });
  });
});

describe("a speed", () => {
  it.each([
    ["56000", 56_000],
    ["56,000", 56_000],
    ["56.000", 56_000],
    ["56 000", 56_000],
    ["56'000", 56_000],
    ["56000.0", 56_000],
    ["56,000.00", 56_000],
    ["33.6k", 33_600],
    ["33,6 K", 33_600],
    ["56 kbps", 56_000],
    ["9600 baud", 9600],
    ["９６００", 9600],
    ["", 0],
  ])("written %j is %i", async (text, maxSpeed) => {
    expect(await rowWith({ "Max speed": text })).toMatchObject({ maxSpeed });
  });

  it("follows a unit in the header, unless it is plainly in bits", async () => {
    expect(await rowWith({ "Speed (kbps)": "33.6" })).toMatchObject({ maxSpeed: 33_600 });
    expect(await rowWith({ "Speed (kbps)": "56,000" })).toMatchObject({ maxSpeed: 56_000 });
    expect(await rowWith({ "Speed (kbps)": "56000" })).toMatchObject({ maxSpeed: 56_000 });
  });

  it("below any modem's gets a warning", async () => {
    expect((await read(onePop({ Area: "206", Speed: "56" }))).warnings).toMatchObject([
      { message: expect.stringContaining("56k") },
    ]);
  });
});

describe("a flag", () => {
  it.each([
    ["yes", true],
    ["Y", true],
    ["TRUE", true],
    ["1", true],
    ["x", true],
    ["X", true],
    ["✓", true],
    ["WAHR", true],
    ["no", false],
    ["FALSE", false],
    ["0", false],
    ["-", false],
    ["", false],
  ])("written %j is %s", async (text, isdn) => {
    expect(await rowWith({ ISDN: text })).toMatchObject({ isdn });
  });

  it("left empty among ticks is no", async () => {
    const rows = await rowsOf(lines("Country,Phone,Modem,ISDN", "1,555,,x", "1,556,x,"));
    expect(rows).toMatchObject([
      { modem: false, isdn: true },
      { modem: true, isdn: false },
    ]);
  });

  it("left empty among yeses keeps its default, with a warning", async () => {
    const list = await read(lines("Country,Phone,Modem", "1,206-555-0100,", "1,206-555-0101,yes"));
    expect(list).toMatchObject({ rows: [{ modem: true }, { modem: true }], warnings: [{ line: 2, field: "modem" }] });
  });
});

describe("a telephone number", () => {
  it.each([
    [{ Country: "", "Access number": "+1 (425) 555-0134" }, [1, "425", "555-0134"]],
    [{ Country: "Canada", "Access number": "+1 416 555 0118" }, [107, "416", "555 0118"]],
    [{ "Access number": "+14255550134" }, [1, "425", "5550134"]],
    [{ "Access number": "(425) 555-0134" }, [1, "425", "555-0134"]],
    [{ "Area code": "425", "Access number": "+1 (425) 555-0134" }, [1, "425", "555-0134"]],
    [{ "Area code": "(425)", "Access number": "555.0134" }, [1, "425", "555-0134"]],
    [{ "Area code": "425.0", "Access number": "555–0134" }, [1, "425", "555-0134"]],
    [{ Country: "UK", "Access number": "+44 (0)20 7946 0018" }, [44, "20", "7946 0018"]],
    [{ Country: "IT", "Access number": "+39 06 5550123" }, [39, "06", "5550123"]],
    [{ Country: "DE", "Area code": "030", "Access number": "+49 30 23125 110" }, [49, "030", "23125 110"]],
    [{ "Area code": "030", "Access number": "0055" }, [1, "030", "0055"]],
    [{ "Area code": '="030"', "Access number": "'0055" }, [1, "030", "0055"]],
    [{ "Area code": "", "Access number": "*70 555#" }, [1, "", "*70 555#"]],
  ])("written %j is %j", async (cells, [country, areaCode, accessNumber]) => {
    expect(await rowWith(cells)).toEqual({ country, areaCode, accessNumber });
  });

  it("gives the country when no column does", async () => {
    expect(await rowsOf(lines("Phone", "+44 (20) 7946 0018"))).toEqual([
      { country: 44, areaCode: "20", accessNumber: "7946 0018" },
    ]);
  });

  it("needs no guess at the area code, and so gets no warning", async () => {
    const { warnings } = await read(onePop({ Country: "IT", "Access number": "+39 06 5550123" }));
    expect(warnings).toEqual([]);
  });
});

describe("a date", () => {
  it.each([
    "2027-03-25",
    "2027-03-25T00:00:00Z",
    "25.03.2027",
    "3/25/2027",
    "25/3/2027",
    "25 March 2027",
    "Mar 25th, 2027",
  ])("written %s is read", async (text) => {
    expect(await rowWith({ "Valid until": text })).toMatchObject({ validUntil: "2027-03-25" });
  });
});
