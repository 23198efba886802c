// The lists are invented, and their expected readings are model-labelled.
import { describe, expect, it } from "vitest";
import { lines, problemsOf, read, refusalOf, workbookParts, zip } from "./support.ts";

const saying = (pattern) => ({ message: expect.stringMatching(pattern) });
const SEATTLE = { country: 1, areaCode: "206", accessNumber: "555-0104" };
const HEADER = "Country,City,Phone";
const GOOD = "US,Seattle,206-555-0104";

it.each([
  [["City,NPA-NXX,Line", "Seattle,206-555,104"], SEATTLE],
  [["City,NPA/NXX,Line #", "Seattle,206/555,104"], SEATTLE],
  [["State,NPA,NXX,Line", "WA,206,555,104", "Total,1377,2220,422"], SEATTLE],
  [[HEADER, GOOD, "Total,,4130110209"], SEATTLE],
  [["City,NPA,NXX-Line", "Seattle,206,555-0104"], SEATTLE],
  [
    ["ST,RATE CENTER,NPA,NXX,XXXX,Status", "ON,TORONTO,416,555,4,Planned (Q3)", "Total POPs: 1"],
    { country: 107, accessNumber: "555-0004", inService: false },
  ],
  [["Country,Access #,Analog/ISDN", "U.S.A.,206-555-0104,ISDN only"], { ...SEATTLE, modem: false, isdn: true }],
  [
    ["País,Teléfono,Tipo,Estado", "México,81 5555 0100,Analógico/RDSI,Planificado"],
    { country: 52, isdn: true, inService: false },
  ],
  [["País,Teléfono,Estado", "Brasil,(11) 3555-0100,SP"], { country: 55, areaCode: "11", region: "SP" }],
  [["Pays;Numéro d'accès;Débit", "Belgique;04 255 01 00;33,6 kbps"], { country: 32, areaCode: "4", maxSpeed: 33_600 }],
  [["iso_num,Phone", "036,02 5550 1234"], { country: 61, areaCode: "2" }],
  [["Code ISO;Téléphone", "056;04 255 01 00"], { country: 32 }],
  [
    ["Location,,Access,,Speed (kbps),", "Country,City,Area code,Number,From,To", "US,A,206,555-0104,9.6,56"],
    { ...SEATTLE, minSpeed: 9600, maxSpeed: 56_000 },
  ],
  [
    ["Land;Rufnummer;Geschwindigkeit;", ";;min.;max.", "DE;030 23125110;9600;56000"],
    { minSpeed: 9600, maxSpeed: 56_000 },
  ],
  [["# Country,State,Phone,Max speed", "US,(null),206-555-0104,NaN"], { ...SEATTLE, region: "", maxSpeed: 0 }],
  [[HEADER, GOOD, "Stand: 01.12.2026,,", "Alle Angaben ohne Gewähr", "© Example", ",Total,1"], SEATTLE],
])("%j is read without a warning", async (rows, pop) => {
  expect(await read(lines(...rows))).toMatchObject({ rows: [pop], warnings: [] });
});

describe("a row that is no POP", () => {
  it.each([
    "# US,Old,206-555-0105",
    "  // US,Old,206-555-0105",
    "US,#Old,206-555-0105",
    "US,#1st Avenue,206-555-0105",
    "#44,Old,020 7946 0000",
  ])("%s is left out with a warning", async (row) => {
    const list = await read(lines(HEADER, row, GOOD));
    expect(list).toMatchObject({ rows: [SEATTLE], warnings: [{ line: 2, ...saying(/commented out/) }] });
  });

  it("is not one whose number, or whose name between apostrophes, starts with #", async () => {
    const list = await read(lines("Phone,City,Country", "#777,'#1 Plaza',US"));
    expect(list).toMatchObject({ rows: [{ accessNumber: "#777", name: "#1 Plaza" }], warnings: [] });
  });

  it("may be a short sentence under the names", async () => {
    const list = await read(lines("City,Phone", "Seattle,206-555-0104", "All numbers support V.90,"), {
      defaultCountry: 1,
    });
    expect(list).toMatchObject({ rows: [SEATTLE], warnings: [{ line: 3, ...saying(/a note/) }] });
  });

  it.each(["Tacoma,", "Santa Cruz de la Sierra,", "Total Wine Plaza"])(
    "is not %s, which lacks its number",
    async (row) => {
      const problems = await problemsOf(lines("City,Phone", "Seattle,206-555-0104", row), { defaultCountry: 1 });
      expect(problems).toMatchObject([{ line: 3, field: "accessNumber" }]);
    },
  );
});

it.each(["#¡VALOR!", "#Н/Д", "#I/T", "#スピル!", "#溢出!", "#DĚLENÍ_NULOU!", "#Name?", "#Error", "Err:502"])(
  "the name %s is refused as a formula, and is no comment",
  async (name) => {
    expect(await problemsOf(lines(HEADER, `US,${name},206-555-0104`))).toMatchObject([saying(/formula/)]);
  },
);

describe("columns that the user names", () => {
  it("may be the short parts of a number, in a list without a header", async () => {
    const column = ["country=A", "accessNumber=B+C+D", "name=E"];
    expect(await read("1,206,555,104,Seattle\n", { column })).toMatchObject({ rows: [SEATTLE], warnings: [] });
  });

  it("are asked for with the headers, their values and the flag", async () => {
    const [{ message }] = await problemsOf(lines("Land|Ort|Kennung", "DE|Berlin|030 23125110"));
    expect(message).toContain('"Kennung" (C: "030 23125110")');
    expect(message).toContain("--column accessNumber=Kennung");
  });
});

describe("sheets", () => {
  const sheet = (number) => [
    ["City", "Phone"],
    ["A", number],
  ];
  const sheets = {
    "Read me": [["Prices on request"]],
    Österreich: sheet("01 5550100"),
    "UK POPs": sheet("020 7946 0000"),
    France: sheet("01 99 00 75 10"),
  };
  const file = zip(workbookParts(sheets, { hidden: "France" }));

  it("that are visible are all read, each in the country of its name", async () => {
    expect(await read(file, { sheet: "all" })).toMatchObject({
      rows: [
        { country: 43, areaCode: "1" },
        { country: 44, areaCode: "20" },
      ],
      warnings: [saying(/"France" is not read: it is hidden/), { code: "unread-number", file: "France" }],
    });
  });

  it("are named when the one that is asked for is missing", async () => {
    expect(await problemsOf(file, { sheet: "Italy" })).toMatchObject([saying(/"Österreich", "UK POPs"/)]);
  });
});

describe("a long list", () => {
  const rows = Array.from({ length: 300 }, (_, at) => `${at % 2 ? "US" : "Atlantis"},A,206-555-${1000 + at}`);

  it("has its equal problems in one group, with every row", async () => {
    const { groups } = await refusalOf(lines(HEADER, ...rows));
    const expected = Array.from({ length: 150 }, (_, at) => 2 + 2 * at);
    expect(groups).toMatchObject([{ field: "country", count: 150, lines: expected, isSkippable: true }]);
  });

  it("gives its good rows when the rest are skipped", async () => {
    const list = await read(lines(HEADER, ...rows), { skipInvalid: true });
    expect([list.rows.length, list.skipped?.length]).toEqual([150, 150]);
  });

  it("has names fixed at a word, and twice-encoded text undone, but no word cut", async () => {
    const names = ['"Winston-Salem, Forsyth County North Carolina"', "Lâ€™Isle", "SÃO PAULO", "W".repeat(32)];
    const text = lines(HEADER, ...names.map((name) => `US,${name},206-555-0104`));
    const list = await read(text, { fix: true, skipInvalid: true });
    expect(list.rows.map(({ name }) => name)).toEqual(["Winston-Salem Forsyth County", "L’Isle", "SÃO PAULO"]);
    expect(list.details?.repairs?.flatMap((group) => group.lines)).toEqual([2, 3]);
  });
});
