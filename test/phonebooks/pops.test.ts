import { beforeEach, describe, expect, test } from "vitest";
import { allItems } from "../../src/api/page.ts";
import { popLines, publish, publishLines, update } from "../support/books.ts";
import { refusalOf, startServer } from "../support/server.ts";

const name = "acme";
const BERLIN = { country: 49, region: "Berlin", name: "Köpenick", areaCode: "030", accessNumber: "555 0100" };
let server;
beforeEach(async () => {
  server = await startServer();
  await server.api("PUT /phonebooks/{name}", { name, body: {} });
});

const add = (fields) => server.api("POST /phonebooks/{name}/pops", { name, body: { ...BERLIN, ...fields } });
const read = (index) => server.api("GET /phonebooks/{name}/pops/{index}", { name, index });
const edit = (index, body, ifMatch) =>
  server.api("PATCH /phonebooks/{name}/pops/{index}", { name, index, body, ifMatch });
const remove = (index, ifMatch) => server.api("DELETE /phonebooks/{name}/pops/{index}", { name, index, ifMatch });
const list = (query) => server.api("GET /phonebooks/{name}/pops", { name, query });

describe("editing", () => {
  test("plain booleans become the format's inverted bits, and accents are spelled out with a warning", async () => {
    expect(await add()).toMatchObject({
      index: 1,
      modem: true,
      isdn: false,
      warnings: [
        { field: "areaCode", message: expect.stringContaining("trunk prefix") },
        { field: "name", message: expect.stringContaining("Kopenick") },
      ],
    });
    await add({ name: "Mitte", modem: false, isdn: true, multicast: true, surcharge: true });
    await publish(server, name);
    expect((await update(server, name)).lines).toEqual([
      "1,49,1,Kopenick,030,555 0100,0,0,0,40,",
      "2,49,1,Mitte,030,555 0100,0,0,0,68,",
    ]);
  });

  test("a POP that is out of service stays in the draft and out of releases", async () => {
    await publishLines(server, name, popLines(3));
    await edit(2, { inService: false });
    expect(await publish(server, name)).toMatchObject({ removed: 1, popCount: 2 });
    expect((await list()).total).toBe(3);
  });

  test("what a read gives can be put back, and changes nothing", async () => {
    await add();
    const pop = await read(1);
    expect(await server.api("PUT /phonebooks/{name}/pops/{index}", { name, index: 1, body: pop })).toMatchObject(pop);
  });

  test("a removed POP's index is not given out again", async () => {
    await remove((await add()).index);
    expect(await refusalOf(read(1))).toMatchObject({ status: 404, code: "pop-not-found" });
    expect((await add()).index).toBe(2);
    expect(await refusalOf(add({ index: 2 }))).toMatchObject({ status: 409, code: "pop-exists" });
  });

  test("POPs added at once get different indexes", async () => {
    const added = await Promise.all(Array.from({ length: 12 }, () => add({ region: "" })));
    expect(new Set(added.map(({ index }) => index)).size).toBe(12);
    expect((await list()).total).toBe(12);
  });

  test("a stale edit is refused, and an edit of another POP makes none stale", async () => {
    const { revision } = await add();
    await add();
    await edit(1, { name: "First" }, revision);
    expect(await refusalOf(edit(1, { name: "Second" }, revision))).toMatchObject({ status: 412, code: "stale-edit" });
    expect(await refusalOf(remove(1, revision))).toMatchObject({ status: 412 });
    const response = await server.admin("GET", "/phonebooks/acme/pops/1");
    expect((await response.json()).name).toBe("First");
    expect(
      (await server.admin("DELETE", "/phonebooks/acme/pops/1", undefined, { "If-Match": response.headers.get("ETag") }))
        .status,
    ).toBe(204);
  });

  test("of two edits against one revision, one wins", async () => {
    const { revision } = await add();
    const results = await Promise.allSettled(["A", "B"].map((label) => edit(1, { name: label }, revision)));
    expect(results.map(({ reason }) => reason?.status).sort()).toEqual([412, undefined]);
  });

  test.each([
    [{ name: "Berlin, Mitte" }, "name"],
    [{ name: "x".repeat(32) }, "name"],
    [{ name: "two\r\nlines" }, "name"],
    [{ name: "東京" }, "name"],
    [{ region: "a,b" }, "region"],
    [{ areaCode: "(30)" }, "areaCode"],
    [{ accessNumber: "" }, "accessNumber"],
    [{ accessNumber: "5.55E+09" }, "accessNumber"],
    [{ country: 0 }, "country"],
    [{ modem: 0 }, "modem"],
    [{ validFrom: "2030-02-01", validUntil: "2030-01-01" }, "validUntil"],
    [{ contactId: "nobody" }, "contactId"],
  ])("%j is refused at its field", async (fields, field) => {
    expect(await refusalOf(add(fields))).toMatchObject({ status: 422, problems: [{ field }] });
    expect(await server.api("GET /phonebooks/{name}", { name })).toMatchObject({ popCount: 0, regionCount: 0 });
  });

  test("a bulk edit changes all of its POPs or none", async () => {
    await publishLines(server, name, popLines(150));
    const bulk = (action, indexes) =>
      server.api("POST /phonebooks/{name}/pops/bulk", { name, body: { action, indexes } });
    expect(await refusalOf(bulk("delete", [1, 151]))).toMatchObject({ status: 404 });
    expect(
      await bulk(
        "takeOutOfService",
        Array.from({ length: 120 }, (_, position) => position + 1),
      ),
    ).toEqual({ count: 120 });
    expect(await bulk("delete", [1, 150])).toEqual({ count: 2 });
    expect([(await list()).total, (await list({ inService: false })).total]).toEqual([148, 119]);
  });
});

describe("listing", () => {
  test("pages cover every POP once", async () => {
    await publishLines(server, name, popLines(25));
    const all = await allItems((cursor) => list({ cursor, limit: 10 }));
    expect(all.map(({ index }) => index)).toEqual(Array.from({ length: 25 }, (_, position) => position + 1));
  });

  test.each([
    [{ q: "KÖPEN" }, [1]],
    [{ q: "kopen" }, [1]],
    [{ q: "ontario" }, [2]],
    [{ q: "(416) 555-01" }, [2]],
    [{ q: "%" }, [3]],
    [{ q: "' or 1=1 --".repeat(9) }, []],
    [{ country: 107 }, [2]],
    [{ region: "Berlin" }, [1, 3]],
    [{ service: "isdn" }, [2]],
    [{ service: "modem", region: "Berlin" }, [1]],
  ])("%j finds %j", async (query, indexes) => {
    await add();
    await add({ country: 107, region: "Ontario", name: "Toronto", areaCode: "416", isdn: true });
    await add({ name: "100% free", modem: false });
    const { items, total } = await list(query);
    expect([items.map(({ index }) => index), total]).toEqual([indexes, indexes.length]);
  });
});
