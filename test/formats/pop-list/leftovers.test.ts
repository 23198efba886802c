// What carriers and their tools leave around the values. The expected readings are model-labelled.
import { describe, expect, it } from "vitest";
import { lines, problemsOf, read } from "./support.ts";

const SEATTLE = { country: 1, areaCode: "206", accessNumber: "555-0104" };
const saying = (pattern) => [{ message: expect.stringMatching(pattern) }];

describe("each of the cells that are joined is cleaned", () => {
  const list = (row) => lines("NPA,NXX,Line", row);

  it("of its exponent", async () => {
    expect(await read(list("2.06E+02,5.55E+02,1.04E+02"))).toMatchObject({ rows: [SEATTLE], warnings: [] });
  });

  it("of its footnote mark", async () => {
    expect(await read(list("206,555,104*"))).toMatchObject({ rows: [SEATTLE], warnings: saying(/footnote mark/) });
  });

  it.each([
    ["206,555,NULL", /missing/],
    ["206,555,n/a", /missing/],
    ["206,555,#NV", /formula/],
    ["206,#REF!,104", /formula/],
    ["2.1E+02,555,104", /not an area code/],
  ])("and %s is refused", async (row, cause) => {
    expect(await problemsOf(list(row))).toMatchObject(saying(cause));
  });
});

it("a number sign before a whole number in the first cell may be a comment's", async () => {
  const { rows, warnings } = await read(lines("Phone,Country", "#777,US", "#206-555-0105,US", "*70 206-555-0106,US"));
  expect([rows.length, warnings]).toMatchObject([3, [{ line: 3, message: expect.stringMatching(/commented out/) }]]);
});

it.each(["V.90 Number", "Local Dial-In Number", "access_no", "PhoneNum", "Einwahl-Nr.", "Toll Free #"])(
  "%s is the access number",
  async (title) => {
    expect(await read(lines(`Country,${title}`, "US,206-555-0104"))).toMatchObject({ rows: [SEATTLE], warnings: [] });
  },
);

it.each(["Not yet live", "Out-of-service", "NOT_IN_USE", "Temporarily down", "No longer available", "Upcoming"])(
  "a POP that is %s is out of service",
  async (status) => {
    const result = await read(lines("Country,Phone,Status", `US,206-555-0104,${status}`));
    expect(result).toMatchObject({ rows: [{ inService: false }], warnings: [] });
  },
);

it("a denied no is not taken for a yes", async () => {
  const problems = await problemsOf(lines("Country,Phone,Status", "US,206-555-0104,Not planned"));
  expect(problems).toMatchObject(saying(/neither yes nor no/));
});

it.each(["US Total,,1", "Number of POPs,1,", "Updated:,2003-01-05,", "Revised,,05.01.2003", "(a) local rate,,"])(
  "the footer %s is passed over",
  async (footer) => {
    const result = await read(lines("Country,City,Phone", "US,Seattle,206-555-0104", footer));
    expect(result).toMatchObject({ rows: [SEATTLE], warnings: [] });
  },
);

it("a footer's date is no POP, where only names stand before numbers", async () => {
  const result = await read(lines("City,Phone", "Seattle,206-555-0104", "Updated:,2003-01-05"), { defaultCountry: 1 });
  expect(result).toMatchObject({ rows: [SEATTLE], warnings: [] });
});

it("a name that is refused because it was encoded twice is offered fix", async () => {
  const problems = await problemsOf(lines("Country,City,Phone", "PL,Å\u0081Ã³dÅº,42 555 01 00"));
  expect(problems).toMatchObject(saying(/--fix makes it "Łódź"/));
});

it.each([
  lines("Country,Phone", "\u200b#US,206-555-0105", "US,206-555-0104"),
  lines("Country,Phone", "＃US,206-555-0105", "US,206-555-0104"),
  '[{"country": "#US", "phone": "206-555-0105"}, {"country": "US", "phone": "206-555-0104"}]',
])("the row that is commented out in %j is left out", async (text) => {
  expect(await read(text)).toMatchObject({ rows: [SEATTLE], warnings: saying(/commented out/) });
});

it.each([
  ["Baud,", "From,To", "9600,56000"],
  ["Geschwindigkeit,", "von,bis", "9600,56000"],
  ["Modem speed (kbps),", "Low,High", "9.6,56"],
  ["Kbps,", "Min.,Max.", "9.6,56"],
])("%s over %s gives both speeds", async (upper, lower, speeds) => {
  const result = await read(lines(`Country,Phone,${upper}`, `,,${lower}`, `US,206-555-0104,${speeds}`));
  expect(result).toMatchObject({ rows: [{ minSpeed: 9600, maxSpeed: 56000 }], warnings: [] });
});

it.each([
  ["Tacoma,WA,", /missing/],
  ["Tacoma,WA,253-555-0100 or 253-555-0101", /several/],
])("without a header, the first row %s is no title", async (row, cause) => {
  const options = { defaultCountry: 1, column: ["name=A", "region=B", "accessNumber=C"] };
  const problems = await problemsOf(lines(row, "Seattle,WA,206-555-0104"), options);
  expect(problems).toMatchObject([{ line: 1, message: expect.stringMatching(cause) }]);
});

it("a page's row that is a cell short among full ones is named", async () => {
  const rows = ["Country<td>Phone<td>State<td>City", "US<td>206-555-0104<td>WA<td>", "US<td>800-555-0105<td>Anywhere"];
  const { warnings } = await read(`<table>${rows.map((row) => `<tr><td>${row}`).join("")}</table>`);
  expect(warnings).toMatchObject([{ line: 3, message: expect.stringMatching(/moved left/) }]);
});

it("an exchange that does not apply leaves a whole number as it is", async () => {
  const result = await read(lines("Country,Area code,Phone,NXX", "US,206,555-0104,n/a"));
  expect(result).toMatchObject({ rows: [SEATTLE], warnings: [] });
});
