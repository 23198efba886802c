import { beforeEach, describe, expect, test, vi } from "vitest";
import { encode } from "../formats/pop-list/support.ts";
import { feedCsv, mockFeed, mockSites } from "../support/feeds.ts";
import { startServer } from "../support/server.ts";
import { bookOn, hostOf } from "./support.ts";

let server;
let book;
const WEST = hostOf("west");
const change = (body) =>
  server.api("PATCH /phonebooks/{name}/sources/{source}", { name: "acme", source: "west", body });

beforeEach(async () => {
  server = await startServer();
  book = bookOn(server);
  await book.set({});
  await book.addFeed("west");
});

describe("a feed's headers", () => {
  const SECRET = "key-4711";
  const keysOf = (requests) => requests.map(({ headers }) => headers.get("X-Api-Key"));
  beforeEach(() => change({ headers: [`X-Api-Key: ${SECRET}`] }));

  test("go to its own origin only", async () => {
    const { asked } = mockSites({
      [WEST]: () => Response.redirect("https://files.example.org/"),
      "files.example.org": feedCsv([1]),
    });
    expect(await book.rebuild()).toMatchObject({ outcome: "published" });
    expect([keysOf(asked(WEST)), keysOf(asked("files.example.org"))]).toEqual([[SECRET], [null]]);
  });

  test("are dropped when the feed moves to another origin", async () => {
    const { requests } = mockFeed(feedCsv([1]));
    await change({ feedUrl: "https://files.example.org/" });
    await book.rebuild();
    expect(keysOf(requests)).toEqual([null]);
  });

  test("show in no listing, log, report or audit entry", async () => {
    const logs = ["log", "warn", "error"].map((level) => vi.spyOn(console, level));
    mockSites({ [WEST]: 401 });
    const sources = await server.api("GET /phonebooks/{name}/sources", { name: "acme" });
    const shown = [
      sources,
      await book.rebuild(),
      await book.read(),
      await server.api("GET /audit", {}),
      logs.map(({ mock }) => mock.calls),
    ];
    expect(sources.items).toContainEqual(expect.objectContaining({ headers: ["X-Api-Key"] }));
    expect(JSON.stringify(shown)).not.toContain(SECRET);
  });
});

describe("the character set in Content-Type", () => {
  const list = feedCsv([1]).replace("Town 1", "Łódź");
  test.each([
    ["counts for a code page", "windows-1250", "windows-1250", null],
    ["does not count for UTF-8", "utf-8", "iso-8859-1", null],
    ["does not count for UTF-16", "utf-16le", "iso-8859-1", null],
    ["gives way to the source's encoding", "windows-1250", "koi8-r", "windows-1250"],
  ])("%s", async (_, real, named, encoding) => {
    await change({ reading: { encoding } });
    const headers = { "Content-Type": `text/csv; charset=${named}` };
    mockFeed().answer = () => new Response(encode(list, real, real === "utf-16le"), { headers });
    await book.rebuild();
    expect(await book.pops()).toMatchObject([{ name: "Łódź" }]);
  });
});

const SHEET = "https://docs.google.com/spreadsheets/d/1AbCdEfGhIjKlMnOp";
test.each([
  [`${SHEET}/edit?usp=sharing`, `${SHEET}/export?format=xlsx`],
  [`${SHEET}/edit#gid=42`, `${SHEET}/export?format=csv&gid=42`],
  [`${SHEET}/export?format=tsv`, `${SHEET}/export?format=tsv`],
  [
    "https://www.dropbox.com/scl/fi/a1/pops.csv?rlkey=k&dl=0",
    "https://www.dropbox.com/scl/fi/a1/pops.csv?rlkey=k&dl=1",
  ],
])("the link %s is fetched as %s", async (feedUrl, fetched) => {
  const { requests } = mockFeed(feedCsv([1]));
  await change({ feedUrl });
  await book.rebuild();
  expect(requests.map(({ url }) => url)).toEqual([fetched]);
});

test("a page to sign in is named as that", async () => {
  mockFeed('<!doctype html><title>Portal</title><form><input type="password"></form>');
  expect(await book.rebuild()).toMatchObject({ outcome: "failed", message: expect.stringContaining("sign in") });
});
