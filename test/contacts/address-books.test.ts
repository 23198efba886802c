import { parse } from "csv-parse/sync";
import { unzipSync, zipSync } from "fflate";
import { beforeEach, describe, expect, test } from "vitest";
import { AddressBookReader } from "../../src/formats/address-book/read.ts";
import { ofType, utf8 } from "../formats/vcard/support.ts";
import { refusalOf, startServer } from "../support/server.ts";
import {
  card,
  contact,
  create,
  downloaded,
  exportLines,
  exportText,
  importCards,
  namesFound,
  person,
} from "./support.ts";

let server: Awaited<ReturnType<typeof startServer>>;
beforeEach(async () => {
  server = await startServer();
});

function readRows(text) {
  const reader = new AddressBookReader([{ data: utf8(text) }]);
  const cards = [...reader];
  return { cards, lines: cards[0].lines.map(({ text }) => text), warnings: reader.warnings };
}

describe("reading CSV", () => {
  test("Outlook's defaults are nothing, and a column without a property is kept", () => {
    const { lines } = readRows(
      "First Name;Home Street;Home Street 2;Anniversary;Gender;Sensitivity;E-mail Address;E-mail Type;E-mail Display Name;Office Location\n" +
        "Ada;1 Main;Rear;0/0/00;Unspecified;Private;a@x;SMTP;Ada (a@x);B 12\n",
    );
    expect(lines).toEqual([
      "FN:Ada",
      "N:;Ada;;;",
      "ADR;TYPE=home:;;1 Main\\nRear;;;;",
      "EMAIL;TYPE=internet,pref:a@x",
      "CLASS:PRIVATE",
      "X-FIELD;X-LABEL=Office Location:B 12",
    ]);
  });

  test.each([
    ["3/4/1980", "25/12/1990", "1980-04-03", 0],
    ["3/4/1980", "12/25/1990", "1980-03-04", 0],
    ["3.4.80", "", "1980-04-03", 0],
    ["3/4/1980", "", "1980-03-04", 1],
  ])("%s beside %j is %s", (first, second, date, warned) => {
    const { cards, warnings } = readRows(`First Name,Birthday\nA,${first}\nB,${second}\n`);
    expect([cards[0].properties.PidTagBirthday, warnings.length]).toEqual([date, warned]);
  });

  test.each([
    ["First Name,Last Name,Organization Name,Labels", "Label"],
    ["Given Name,Family Name,Organization 1 - Name,Group Membership", "Type"],
  ])("Google's %s", (start, label) => {
    const numbered = ["Phone 1", "Phone 2", "Relation 1", "Event 1"].map(
      (column) => `${column} - ${label},${column} - Value`,
    );
    const { cards, lines } = readRows(
      `${start},${numbered},Address 1 - ${label},Address 1 - Formatted,Address 1 - Street\n` +
        "Ada,Lee,Acme,* myContacts ::: Crew,* Mobile,+1 1 ::: +1 2,Boat,3,Spouse,Arne,Anniversary,--05-14,Home,x ::: y,1 Main ::: 2 Side\n",
    );
    expect(cards[0].properties).toMatchObject({
      PidTagDisplayName: "Ada Lee",
      PidTagCompanyName: "Acme",
      PidLidCategories: ["Crew"],
      PidTagSpouseName: "Arne",
      PidTagWeddingAnniversary: "--05-14",
    });
    expect(ofType(lines, "TEL|ADR").map((line) => line.replace(/^item\d/, ""))).toEqual([
      ...[
        "TEL;TYPE=cell,pref:+1 1",
        "TEL;TYPE=cell:+1 2",
        ".TEL:3",
        "ADR;TYPE=home:;;1 Main;;;;",
        "ADR;TYPE=home:;;2 Side;;;;",
      ],
    ]);
  });

  test("a remark under the rows is no contact", () => {
    const { cards, warnings } = readRows("First Name,Last Name\nAda,Lee\nExported on Monday\n");
    expect([cards.length, warnings]).toMatchObject([1, [{ line: 3 }]]);
  });

  test.each([
    ["Vorname,Nachname\nA,B\n", /column names/],
    ["First Name,Last Name\n", /no contact/],
    ['First Name,Last Name\nA,"B\n', /quote/],
  ])("%j is refused", async (text, cause) => {
    const refusal = await refusalOf(server.api("POST /contacts/import", { upload: [new File([text], "people.csv")] }));
    expect(refusal).toMatchObject({ status: 422, message: expect.stringMatching(cause) });
  });
});

describe.each(["outlook-csv", "google-csv"])("an export as %s", (format) => {
  const ada = person(
    "Ada Lee",
    ...[
      "N:Lee;Ada;;;",
      "ORG:=SUM(A1);Ops",
      "TEL;TYPE=cell:+1 202 555 0101",
      "TEL;TYPE=cell:02025550102",
      "TEL;TYPE=work,fax:3",
      "EMAIL:a@x",
    ],
    ...[
      "ADR;TYPE=home:;;1 Main\\nRear;Town;;01234;",
      "BDAY:--0312",
      "NOTE:a\\;=b\\n\\n@c",
      "X-MS-SPOUSE:Arne",
      "X-MS-CHILD:Liv",
      "CATEGORIES:x,y",
    ],
  );

  test("stays text in a spreadsheet, and gives another server the same values", async () => {
    const { properties } = await contact(server, (await importCards(server, ada)).ids[0]);
    const text = await exportText(server, { format });
    const [, cells] = parse(text, { bom: true });
    expect(cells.filter((cell) => /^[=+\-@]|^0\d|;[=+\-@]/.test(cell))).toEqual([]);
    expect(cells).toEqual(expect.arrayContaining(["'+1 202 555 0101", "'02025550102", "'01234"]));
    expect(readRows(text).cards[0].properties).toMatchObject(properties);
    expect(await exportText(server, { format, guard: false })).toContain(",+1 202 555 0101,");
  });

  test("adds nothing when it is imported here", async () => {
    await importCards(server, ada + person("Night desk", "GEO:1;2", "item1.TEL:1", "item1.X-ABLabel:Boat"));
    await create(server, "Acme", { PidTagCompanyName: "Acme", PidTagBusiness2TelephoneNumber: "2" });
    expect(await importCards(server, await exportText(server, { format }))).toMatchObject({
      created: 0,
      updated: 0,
      skipped: 3,
    });
  });
});

describe("a zip", () => {
  test("has safe and distinct names, and imports again", async () => {
    await importCards(
      server,
      ["Al", "AL", "Al 2", "../CON", "王", "?"].map((name, at) => person(name, `UID:${at}`)).join(""),
    );
    const zip = await downloaded(server, "GET /contacts/export", { query: { format: "zip" } });
    expect(
      Object.keys(unzipSync(zip))
        .map((name) => name.toLowerCase())
        .sort(),
    ).toEqual(["al-2.vcf", "al.2.vcf", "al.vcf", "con-contact.vcf", "contact.vcf", "wang.vcf"]);
    expect(await importCards(server, zip)).toMatchObject({ created: 0, skipped: 6 });
  });

  test("of others' making gives its cards, unless it is damaged or too large", async () => {
    const zip = zipSync({ "a/one.VCF": utf8(person("One")), "__MACOSX/._one.vcf": utf8("x"), "read.me": utf8("x") });
    expect(await importCards(server, zip)).toMatchObject({ created: 1 });
    expect(await refusalOf(importCards(server, zip.subarray(0, 60)))).toMatchObject({
      status: 422,
      message: expect.stringContaining("zip is damaged"),
    });
    const directory = Buffer.from(zip).indexOf("PK\x01\x02");
    new DataView(zip.buffer).setUint32(directory + 24, 2 ** 26, true);
    expect((await refusalOf(importCards(server, zip))).status).toBe(413);
  });
});

test("a group reaches members that are stored already, and names those it cannot find", async () => {
  const { ids } = await importCards(server, person("Al", "UID:AB-1", "CATEGORIES:Old") + person("Bo"));
  const members = ["urn:uuid:ab-1", `urn:uuid:${ids[1]}`, "mailto:cy@x", "urn:uuid:nobody"].map(
    (uid) => `MEMBER:${uid}`,
  );
  const file = person("Cy", "EMAIL:Cy@x") + card(["KIND:group", "FN:Crew", ...members], "4.0");
  expect(await importCards(server, file)).toMatchObject({
    created: 1,
    updated: 2,
    warnings: [{ line: 6, message: expect.stringContaining("1 of 4") }],
  });
  expect(ofType(await exportLines(server), "CATEGORIES")).toEqual([
    "CATEGORIES:Old,Crew",
    "CATEGORIES:Crew",
    "CATEGORIES:Crew",
  ]);
  expect(await importCards(server, file)).toMatchObject({ created: 0, updated: 0 });
  expect(await namesFound(server)).toEqual(["Al", "Bo", "Cy"]);
});
