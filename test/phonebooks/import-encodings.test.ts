import { beforeEach, describe, expect, it } from "vitest";
import { extractCabinet } from "../../src/formats/cab/index.ts";
import { encode, lines } from "../formats/pop-list/support.ts";
import { refusalOf, startServer } from "../support/server.ts";
import { configure, draftOf, exported, importList, NOTHING, name, release } from "./import-support.ts";

const sheet = (place) => lines("Country,Region,City,Phone", `41,${place},${place},044 668 18 00`);
const change = (encoding) => server.api("PATCH /phonebooks/{name}", { name, body: { encoding } });

let server;
beforeEach(async () => {
  server = await startServer();
});

describe("names follow the book's encoding", () => {
  it.each([
    ["ascii", "Zürich", "Zurich"],
    ["ascii", "Москва", "Moskva"],
    ["windows-1252", "Zürich", "Zürich"],
    ["windows-1252", "Zu\u0308rich", "Zürich"],
    ["windows-1252", "Łódź", "Lódz"],
    ["windows-1251", "Москва", "Москва"],
    ["shift_jis", "東京", "東京"],
  ])("%s publishes %s as %s", async (encoding, place, published) => {
    await configure(server, { encoding });
    const { warnings } = await importList(server, sheet(place));
    expect(warnings.map(({ field }) => field)).toEqual(place.normalize() === published ? [] : ["region", "name"]);
    const [pbk, pbr] = extractCabinet((await release(server)).cabinet).map(({ data }) => [...data]);
    expect(pbk).toEqual([...encode(lines(`1,41,1,${published},44,668 18 00,0,0,0,40,`), encoding)]);
    expect(pbr).toEqual([...encode(lines("1", published), encoding)]);

    const files = [await exported(server, "pbk"), await exported(server, "pbr")];
    expect(await importList(server, files, { mode: "replace" })).toMatchObject(NOTHING);
    expect((await draftOf(server)).pops).toMatchObject([{ name: place, region: place }]);
  });

  it("takes a file's own encoding as an option", async () => {
    await importList(server, encode(sheet("Plzeň"), "cp852"), { encoding: "cp852" });
    expect((await draftOf(server)).pops).toMatchObject([{ name: "Plzeň" }]);
  });
});

describe("changing the encoding", () => {
  it("brings back the accents that were imported", async () => {
    await importList(server, sheet("Zürich"));
    const client = await release(server);
    await change("windows-1252");
    expect(await release(server, client)).toMatchObject({
      lines: ["1,41,1,Zürich,44,668 18 00,0,0,0,40,"],
      regions: ["Zürich"],
    });
  });

  it.each([
    ["shift_jis", "東京", /cannot be published/],
    ["windows-1252", "ß".repeat(16), /too long/],
  ])("from %s is refused if %s would not fit", async (encoding, place, cause) => {
    await configure(server, { encoding });
    await importList(server, sheet(place));
    const message = expect.stringMatching(cause);
    expect(await refusalOf(change("ascii"))).toMatchObject({
      status: 422,
      problems: [
        { field: "region", message },
        { field: "name", message },
      ],
    });
    expect(await server.api("GET /phonebooks/{name}", { name })).toMatchObject({ encoding });
  });
});
