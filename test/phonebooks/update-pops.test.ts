import { beforeEach, expect, it } from "vitest";
import { refusalOf, startServer } from "../support/server.ts";
import { importList, name } from "./import-support.ts";
import {
  auditOf,
  BOISE,
  editPop,
  ownersOf,
  popsOf,
  SEATTLE,
  sheet,
  sourcesOf,
  supply,
  TACOMA,
} from "./source-support.ts";

let server;
beforeEach(async () => {
  server = await startServer();
  await importList(server, sheet(SEATTLE, TACOMA));
  await supply(server, "east", BOISE);
});
const update = (body, ifMatch?) => server.api("POST /phonebooks/{name}/pops/update", { name, body, ifMatch });

it.each([
  [{ areaCode: "206" }, [1]],
  [{ areaCode: ["206", "208"] }, [1, 3]],
  [{ areaCode: ["206", "208"], region: "WA" }, [1]],
  [{ accessNumber: "555 01 05" }, [2]],
  [{ accessNumber: ["+1 253 555 0105", "(425) 555-0104"] }, [2]],
  [{ source: null }, [1, 2]],
  [{ source: "East", inService: true }, [3]],
  [{ name: "' or 1=1" }, []],
])("%j chooses %j", async (where, indexes) => {
  const { changes, matched } = await update({ where, set: { isdn: true } });
  expect([changes.map(({ index }) => index), matched]).toEqual([indexes, indexes.length]);
  expect((await popsOf(server, { service: "isdn" })).map(({ index }) => index)).toEqual(indexes);
});

it("a dry run stores nothing, and its revision applies just what it showed", async () => {
  const body = { indexes: [1, 2], set: { region: "Puget", source: "west" } };
  const dry = await update({ ...body, dryRun: true });
  expect(dry).toMatchObject({ changed: 2, regions: { added: ["Puget"] } });
  expect(await sourcesOf(server.api)).toHaveLength(1);
  await update(body, dry.revision);
  expect(await refusalOf(update(body, dry.revision))).toMatchObject({ status: 412 });
  expect(await ownersOf(server)).toEqual(["1 Seattle west", "2 Tacoma west", "3 Boise east"]);
  expect(await sourcesOf(server.api)).toMatchObject([{ name: "east" }, { name: "west", popCount: 2 }]);
  expect(await auditOf(server, "pop.update")).toMatchObject([{ details: { set: body.set, indexes: [1, 2] } }]);
});

it("numbers are checked", async () => {
  const { warnings } = await update({ where: { areaCode: "206" }, set: { areaCode: "416" } });
  expect(warnings).toMatchObject([{ message: expect.stringMatching(/POP 1.*Canada/) }]);
});

it.each([
  [{ where: { region: "WA" }, set: { validUntil: "2030-01-01" } }, 422],
  [{ where: { region: "WA" }, set: { name: "a,b" } }, 422],
  [{ where: { region: "WA" }, set: { contactId: "nobody" } }, 422],
  [{ where: { colour: "red" }, set: { isdn: true } }, 422],
  [{ where: { region: "WA" }, set: {} }, 422],
  [{ set: { isdn: true } }, 422],
  [{ indexes: [1, 9], set: { isdn: true } }, 404],
])("%j changes no POP", async (body, status) => {
  await editPop(server, 2, { validFrom: "2030-01-02" });
  const before = await popsOf(server);
  expect(await refusalOf(update(body))).toMatchObject({ status });
  expect(await popsOf(server)).toEqual(before);
});
