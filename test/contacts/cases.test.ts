// One test for each file in cases/. The right values are model-labelled, from the specifications and public reports.

import { unzipSync } from "fflate";
import { beforeEach, expect, test } from "vitest";
import { CP949_CARD, difference, names, ofType, unfolded } from "../formats/vcard/support.ts";
import { startServer } from "../support/server.ts";
import { contact, downloaded, edit, exportLines, exportText, importCards, namesFound, rawBytes } from "./support.ts";

const FILES = import.meta.glob("./cases/*.vcf", { query: "?raw", import: "default", eager: true });
const file = (name) => FILES[`./cases/${name}.vcf`];

let server: Awaited<ReturnType<typeof startServer>>;
beforeEach(async () => {
  server = await startServer();
});

const load = async (name) => contact(server, (await importCards(server, file(name))).ids[0]);
const exportedOf = async (type, query?) => ofType(await exportLines(server, query), type);

test("every-property: every line is exported, and an edit changes only its own and REV", async () => {
  const { id } = await load("every-property");
  const before = await exportLines(server);
  expect(difference(unfolded(file("every-property")), before)).toEqual({
    gone: ["PRODID:-//Other//EN", "X-MS-SPOUSE;N:Sp", "X-MS-MANAGER;N:Mg"],
    added: ["PRODID:-//Dialbook//Dialbook//EN", "X-MS-SPOUSE;TYPE=N:Sp", "X-MS-MANAGER;TYPE=N:Mg"],
  });
  const { updatedAt } = await edit(server, id, { PidTagTitle: "New" });
  const revised = { TITLE: "TITLE:New", REV: `REV:${updatedAt.slice(0, 19)}Z` };
  expect(await exportLines(server)).toEqual(before.map((line) => revised[line.split(":")[0]] ?? line));
  for (const query of [
    {},
    { version: "4.0" },
    { outlook: true },
    { mappedOnly: true },
    { format: "outlook-csv" },
    { format: "google-csv" },
  ])
    expect(await importCards(server, await exportText(server, query)), JSON.stringify(query)).toMatchObject({
      skipped: 1,
      ids: [id],
    });
});

test("every-property: each number and address is found, and the mapped export has no other line", async () => {
  await load("every-property");
  for (const q of ["103", "107", "108", "114", "d@x.example", "s@x.example", "im@x.example"])
    expect(await namesFound(server, q), q).toEqual(["Round Trip"]);
  expect(await exportedOf("GEO|IMPP|X-FOO|LOGO", { mappedOnly: true })).toEqual([]);
  expect(await exportedOf("UID|TITLE", { mappedOnly: true })).toEqual(["UID:rt-1", "TITLE:Old"]);
});

test("extra-phones: both mobile numbers are exported and found", async () => {
  await load("extra-phones");
  expect(await exportedOf("TEL")).toEqual(["TEL;TYPE=CELL:+1 202 555 0101", "TEL;TYPE=CELL:+1 202 555 0102"]);
  expect(await namesFound(server, "555-0102")).toEqual(["Ines Varga"]);
});

test("native-digits: a number is found in the digits of any script, and exported as it came", async () => {
  await load("native-digits");
  for (const [q, name] of [
    ["55500103", "Sarv Desk"],
    ["۵۵۵۰۰۱۷۷", "Nima Latin"],
    ["५५५००१७७", "Nima Latin"],
    ["５５５００１０３", "Sarv Desk"],
    ["\u202d+1 206 555\u20110144\u202c", "Marked Desk"],
  ])
    expect(await namesFound(server, q), q).toEqual([name]);
  expect((await exportedOf("TEL")).sort()).toEqual(ofType(unfolded(file("native-digits")), "TEL").sort());
});

test("multivalue: lists stay lists, when another part is edited too", async () => {
  const { id } = await load("multivalue");
  await edit(server, id, { PidTagSurname: "Berg", PidTagCompanyName: "P" });
  expect(await exportedOf("N|NICKNAME|ORG")).toEqual([
    "N:Berg;Ruth;Ann,Marie;Dr.;Sr.,PhD",
    "NICKNAME:Roo,Ruthie",
    "ORG:P;U1;U2",
  ]);
});

test("slot-taken: a line with several types leaves a slot to one with no other", async () => {
  expect((await load("slot-taken")).properties).toMatchObject({
    PidTagStreetAddress: "W",
    PidTagOtherAddressStreet: "P",
    PidTagBusinessTelephoneNumber: "1",
    PidTagOtherTelephoneNumber: "2",
  });
});

test("pref-email: the preferred address is the first", async () => {
  expect((await load("pref-email")).properties.PidLidEmail1EmailAddress).toBe("main@example.org");
  expect((await exportedOf("EMAIL")).filter((line) => line.includes("TYPE=pref"))).toEqual([
    "EMAIL;PREF=1;TYPE=pref:main@example.org",
  ]);
});

test("stale-rev-pref: a new number takes the old one's place and preference", async () => {
  const { id } = await load("stale-rev-pref");
  const { updatedAt } = await edit(server, id, { PidTagBusinessTelephoneNumber: "999" });
  for (const mappedOnly of [false, true])
    expect((await exportedOf("REV|TEL", { mappedOnly })).sort()).toEqual([
      `REV:${updatedAt.slice(0, 19)}Z`,
      "TEL;TYPE=work,pref:999",
    ]);
  expect(await namesFound(server, "101")).toEqual([]);
});

test("vendor-fields: Apple's and Evolution's lines are mapped, and not doubled", async () => {
  expect((await load("vendor-fields")).properties).toMatchObject({
    PidTagWeddingAnniversary: "2011-05-14",
    PidTagSpouseName: "Arne Roos",
    PidTagChildrensNames: ["Liv Roos"],
  });
  expect((await load("vendor-fields-evolution")).properties).toMatchObject({
    PidTagManagerName: "Jon Ü",
    PidTagAssistant: "Kim",
    PidTagSpouseName: "Sam",
    PidTagWeddingAnniversary: "2001-02-03",
  });
  expect(await exportText(server)).not.toContain("X-MS-");
});

test("group: a group card is a category of its members", async () => {
  expect((await load("group")).properties.PidLidCategories).toEqual(["Field crew"]);
  expect(await namesFound(server)).toEqual(["Per Lund"]);
  expect(await exportedOf("CATEGORIES")).toEqual(["CATEGORIES:Field crew"]);
});

test("double-address: an address without a type stays one, edited or not", async () => {
  const { id } = await load("double-address");
  expect(await exportedOf("ADR")).toEqual(["ADR:;;4 Quay St;Welby;WA;98000;USA"]);
  await edit(server, id, { PidTagStreetAddress: "5 Pier Rd" });
  expect(await exportedOf("ADR|FN")).toEqual(["FN:Quay Cafe", "ADR:;;5 Pier Rd;Welby;WA;98000;USA"]);
});

test("yearless: Apple's form in 3.0, and the standard's in 4.0, however it came", async () => {
  await load("yearless");
  await importCards(server, "BEGIN:VCARD\nVERSION:4.0\nFN:Other\nBDAY:--0312\nEND:VCARD");
  expect(await exportedOf("BDAY")).toEqual(Array(2).fill("BDAY;X-APPLE-OMIT-YEAR=1604:1604-03-12"));
  expect(await exportedOf("BDAY", { version: "4.0" })).toEqual(Array(2).fill("BDAY:--0312"));
});

test("empty-n: N is made from the display name", async () => {
  await load("empty-n");
  expect(await exportedOf("N")).toEqual(["N:Quist;Nora;;;"]);
});

test("no-uid: the export has a lasting UID, by which a changed card updates its contact", async () => {
  const { id } = await load("no-uid");
  expect(await exportedOf("UID")).toEqual([`UID:urn:uuid:${id}`]);
  const changed = (await exportText(server)).replace("0181", "0182");
  expect(await importCards(server, changed)).toMatchObject({ created: 0, updated: 1, ids: [id] });
  expect(await contact(server, id)).toMatchObject({
    uid: null,
    properties: { PidTagMobileTelephoneNumber: "+1 202 555 0182" },
  });
  expect(await exportText(server)).toBe(changed);
});

test("stale-original: a card that differs only in a further line updates", async () => {
  await load("stale-original.1");
  expect(await importCards(server, file("stale-original.2"))).toMatchObject({ updated: 1 });
  expect(await exportedOf("TEL")).toHaveLength(2);
});

test("only-rev-differs: one contact", async () => {
  await load("only-rev-differs.1");
  expect(await importCards(server, file("only-rev-differs.2"))).toMatchObject({ created: 0, skipped: 1 });
});

test("outlook-many: a zip has a file for each contact", async () => {
  await load("outlook-many");
  const files = unzipSync(await downloaded(server, "GET /contacts/export", { query: { format: "zip" } }));
  expect(Object.entries(files).map(([name, data]) => [name, names(data)])).toEqual([
    ["Yann-Berg.vcf", ["Yann Berg"]],
    ["Zora-Abel.vcf", ["Zora Abel"]],
  ]);
});

test("outlook.csv: a row in Windows-1252", async () => {
  const quoted = (text) => `"${text.replaceAll("|", '","')}"\r\n`;
  const csv =
    quoted(
      "Title|First Name|Middle Name|Last Name|Suffix|Company|Department|Job Title|Business Street|Business City|Business State|Business Country/Region|Business Fax|Business Phone|Mobile Phone|E-mail Address|Notes",
    ) +
    quoted(
      "|Ren\xe9e||M\xfcller||ExampleTel|NOC|Engineer|1 Main St|Seattle|WA|United States of America||+1 (206) 555-0190|+1 (206) 555-0191|renee@example.com|Night shift",
    );
  expect(await importCards(server, rawBytes(csv))).toMatchObject({ created: 1 });
  expect(await exportedOf("FN|ORG|ADR|TEL|EMAIL")).toEqual([
    "FN:Renée Müller",
    "ADR;TYPE=work:;;1 Main St;Seattle;WA;;United States of America",
    "TEL;TYPE=work:+1 (206) 555-0190",
    "TEL;TYPE=cell:+1 (206) 555-0191",
    "EMAIL;TYPE=internet,pref:renee@example.com",
    "ORG:ExampleTel;NOC",
  ]);
});

test.each([
  ["agent-semicolon", { PidTagAssistant: "Sue", PidTagAssistantTelephoneNumber: "1" }],
  ["utf7", { PidTagDisplayName: "林小舟", PidTagHomeTelephoneNumber: "+8610000000001" }],
  ["stale-charset", { PidTagDisplayName: "한가온" }],
])("%s is read", async (name, properties) => {
  expect((await load(name)).properties).toMatchObject(properties);
});

test("cp949: a syllable that EUC-KR lacks", async () => {
  const { ids } = await importCards(server, CP949_CARD);
  expect((await contact(server, ids[0])).properties.PidTagCompanyName).toBe("통신샾");
});
