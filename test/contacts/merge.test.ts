import { beforeEach, expect, test } from "vitest";
import { importLines, popLines } from "../support/books.ts";
import { refusalOf, startServer } from "../support/server.ts";
import { contact, edit, importCards, namesFound, person, png, rowsIn } from "./support.ts";

let server: Awaited<ReturnType<typeof startServer>>;
beforeEach(async () => {
  server = await startServer();
});

test("duplicates are found by number, address and name, the likeliest first, and a switchboard is no sign", async () => {
  const cards = [
    person("Søren Berg", "EMAIL:S@example.com"),
    person("Berg, Soren", "EMAIL:s@example.com"),
    person("Desk", "TEL;CELL:1", "TEL;CELL:+49 30 5550142"),
    person("Berlin", "TEL:(030) ۵۵۵۰۱۴۲"),
    person("Hamburg", "TEL:040 5550142", "TEL;CELL:1"),
    ...Array.from({ length: 9 }, (_, at) => person(`Staff ${at}`, "TEL:+1 202 555 0100")),
  ];
  await importCards(server, cards.join(""));
  const { items, total } = await server.api("GET /contacts/duplicates", {});
  expect(
    items.map(({ contacts, reasons }) => [contacts.map(({ name }) => name).sort(), reasons.map(({ kind }) => kind)]),
  ).toEqual([
    [
      ["Berg, Soren", "Søren Berg"],
      ["email", "name"],
    ],
    [["Berlin", "Desk"], ["number"]],
  ]);
  expect(await server.api("GET /contacts/duplicates", { query: { limit: 1 } })).toEqual({
    items: items.slice(0, 1),
    total,
  });
});

test("a merge keeps both photos and the POPs' links, and a dry run only shows it", async () => {
  const photo = (filler) => `PHOTO;ENCODING=b:${png(24, filler)}`;
  const { ids } = await importCards(
    server,
    person("Ada", "TEL;CELL:555 0101", photo("a")) + person("Lee", "TEL;CELL:555 0102", photo("b")),
  );
  const [id, from] = ids;
  await importLines(server, "isp", popLines(2));
  for (const [at, contactId] of ids.entries())
    await server.api("PATCH /phonebooks/{name}/pops/{index}", { name: "isp", index: at + 1, body: { contactId } });
  const merge = (more = {}) => server.api("POST /contacts/{id}/merge", { id, body: { from }, ...more });

  const preview = await merge({ query: { dryRun: true } });
  expect(preview).toMatchObject({ movedPops: 1, contact: { pops: [{ index: 1 }, { index: 2 }] } });
  expect((await refusalOf(merge({ body: { from, fromRevision: 7 } }))).status).toBe(412);
  expect((await refusalOf(merge({ body: { from: id } }))).status).toBe(422);
  expect(await namesFound(server)).toEqual(["Ada", "Lee"]);

  const { contact: merged } = await merge();
  expect(await contact(server, id)).toEqual(merged);
  expect(merged).toMatchObject({ photo: { PidTagAttachDataBinary: png(24, "a") }, pops: preview.contact.pops });
  expect(merged.lines.map(({ text }) => text)).toContain(photo("b"));
  for (const q of ["", "lee", "5550102"]) expect(await namesFound(server, q)).toEqual(["Ada"]);
  expect(await rowsIn(server, "contact_pieces")).toBe(3);
});

test("a line is removed by its number, and is then not found", async () => {
  const [id] = (await importCards(server, person("Ada", "TEL;CELL:555 0101", "TEL;CELL:555 0102"))).ids;
  expect(await refusalOf(edit(server, id, {}, { removeLines: [4] }))).toMatchObject({
    status: 422,
    problems: [{ field: "removeLines" }],
  });
  expect(await edit(server, id, {}, { removeLines: [3] })).toMatchObject({
    revision: 2,
    properties: { PidTagMobileTelephoneNumber: "555 0101" },
  });
  expect(await namesFound(server, "0102")).toEqual([]);
});
