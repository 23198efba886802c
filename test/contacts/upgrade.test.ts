// The fixtures are a backup and an export that release 0.1.0 made of some of cases/, two of them edited. Never write
// them again.

import { beforeEach, expect, test } from "vitest";
import { backUp, restore } from "../backup/support.ts";
import { difference, ofType, unfolded } from "../formats/vcard/support.ts";
import { startIsolate, startServer } from "../support/server.ts";
import everyProperty from "./cases/every-property.vcf?raw";
import extraPhones from "./cases/extra-phones.vcf?raw";
import prefEmail from "./cases/pref-email.vcf?raw";
import backup from "./fixtures/release-0.1.0.backup?raw";
import oldExport from "./fixtures/release-0.1.0.vcf?raw";
import { edit, exportLines, exportText, importCards, namesFound } from "./support.ts";

let server: Awaited<ReturnType<typeof startServer>>;
beforeEach(async () => {
  server = await startServer();
  await restore(server, backup);
});

const rows = async () =>
  (await server.db.prepare("select id, uid, properties, revision, updated_at from contacts order by id").all()).results;

test("old contacts get their lines back, with every edit in place and nothing else changed", async () => {
  const before = await rows();
  const { gone, added } = difference(unfolded(everyProperty), await exportLines(server, { q: "round trip" }));
  expect(gone.map((line) => line.slice(0, 30))).toEqual([
    "PHOTO;ENCODING=b;TYPE=GIF:R0lG",
    "ADR;TYPE=work,pref:PO1;Suite 5",
    "LABEL;TYPE=work:Attn Goods In\\",
    "TEL;TYPE=home:104",
    "EMAIL;TYPE=internet,home:a@x.e",
    "TITLE:Old",
    "PRODID:-//Other//EN",
    "X-MS-CHILD:Kid1",
    "X-MS-SPOUSE;N:Sp",
    "X-MS-MANAGER;N:Mg",
  ]);
  expect(ofType(added, "ADR|LABEL|TEL|TITLE")).toEqual([
    "ADR;TYPE=work,pref:PO1;;9 Dock Rd;Town;ST;111;US",
    "LABEL;TYPE=work:Attn Goods In\\nPO1\\n9 Dock Rd\\nTown\\, ST 111\\nUS",
    "TITLE:New",
  ]);
  expect(ofType(added, "EMAIL")).toEqual(["EMAIL;TYPE=internet,home:z@x.example"]);
  expect(ofType(await exportLines(server, { q: "0102" }), "TEL")).toEqual([
    "TEL;TYPE=CELL:+1 202 555 0199",
    "TEL;TYPE=CELL:+1 202 555 0102",
  ]);
  expect(await exportLines(server)).toEqual(
    expect.arrayContaining(["X-DESK:Окно", "item2.X-ABRELATEDNAMES:Arne Roos", "TEL;TYPE=work:555-0100"]),
  );
  expect(await namesFound(server, "55500103")).toEqual(["Sarv Desk"]);
  expect(await rows()).toEqual(before);
});

test("their cards, their old export and their new one all add nothing", async () => {
  for (const file of [extraPhones + prefEmail, oldExport, await exportText(server)])
    expect(await importCards(server, file)).toMatchObject({ created: 0, updated: 0 });
});

test("an edit that is the first request keeps the lines, and so does a backup", async () => {
  const { id } = (await rows()).find(({ uid }) => uid === "rt-1");
  expect((await edit(server, id, { PidTagTitle: "Newer" })).lines).toContainEqual({
    text: "GEO:1.5;2.5",
    properties: [],
  });
  const [file, exported] = [await backUp(server), await exportText(server)];
  server = await startServer();
  await restore(server, file);
  expect(await exportText(server)).toBe(exported);
});

test("an edit that overtakes the upgrade is not undone by it", async () => {
  const { id } = (await rows()).find(({ uid }) => uid === "rt-1");
  server.hooks.before = async ({ what }) => {
    if (!what.includes('update "contacts"')) return;
    server.hooks.before = undefined;
    await edit(startIsolate(), id, { PidTagTitle: "Newer" });
  };
  expect(ofType(await exportLines(server), "TITLE")).toEqual(["TITLE:Newer"]);
});
