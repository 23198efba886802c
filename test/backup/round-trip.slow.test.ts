import { getTableName } from "drizzle-orm";
import { expect, test } from "vitest";
import { BACKUP_TABLES, TABLES_LEFT_OUT } from "../../src/backup/tables.ts";
import { MAX_REGIONS } from "../../src/formats/phonebook/pop.ts";
import { held, importLines, popLines, publish, publishLines, update } from "../support/books.ts";
import { refusalOf, startServer } from "../support/server.ts";
import { addPhotos, backUp, bytesAt, dump, fill, publishMore, restore } from "./support.ts";

async function expectSameRowsAfterRestore(server) {
  const before = await dump(server);
  const file = await backUp(server);
  const target = await startServer();
  await restore(target, file, { skipAhead: 0 });
  const { audit_entries, ...rest } = await dump(target);
  const after = { ...rest, audit_entries: audit_entries.filter((entry) => !entry.includes("backup.restore")) };
  // Table by table and as a truth value, since a diff of megabytes helps nobody.
  for (const name of Object.keys(before)) expect(after[name].join() === before[name].join(), name).toBe(true);
  expect(await dump(target, ["staged_rows"])).toEqual({ staged_rows: [] });
  return before;
}

test("every table of the schema is either backed up or left out on purpose", async () => {
  const { db } = await startServer();
  const { results } = await db.prepare("select name from sqlite_master where type = 'table'").all();
  const tables = results.map(({ name }) => name).filter((name) => !/^(_cf_|sqlite_|d1_)/.test(name));
  const decided = [...BACKUP_TABLES.map(({ name }) => name), ...TABLES_LEFT_OUT.map(getTableName)];
  expect(decided.sort(), "Decide in src/backup/tables.ts").toEqual(tables.sort());
  for (const { name, primaryKey } of BACKUP_TABLES) expect(primaryKey, `${name} is paged by its key`).not.toEqual([]);
});

test("a restore brings back every row of every table", async () => {
  const server = await startServer();
  await fill(server);
  await server.db.batch(
    [
      "usage_totals select id, 1, 2, 3, 4, 5000000000, 6",
      "usage_days select id, '2026-01-02', 1, 2, 3, 4, 5, 6",
      "usage_versions select id, '2026-01-02', -1, 7",
    ].map((rows) => server.db.prepare(`insert into ${rows} from phonebooks`)),
  );
  await update(server, "Acme");
  await server.api("POST /usage/store", {});
  await server.api("POST /phonebooks/{name}/sources", { name: "Old", body: { name: "carrier" } });
  await server.api("POST /blocks", { body: { number: "+1 206 555 0104" } });
  await server.api("POST /webhooks", { body: { url: "https://hooks.example.com/dialbook" } });
  await server.api("PATCH /phonebooks/{name}", { name: "Old", body: { description: "a\0b\r\n\u2028[1] null" } });
  const rows = await expectSameRowsAfterRestore(server);
  expect(Object.keys(rows).filter((name) => rows[name].length === 0)).toEqual([]);
});

test("tables of many pages and the longest rows come back whole", async () => {
  const server = await startServer();
  await server.api("PUT /phonebooks/{name}", { name: "wide", body: { encoding: "windows-1252", compression: "none" } });
  const regions = Array.from({ length: MAX_REGIONS }, (_, number) => String(number).padEnd(31, "é"));
  await importLines(server, "wide", popLines(12_000), regions, { encoding: "utf-8" });
  await publish(server, "wide");
  await addPhotos(server, 6);
  await server.api("POST /contacts", { body: { properties: { PidTagBody: '"'.repeat(262_000) } } });
  await expectSameRowsAfterRestore(server);
});

test("an empty server's backup restores too", async () => {
  const file = await backUp(await startServer());
  expect(await restore(await startServer(), file)).toMatchObject({ phonebooks: [], contacts: 0 });
});

test("packages are byte for byte the same, whatever the compression was and is", async () => {
  const server = await startServer();
  await fill(server, 300);
  await server.api("PATCH /phonebooks/{name}", { name: "acme", body: { compression: "none" } });
  const paths = [
    ...[0, 1, 2, 3].map((version) => `/pbserver/pbserver.dll?pb=acme&pbver=${version}`),
    ...[1, 2, 3, "latest"].map((version) => `/phonebooks/acme/${version}/full.cab`),
    "/phonebooks/old/57/full.cab",
  ];
  const download = (from) => Promise.all(paths.map((path) => bytesAt(from, path)));
  const packages = await download(server);
  const releases = await server.api("GET /phonebooks/{name}/releases", { name: "acme" });
  const file = await backUp(server);

  const target = await startServer();
  await restore(target, file);
  expect(await download(target)).toEqual(packages);
  expect(await target.api("GET /phonebooks/{name}/releases", { name: "acme" })).toEqual(releases);
});

test("a client ahead of the backup gets the full package, before the next release and after it", async () => {
  const server = await startServer();
  await fill(server, 300);
  const atBackup = await update(server, "acme");
  const file = await backUp(server);
  await publishMore(server, "acme", 6000);
  const ahead = await update(server, "acme");
  expect(ahead.version).toBe(4);

  const target = await startServer();
  expect((await target.fetch("/pbserver/pbserver.dll?pb=acme")).status).toBe(404);
  await restore(target, file);
  expect(await update(target, "acme", ahead)).toMatchObject({ kind: "full", ...held(atBackup) });
  expect(await publishMore(target, "acme")).toBe(1004);
  const current = held(await update(target, "acme"));
  expect(await update(target, "acme", ahead)).toMatchObject({ kind: "full", ...current });
  expect(await update(target, "acme", atBackup)).toMatchObject({ kind: "delta", ...current });
});

test("tokens stay with their server, and its audit entries follow the backup's", async () => {
  const server = await startServer();
  const old = await server.api("POST /tokens", { body: { name: "old", role: "admin" } });
  await publishLines(server, "acme", popLines(2));
  const { items: entries } = await server.api("GET /audit", {});
  const file = await backUp(server);
  expect(file).not.toContain(await server.db.prepare("select hash from tokens").first("hash"));

  const target = await startServer();
  const fresh = await target.api("POST /tokens", { body: { name: "fresh", role: "admin" } });
  await target.api("POST /tokens", { body: { name: "second", role: "reader" } });
  await restore({ api: target.as(fresh.token) }, file);
  expect(await refusalOf(target.as(old.token)("GET /me", {}))).toMatchObject({ status: 401 });
  expect((await target.as(fresh.token)("GET /audit", {})).items).toMatchObject([
    { action: "backup.restore", actor: "fresh" },
    { action: "token.create", details: { name: "second" } },
    { action: "token.create", details: { name: "fresh" } },
    ...entries,
  ]);
});
