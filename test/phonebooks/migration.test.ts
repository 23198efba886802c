import { applyD1Migrations, reset } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { beforeEach, expect, it } from "vitest";
import { lines } from "../formats/pop-list/support.ts";
import { mockFeed } from "../support/feeds.ts";
import { startIsolate, startServer } from "../support/server.ts";
import { draftOf, importList, NOTHING, name, release } from "./import-support.ts";
import { ownersOf, popsOf, SEATTLE, sourcesOf, supply } from "./source-support.ts";

const FEED = "https://west.example.com/pops.csv";
const LIST = lines(
  "Country,Region,City,Phone",
  "US,WA,Seattle,206-555-0104",
  "GB,,London,020 7946 0000",
  "DE,,Berlin,030 23125110",
);

/** What version 0.1 stored when it imported LIST, took Berlin out of service and was given FEED. */
const DUMP = [
  `INSERT INTO "phonebooks" VALUES(5576230407581,'acme','acme','2026-12-23T18:31:14.701Z','','ascii','mszip',0,NULL,'UTC','${FEED}',20,3,'["WA"]',3,3,1,0,0,0,NULL);`,
  `INSERT INTO "pops" VALUES(5576230407581,1,1,'WA','Seattle','206','555-0104',0,0,0,40,'',1,NULL,NULL,NULL,NULL,1);`,
  `INSERT INTO "pops" VALUES(5576230407581,2,44,'','London','','020 7946 0000',0,0,0,40,'',1,NULL,NULL,NULL,NULL,1);`,
  `INSERT INTO "pops" VALUES(5576230407581,3,49,'','Berlin','','030 23125110',0,0,0,40,'',0,NULL,NULL,NULL,NULL,2);`,
];

let server;
beforeEach(async () => {
  // Wakes the database, since a reset misses one that is idle.
  await startServer();
  await reset();
  await applyD1Migrations(env.DB, env.MIGRATIONS.slice(0, 1));
  await env.DB.exec(DUMP.join("\n"));
  await applyD1Migrations(env.DB, env.MIGRATIONS);
  server = startIsolate();
});

it("a book of version 0.1 opens as it was stored, without sources or overrides", async () => {
  expect(await server.api("GET /phonebooks/{name}", { name })).toMatchObject({
    sourceUrl: FEED,
    sourceOverrides: false,
  });
  expect(await popsOf(server)).toMatchObject([
    { name: "Seattle", source: null, overrides: [], revision: 1 },
    { areaCode: "", accessNumber: "020 7946 0000" },
    { inService: false, overrides: [], revision: 2 },
  ]);
  expect(await importList(server, JSON.stringify(await draftOf(server)))).toMatchObject(NOTHING);
  expect(await sourcesOf(server.api)).toEqual([]);
});

it("its feed keeps the indexes of the POPs that were stored unsplit, beside a new source", async () => {
  await supply(server, "east", SEATTLE);
  const client = await release(server);
  mockFeed(LIST);
  expect(await server.api("POST /phonebooks/{name}/rebuild", { name })).toMatchObject({ outcome: "published" });
  expect(await ownersOf(server)).toEqual(["1 Seattle null", "2 London null", "3 Berlin null", "4 Seattle east"]);
  expect((await release(server, client)).lines).toContain("2,44,0,London,20,7946 0000,0,0,0,40,");
  expect(await popsOf(server, { inService: false })).toMatchObject([{ index: 3, areaCode: "30" }]);
});
