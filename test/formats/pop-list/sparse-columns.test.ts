import { describe, expect, test } from "vitest";
import { lines, problemsOf, rowsOf, workbook } from "./support.ts";

describe("a list without a Country column", () => {
  const LIST = lines("City,Phone", "Ada,(419) 555-0100", "Bly,(541) 555-0101");

  test.each([
    ["CSV", LIST, 2],
    ["a workbook", workbook([["Phone"], ["555-0100"], ["555-0101"]]), 2],
    ["JSON", '[{"phone": "555-0100"}, {"phone": "555-0101"}]', 1],
  ])("is refused once, and read with a default country: %s", async (_, input, line) => {
    expect(await problemsOf(input)).toMatchObject([
      { line, field: "defaultCountry", message: expect.stringContaining("no Country column") },
    ]);
    expect(await rowsOf(input, { defaultCountry: 107 })).toMatchObject([{ country: 107 }, { country: 107 }]);
  });

  test("takes a calling code first, and the default among the countries that share it", async () => {
    const rows = await rowsOf(lines("Phone", "+44 (113) 496 0002", "+1 416 555 0100"), { defaultCountry: 107 });
    expect(rows.map(({ country }) => country)).toEqual([44, 107]);
  });

  test("the default fills no empty cell of a Country column", async () => {
    const problems = await problemsOf(lines("Country,Phone", ",555-0100"), { defaultCountry: 1 });
    expect(problems).toMatchObject([{ line: 2, field: "country" }]);
  });
});

describe("a list without an Area code column", () => {
  test.each([
    ["US", "503-555-0102", "503", "555-0102"],
    ["US", "503.555.0102", "503", "555-0102"],
    ["US", "1-800-555-0103", "800", "555-0103"],
    ["CA", "4165550104", "416", "5550104"],
    ["US", "555-0102", undefined, "555-0102"],
    ["DE", "503-555-0102", undefined, "503-555-0102"],
  ])("%s %s", async (country, written, areaCode, accessNumber) => {
    const [row] = await rowsOf(lines("Country,Phone", `${country},${written}`));
    expect([row.areaCode, row.accessNumber]).toEqual([areaCode, accessNumber]);
  });

  test("is read like one with an empty cell, where only apostrophes keep the number whole", async () => {
    const rows = await rowsOf(lines("Country,Area code,Phone", "US,,'1-800-555-0103'", "US,,1-800-555-0103"));
    expect(rows).toMatchObject([
      { areaCode: "", accessNumber: "1-800-555-0103" },
      { areaCode: "800", accessNumber: "555-0103" },
    ]);
  });
});

test("German headers are read", async () => {
  expect(await rowsOf(lines("Land;Bundesland;Ort;Vorwahl;Rufnummer", "DE;Hessen;Kassel;561;55501"))).toEqual([
    { country: 49, region: "Hessen", name: "Kassel", areaCode: "561", accessNumber: "55501" },
  ]);
});

test("vCards are sent to the command for them", async () => {
  const problems = await problemsOf(lines("BEGIN:VCARD", "VERSION:3.0", "TEL;TYPE=WORK:555-0100", "END:VCARD"));
  expect(problems).toMatchObject([{ message: expect.stringContaining("contacts import") }]);
});
