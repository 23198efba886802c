import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { attempt, followRemedies } from "./remedy-support.ts";
import { lines, workbookParts, zip } from "./support.ts";

const [AKRON, DAYTON] = [
  { areaCode: "330", accessNumber: "555-0101" },
  { areaCode: "937", accessNumber: "555-0102" },
];

describe("the first remedy reads", () => {
  test.each([
    [
      "headings as regions",
      lines("City,Phone", "OHIO", "Akron,330-555-0101", "NEVADA", "Reno,775-555-0104"),
      [{ region: "OHIO" }, { region: "NEVADA" }],
    ],
    [
      "headings as a status",
      lines("City,Phone", "Akron,330-555-0101", "Disconnected - do not use", "Dayton,937-555-0102"),
      [AKRON, { ...DAYTON, inService: false }],
    ],
    [
      "a value that is written once for its group",
      lines("State,City,Phone", "Ohio,Akron,330-555-0101", ",Dayton,937-555-0102", "Nevada,Reno,775-555-0104"),
      [{ region: "Ohio" }, { region: "Ohio" }, { region: "Nevada" }],
    ],
    [
      "a column for each kind of line",
      lines("City,V.90,ISDN", "Akron,330-555-0101,330-555-0111", "Dayton,937-555-0102,"),
      [{ ...AKRON, modem: true }, { accessNumber: "555-0111", modem: false, isdn: true }, DAYTON],
    ],
    [
      "backup numbers",
      lines("City,Phone,Backup", "Akron,330-555-0101,937-555-0102"),
      [AKRON, { ...DAYTON, name: "Akron" }],
    ],
    [
      "tables side by side",
      lines("City,Phone,,City,Phone", "Akron,330-555-0101,,Dayton,937-555-0102"),
      [AKRON, { ...DAYTON, name: "Dayton" }],
    ],
    [
      "a carrier's codes",
      lines("City,Phone,Status", "Akron,330-555-0101,A", "Dayton,937-555-0102,D"),
      [{ inService: true }, { inService: false }],
    ],
    [
      "an amount as a surcharge",
      lines("City,Phone,Extra fee", "Akron,330-555-0101,0.00", "Dayton,937-555-0102,0.10"),
      [{ surcharge: false }, { surcharge: true }],
    ],
    [
      "dates in the order of the country",
      lines("City,Phone,Valid until", "Akron,330-555-0101,03/02/2040"),
      [{ validUntil: "2040-03-02" }],
    ],
    ["a list without its help desk", lines("City,Phone", "Help desk,800-555-0100", "Akron,330-555-0101"), [AKRON]],
    [
      "columns of fixed width",
      lines(
        "City          Phone",
        "Akron Heights 330-555-0101",
        "Dayton        937-555-0102",
        "Reno          775-555-0104",
      ).replace("Akron Heights ", "Akron Hts     "),
      [{ ...AKRON, name: "Akron Hts" }, DAYTON, {}],
    ],
    [
      "a mark as its note says",
      lines("City,Phone", "Akron,330-555-0101", "Dayton*,937-555-0102", "", "* ISDN only"),
      [AKRON, { name: "Dayton", modem: false }],
    ],
    ["a misspelt country as the nearest", lines("Country,Phone", "Germny,+49 30 23125101"), [{ country: 49 }]],
    [
      "every sheet",
      zip(
        workbookParts({
          East: [
            ["City", "Phone"],
            ["Akron", "330-555-0101"],
          ],
          West: [
            ["City", "Phone"],
            ["Dayton", "937-555-0102"],
          ],
        }),
      ),
      [AKRON, DAYTON],
    ],
  ])("%s", async (_, input, expected) => {
    const { rows, options } = await followRemedies(input);
    expect(options).not.toEqual({});
    expect(rows).toMatchObject(expected);
  });

  test("a number under a country's heading as that country's, and does not offer to skip it", async () => {
    const input = lines("City,Phone", "United Kingdom", "London,020 7946 0101", "Germany", "Berlin,030 23125101");
    const { rows, options } = await followRemedies(input, { defaultCountry: 44 });
    expect(options).toEqual({ defaultCountry: 44, headings: ["country"] });
    expect(rows).toMatchObject([
      { country: 44, areaCode: "20" },
      { country: 49, areaCode: "30" },
    ]);
  });
});

test("a code that could mean either gets no remedy, and --value settles it", async () => {
  const input = lines("City,Phone,Status", "Akron,330-555-0101,C");
  expect((await attempt(input)).doubts).toMatchObject([{ remedies: [] }]);
  expect((await attempt(input, { value: ["inService:C=no"] })).list.rows).toMatchObject([{ inService: false }]);
});

test.each(["Outage fixed", "no longer supervised", "closes in May"])(
  "the remark %j is flagged, and no remedy takes its number away",
  async (remark) => {
    const { doubts } = await attempt(lines("City,Phone,Notes", `Akron,330-555-0101,${remark}`, "Dayton,937-555-0102,"));
    expect(doubts).toMatchObject([{ code: "unread-dead", remedies: [] }]);
  },
);

test("a heading that is read is no longer unread", async () => {
  const input = lines("City,Phone", "OHIO", "Akron,330-555-0101", "NEVADA", "Reno,775-555-0104");
  expect((await attempt(input)).list.unread).toHaveLength(2);
  expect((await attempt(input, { headings: ["region"] })).list.unread).toEqual([]);
});

test("rows are left out by what they say, wherever they stand", async () => {
  const rows = ["Help desk,800-555-0100", "Akron,330-555-0101"];
  for (const order of [rows, rows.toReversed()]) {
    const { list } = await attempt(lines("City,Phone", ...order), { skipRows: ["help desk"] });
    expect(list).toMatchObject({
      rows: [AKRON],
      unread: [{ kind: "row", text: expect.stringContaining("Help desk") }],
    });
  }
});

test.each([{ value: ["nonsense"] }, { set: ["colour=red"] }, { numbers: ["fax=Phone"] }, { fillDown: ["colour"] }])(
  "the option %j is refused by name",
  async (options) => {
    const { doubts } = await attempt(lines("City,Phone", "Akron,330-555-0101"), options);
    expect(doubts).toMatchObject([
      { field: Object.keys(options)[0], message: expect.stringContaining("is not understood") },
    ]);
  },
);

describe("as it was sent, Dialbook reads", () => {
  const csv = lines("City,Phone", "Akron,330-555-0101", "Dayton,937-555-0102");
  const records = [
    { city: "Akron", phone: "330-555-0101" },
    { city: "Dayton", phone: "937-555-0102" },
  ];
  test.each([
    ["a zip file", zip({ "export/pops.csv": csv }), [AKRON, DAYTON]],
    ["a gzip file", new Uint8Array(gzipSync(csv)), [AKRON, DAYTON]],
    [
      "XML records",
      `<pops>${records.map(({ city, phone }) => `<pop city="${city}"><phone>${phone}</phone></pop>`).join("")}</pops>`,
      [{ ...AKRON, name: "Akron" }, DAYTON],
    ],
    ["JSON in an envelope", JSON.stringify({ ok: true, data: { items: records } }), [AKRON, DAYTON]],
    [
      "stacked tables",
      lines("City,Phone", "Akron,330-555-0101", "", "Phone,City", "937-555-0102,Dayton"),
      [AKRON, { ...DAYTON, name: "Dayton" }],
    ],
    [
      "ditto marks",
      lines("City,State,Phone", "Akron,Ohio,330-555-0101", "Dayton,〃,937-555-0102"),
      [AKRON, { region: "Ohio" }],
    ],
    [
      "ticks that are pictures",
      '<table><tr><th>Phone<th>ISDN<tr><td>330-555-0101<td><img alt="Yes" src="t.gif"></table>',
      [{ isdn: true }],
    ],
    ["Only under ISDN", lines("Phone,ISDN", "330-555-0101,Only"), [{ isdn: true, modem: false }]],
    [
      "Brazil's carrier code",
      lines("Country,Phone", "Brazil,(0xx21) 3555-0101"),
      [{ areaCode: "21", accessNumber: "3555-0101" }],
    ],
    ["a country's older spelling", lines("Country,Phone", "Seychelle Islands,+248 4 225 101"), [{ country: 248 }]],
  ])("%s", async (_, input, expected) => {
    expect(await attempt(input)).toMatchObject({ doubts: [], list: { rows: expected } });
  });

  test("no more of a gzip file than the limit on unpacked size", async () => {
    const { doubts } = await attempt(new Uint8Array(gzipSync(new Uint8Array(65 * 2 ** 20).fill(32))));
    expect(doubts).toMatchObject([{ message: expect.stringContaining("MiB") }]);
  });
});
