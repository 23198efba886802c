import { beforeEach, expect, test } from "vitest";
import { startServer } from "../support/server.ts";
import { card, contact, edit, exportLines, exportText, importCards, namesFound, person, rawBytes } from "./support.ts";

let server: Awaited<ReturnType<typeof startServer>>;
beforeEach(async () => {
  server = await startServer();
});

const exported = async (pattern) => (await exportLines(server)).filter((line) => pattern.test(line));

async function merged(kept, other) {
  const [id, from] = (await importCards(server, kept + other)).ids;
  return (await server.api("POST /contacts/{id}/merge", { id, body: { from } })).contact;
}

test("an edit replaces a date or class that could not be read, and does not add a second", async () => {
  const lines = ["BDAY;VALUE=text:circa 1800", "ANNIVERSARY;VALUE=text:spring", "CLASS:X-ODD"];
  const [id] = (await importCards(server, person("Ada", ...lines))).ids;
  await edit(server, id, {
    PidTagBirthday: "1815-12-10",
    PidTagWeddingAnniversary: "1835-07-08",
    PidTagSensitivity: 2,
  });
  expect(await exported(/BDAY|ANNIVERSARY|CLASS/)).toEqual([
    "BDAY:1815-12-10",
    "ANNIVERSARY:1835-07-08",
    "CLASS:PRIVATE",
  ]);
});

test("a merge leaves one birthday, and keeps the one that could not be read", async () => {
  await merged(person("Ada", "BDAY:winter"), person("Ada", "BDAY:1815-12-10"));
  expect(await exported(/BDAY/)).toEqual(["X-ALT-BDAY:winter", "BDAY:1815-12-10"]);
});

test("a merge completes a name, a company and an e-mail address in their own lines", async () => {
  const { properties } = await merged(
    person("Ada", "N:King;Ada;;;", "ORG:Mill", "EMAIL:ada@example.com"),
    person("Ada", "N:King;Ada;Ann,May;Dr.;", "ORG:Mill;Cards", "EMAIL;TYPE=work:Ada@example.com"),
  );
  expect(properties).toMatchObject({ PidTagMiddleName: "Ann,May", PidTagDepartmentName: "Cards" });
  expect(properties.PidLidEmail2EmailAddress).toBeUndefined();
  expect(await exported(/^(X-ALT|N:|ORG|EMAIL)/)).toEqual([
    "N:King;Ada;Ann,May;Dr.;",
    "ORG:Mill;Cards",
    "EMAIL;TYPE=work:ada@example.com",
  ]);
});

test("a card without a UID still finds its contact after an export was changed and imported", async () => {
  const first = person("Ada", "TEL;CELL:555 0101");
  const { ids } = await importCards(server, first);
  await importCards(server, (await exportText(server)).replace("555 0101", "555 0102"));
  expect(await importCards(server, first)).toMatchObject({ created: 0, skipped: 1, ids });
  expect(await exported(/^TEL/)).toEqual(["TEL;TYPE=CELL:555 0102"]);
});

test("a changed card of only the mapped properties warns that it replaces the whole card", async () => {
  await importCards(server, person("Ada", "TEL;CELL:555 0101", "GEO:1;2"));
  const changed = (await exportText(server, { mappedOnly: true })).replace("555 0101", "555 0102");
  expect(await importCards(server, changed, { dryRun: true })).toMatchObject({
    updated: 1,
    warnings: [{ message: expect.stringContaining("replaces its contact's whole card") }],
  });
});

test("a group finds members by any e-mail address, stored or in its file", async () => {
  const addresses = (name) => [1, 2, 3, 4].map((number) => `EMAIL:${name}${number}@example.com`);
  await importCards(server, person("Ada", ...addresses("Ada")) + person("Sam", ...addresses("sam")));
  const group = person("Crew", "KIND:group", "MEMBER:mailto:ada4@example.com", "MEMBER:mailto:lee4@example.com");
  const file = group + person("Lee", ...addresses("lee"));
  expect(await importCards(server, file)).toMatchObject({ created: 1, updated: 1 });
  expect(await exported(/^(FN|CAT)/)).toEqual(["FN:Ada", "CATEGORIES:Crew", "FN:Lee", "CATEGORIES:Crew", "FN:Sam"]);
  expect(await importCards(server, file)).toMatchObject({ created: 0, updated: 0 });
});

test("numbers and addresses are found in other programs' lines, and however a number is spelled", async () => {
  const lines = ["X-EVOLUTION-CALLBACK:555 0171", "X-ASSISTANT-PHONE:555 0172", "X-JABBER:ada@chat.example"];
  await importCards(
    server,
    person("Ada", ...lines, "X-SERIAL:5550173", "TEL:+44 (0)20 7946 0000", "TEL:1-800-FLOWERS"),
  );
  for (const q of ["5550171", "5550172", "chat.example", "+442079460000", "020 7946 0000", "+44 (0)20 7946", "flowers"])
    expect(await namesFound(server, q), q).toEqual(["Ada"]);
  expect(await namesFound(server, "5550173")).toEqual([]);
});

test("code page 949 is known by each of its names", async () => {
  const names = ["x-windows-949", "CP-949", "MS949", "windows949"];
  await importCards(server, rawBytes(card(["FN:Ada", ...names.map((name) => `X-A;CHARSET=${name}:\x98\xde`)], "2.1")));
  expect(await exported(/^X-A/)).toEqual(names.map(() => "X-A:샾"));
});

test("a row keeps an impossible date as it was written, and the words that only its formatted address has", async () => {
  const header = "First Name,Birthday,Address 1 - Formatted,Address 1 - Street,Address 1 - City";
  const rows = ['Ada,31/31/80,"Gate 4\nWelby",,Welby', 'Lee,,"1 Quay\nWelby",1 Quay,Welby'];
  const [id] = (await importCards(server, [header, ...rows].join("\n"))).ids;
  expect((await contact(server, id)).properties.PidTagLocality).toBe("Welby");
  expect(await exported(/^(BDAY|ADR|LABEL)/)).toEqual([
    "BDAY:31/31/80",
    "ADR:;;;Welby;;;",
    "LABEL:Gate 4\\nWelby",
    "ADR:;;1 Quay;Welby;;;",
  ]);
});

test("an edit of an address leaves the room, flat and floor of RFC 9554 alone", async () => {
  const [id] = (await importCards(server, card(["FN:Ada", "ADR;TYPE=home:;;1 Quay;Welby;;;;12;B;3"], "4.0"))).ids;
  await edit(server, id, { PidTagHomeAddressCity: "Norby" });
  expect(await exported(/^ADR/)).toEqual(["ADR;TYPE=home:;;1 Quay;Norby;;;;12;B;3"]);
});

test("a title or middle name does not hide a duplicate, and a surname alone makes none", async () => {
  const cards = [
    person("Dr. Ève M. Fox", "N:Fox;Ève;M.;Dr.;"),
    person("Eve Fox"),
    person("Mr Fox", "N:Fox;;;Mr;"),
    person("Ms Fox", "N:Fox;;;Ms;"),
  ];
  await importCards(server, cards.join(""));
  expect((await server.api("GET /contacts/duplicates", {})).items).toMatchObject([
    { reasons: [{ kind: "name", value: "eve fox" }] },
  ]);
});
