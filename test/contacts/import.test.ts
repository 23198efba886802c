import { beforeEach, describe, expect, test } from "vitest";
import { refusalOf, startIsolate, startServer } from "../support/server.ts";
import {
  card,
  contact,
  create,
  downloaded,
  folded,
  importCards,
  namesFound,
  person,
  png,
  rawBytes,
} from "./support.ts";

let server: Awaited<ReturnType<typeof startServer>>;
beforeEach(async () => {
  server = await startServer();
});

const original = (id) => downloaded(server, "GET /contacts/{id}/original", { id });
const rename = (id, PidTagDisplayName) =>
  server.api("PATCH /contacts/{id}", { id, body: { properties: { PidTagDisplayName } } });

test("what the mapping drops is reported, and stays in the card as imported", async () => {
  const source = rawBytes(card(["FN;CHARSET=windows-1252:Zo\xeb", "GEO:1;2"], "2.1"));
  const { ids, ...report } = await importCards(server, source);
  expect(report).toMatchObject({ created: 1, updated: 0, skipped: 0, warnings: [{ line: 4, field: "GEO" }] });
  expect(await contact(server, ids[0])).toMatchObject({ uid: null, name: "Zoë", hasOriginal: true, revision: 1 });
  expect(await original(ids[0])).toEqual(Buffer.from(source));
  const { items } = await server.api("GET /audit", {});
  expect(items).toMatchObject([{ action: "contact.import", details: { created: 1 } }]);
});

describe("importing again", () => {
  const file = person("Ada", "UID:a", `PHOTO;ENCODING=b:${png()}`) + person("Bo");

  test("the same file skips every card and writes nothing", async () => {
    const { ids } = await importCards(server, file);
    server.calls.length = 0;
    expect(await importCards(server, file)).toMatchObject({ created: 0, updated: 0, skipped: 2, ids });
    expect(server.calls.filter(({ what }) => /insert|update |delete/.test(what))).toEqual([]);
  });

  test("a changed card with the same UID replaces the properties, photo and original", async () => {
    const { ids } = await importCards(server, file);
    const changed = person("Ada Lee", "UID:a");
    expect(await importCards(server, changed)).toMatchObject({ created: 0, updated: 1, ids: [ids[0]] });
    expect(await contact(server, ids[0])).toMatchObject({ name: "Ada Lee", photo: null, revision: 2 });
    expect(String(await original(ids[0]))).toBe(changed);
    expect(await namesFound(server, "lee")).toEqual(["Ada Lee"]);
  });

  test("a card without a UID leaves the edits to its contact alone", async () => {
    const { ids } = await importCards(server, file);
    await rename(ids[1], "Bob");
    expect(await importCards(server, file)).toMatchObject({ skipped: 2, ids });
    expect(await namesFound(server)).toEqual(["Ada", "Bob"]);
  });

  test("an export is skipped, contacts made by hand included", async () => {
    await importCards(server, file);
    await server.api("POST /contacts", {
      body: { properties: { PidTagSurname: "Cy", PidLidEmail2EmailAddress: "cy@example.com" } },
    });
    const exported = await downloaded(server, "GET /contacts/export", { query: { outlook: true } });
    expect(await importCards(server, exported)).toMatchObject({ created: 0, updated: 0, skipped: 3 });
  });

  test("a card that has gained a UID gives it to its contact", async () => {
    const { ids } = await importCards(server, person("Bo"));
    expect(await importCards(server, person("Bo", "UID:b"))).toMatchObject({ created: 0, updated: 1, ids });
    expect((await contact(server, ids[0])).uid).toBe("b");
  });
});

test("in one file, equal cards are one contact, different UIDs are two, and the last of one UID wins", async () => {
  const cards = [
    person("Al"),
    person("Al"),
    person("Bo", "UID:1"),
    person("Bo", "UID:2"),
    person("Old", "UID:3"),
    person("New", "UID:3"),
  ];
  expect(await importCards(server, cards.join(""))).toMatchObject({
    created: 4,
    skipped: 2,
    warnings: [{ line: 19, field: "UID" }],
  });
  expect(await namesFound(server)).toEqual(["Al", "Bo", "Bo", "New"]);
  expect(await importCards(server, cards.join(""))).toMatchObject({ created: 0, updated: 0 });
});

test("two imports at once add a card without a UID once", async () => {
  server.hooks.before = async ({ what }) => {
    if (!what.includes('insert into "contacts"')) return;
    server.hooks.before = undefined;
    await importCards(startIsolate(), person("Al"));
  };
  expect(await importCards(server, person("Al") + person("Bo"))).toMatchObject({ created: 1, skipped: 1 });
  expect(await namesFound(server)).toEqual(["Al", "Bo"]);
});

test("a dry run reports and stores nothing", async () => {
  await create(server, "Al", {}, { uid: "a" });
  const report = await importCards(server, person("Alan", "UID:a") + person("Bo"), { dryRun: true });
  expect(report).toMatchObject({ created: 1, updated: 1, dryRun: true });
  expect(await namesFound(server)).toEqual(["Al"]);
});

test("a folder of files is one import, in the encoding named", async () => {
  const upload = Array.from({ length: 30 }, (_, i) => new File([rawBytes(person(`\xdf${i}`, "GEO:1;2"))], `${i}.vcf`));
  const report = await server.api("POST /contacts/import", { upload, query: { encoding: "windows-1251" } });
  expect(report).toMatchObject({
    created: 30,
    warnings: [{ file: "0.vcf", message: expect.stringContaining("30 times") }],
  });
  expect(await namesFound(server, "я29")).toEqual(["Я29"]);
});

test("a broken card costs that card, and a file with no card is refused", async () => {
  expect(await importCards(server, person("Al") + card([]) + person("Bo"))).toMatchObject({
    created: 2,
    warnings: [{ line: 5 }],
  });
  for (const file of ["", "name,number", card([])])
    expect((await refusalOf(importCards(server, file))).status).toBe(422);
  expect((await refusalOf(importCards(server, "BEGIN:VCARD\n".repeat(50_001)))).status).toBe(413);
});

test("a card larger than a row of D1 is kept whole, with the one photo that is within the limit", async () => {
  const [largest, oversized] = [png(2 ** 20), png(3 * 2 ** 20)];
  const source = person("Al", ...[oversized, largest].map((data) => folded(`PHOTO;ENCODING=b:${data}`)));
  const { ids, warnings } = await importCards(server, source);
  expect(warnings).toMatchObject([{ line: 4, field: "PHOTO" }]);
  // Compared as booleans, since a failure would print megabytes.
  expect((await contact(server, ids[0])).photo.PidTagAttachDataBinary === largest).toBe(true);
  expect(String(await original(ids[0])) === source).toBe(true);
});

test("the most text that a contact holds fits a row, however it is escaped", async () => {
  const note = '"'.repeat(260_000);
  const { ids, warnings } = await importCards(server, person("Al", `NOTE:${note}`));
  expect(warnings).toEqual([]);
  expect((await contact(server, ids[0])).properties.PidTagBody === note).toBe(true);
});
