import { describe, expect, it } from "vitest";
import { tableForms } from "./forms.ts";
import { encode, lines, onePop, problemsOf, read, rowsOf } from "./support.ts";

const TABLE = [
  ["Country", "Region", "POP name", "Area code", "Access number", "ISDN", "Dial-up entry"],
  ["Canada", "Québec", "Montréal", "514", "555-0162", "no", "Toll Free"],
  ["Germany", "", "", "030", "0555 0181", "yes", ""],
];
const ROWS = [
  {
    country: 107,
    region: "Québec",
    name: "Montréal",
    areaCode: "514",
    accessNumber: "555-0162",
    isdn: false,
    dialupEntry: "Toll Free",
  },
  { country: 49, region: "", name: "", areaCode: "030", accessNumber: "0555 0181", isdn: true, dialupEntry: "" },
];
const saying = (pattern) => expect.stringMatching(pattern);

describe("a table gives the same rows", () => {
  it.each(Object.entries(tableForms(TABLE)))("saved with %s", async (_, file) => {
    expect(await rowsOf(file)).toEqual(ROWS);
  });
});

describe("encodings", () => {
  const polish = encode(onePop({ City: "Łódź" }), "windows-1250");

  it("reads any encoding by option", async () => {
    expect(await rowsOf(polish, { encoding: "windows-1250" })).toMatchObject([{ name: "Łódź" }]);
    const dos = encode(onePop({ City: "Köln" }), "cp850");
    expect(await rowsOf(dos, { encoding: "cp850" })).toMatchObject([{ name: "Köln" }]);
  });

  it("falls back to the book's code page", async () => {
    expect(await rowsOf(polish, { bookEncoding: "windows-1250" })).toMatchObject([{ name: "Łódź" }]);
  });

  it("says when it fell back", async () => {
    const { rows, warnings } = await read(encode(onePop({ City: "L’Œuf" }), "windows-1252"));
    expect(rows).toMatchObject([{ name: "L’Œuf" }]);
    expect(warnings).toContainEqual(
      expect.objectContaining({ field: "encoding", message: saying(/read as windows-1252/) }),
    );
  });

  it("refuses a mixture, in which some names would come out wrong", async () => {
    const mixed = Uint8Array.of(...encode(onePop({ City: "Köln" }), "windows-1252"), ...encode("1,556,Malmö\r\n"));
    expect(await problemsOf(mixed)).toMatchObject([{ line: 3, message: saying(/looks like UTF-8.*one encoding/) }]);
  });

  it("believes a byte order mark over the option", async () => {
    const marked = encode(onePop({ City: "Köln" }), "utf-8", true);
    expect(await rowsOf(marked, { encoding: "cp850" })).toMatchObject([{ name: "Köln" }]);
  });

  it.each(["klingon", "base64", "__proto__"])("refuses the encoding %s", async (encoding) => {
    expect(await problemsOf(polish, { encoding })).toMatchObject([
      { field: "encoding", message: saying(/not a known encoding/) },
    ]);
  });

  it("keeps a character that lies across two chunks of a long file", async () => {
    const names = Array.from({ length: 5000 }, (_, at) => `Ääääääää ${at}`);
    const rows = await rowsOf(lines("Country,City,Phone", ...names.map((name) => `1,${name},555`)));
    expect(rows.map(({ name }) => name)).toEqual(names);
  });
});

describe("columns", () => {
  it("knows the names that people use", async () => {
    const rows = await rowsOf(
      lines("Country code,State,City,Area,Phone #,Max. speed (bps)", "1,Ohio,Ada,419,555-0100,56k"),
    );
    expect(rows).toEqual([
      { country: 1, region: "Ohio", name: "Ada", areaCode: "419", accessNumber: "555-0100", maxSpeed: 56_000 },
    ]);
  });

  it("warns of an unknown column", async () => {
    expect((await read(onePop({ Area: "206", Owner: "Ops" }))).warnings).toMatchObject([
      { line: 1, field: "header", message: saying(/"Owner"/) },
    ]);
  });

  it("prefers POP name to City, and says so", async () => {
    const { rows, warnings } = await read(onePop({ Area: "206", City: "Ada", "POP name": "Ada 2" }));
    expect(rows).toMatchObject([{ name: "Ada 2" }]);
    expect(warnings).toMatchObject([{ message: saying(/only "POP name" is read/) }]);
  });

  it("refuses a column that is there twice", async () => {
    const problems = await problemsOf(lines("Country,Phone,phone", "1,555,556"));
    expect(problems).toMatchObject([{ line: 1, field: "accessNumber", message: saying(/Remove or rename one/) }]);
  });

  it("reads a phonebook line's own columns", async () => {
    const rows = await rowsOf(onePop({ "Region ID": "2", Flags: "100" }), { knownRegions: ["Ohio", "Utah"] });
    expect(rows).toMatchObject([{ region: "Utah", modem: false, isdn: true, surcharge: true }]);
  });

  it("names the columns that it found when none is the number", async () => {
    expect(await problemsOf(lines("Country,City,Anschluss", "1,Ada,555"))).toMatchObject([
      { line: 1, message: saying(/Rename one of .*"Anschluss"/) },
    ]);
  });
});

describe("rows", () => {
  it("counts lines as an editor does", async () => {
    const file = lines("sep=,", "Title", "", "Country,Phone,Notes", '1,555,"two', "", 'lines"', ",,", "1,556,");
    expect((await read(file)).rows.map(({ line }) => line)).toEqual([5, 9]);
  });

  it("says what it leaves unread", async () => {
    const { rows, warnings } = await read(lines("1,Ada,555", "Country,,Phone", "1,Bly,206-555-0100"));
    expect(rows).toHaveLength(1);
    expect(warnings).toMatchObject([
      { line: 1, message: saying(/above the header/) },
      { line: 3, message: saying(/Column 2 has no header/) },
    ]);
  });

  it("takes rows that leave off their empty cells", async () => {
    expect(await rowsOf("Country,Phone,City\n1,555\n1,556")).toMatchObject([{ name: "" }, { name: "" }]);
  });

  it("warns of a table without rows", async () => {
    expect(await read("Country,Phone\n")).toMatchObject({ rows: [], warnings: [{ message: saying(/no rows/) }] });
  });

  it("groups a frequent warning, so that it hides no other", async () => {
    const rows = Array.from({ length: 500 }, (_, at) => `1,Köln ${at},206-555-0100`);
    const { warnings } = await read(lines("Country,City,Phone", ...rows, "9999,Ada,555"));
    expect(warnings).toHaveLength(11);
    expect(warnings.slice(-2)).toMatchObject([{ message: saying(/not listed: 490/) }, { line: 502, field: "country" }]);
  });
});
