import { env } from "cloudflare:workers";
import { beforeEach, expect, it } from "vitest";
import { requireBook } from "../../src/phonebooks/book.ts";
import { readDraft, withKeptDraft } from "../../src/phonebooks/draft/pages.ts";
import { readListFor } from "../../src/phonebooks/lists/import.ts";
import { Planner } from "../../src/phonebooks/lists/planner.ts";
import { openDatabase } from "../../src/storage/database.ts";
import { encode, lines } from "../formats/pop-list/support.ts";
import { startServer } from "../support/server.ts";
import { watchDatabase } from "../support/watched-storage.ts";
import { name } from "./import-support.ts";
import { BOISE, FREE, HEADER, SEATTLE, sheet, supply, TACOMA } from "./source-support.ts";

let calls;
let planner;
let plan;
beforeEach(async () => {
  const server = await startServer();
  await supply(server, "west", SEATTLE);
  await supply(server, "east", BOISE);
  calls = [];
  const db = openDatabase(watchDatabase(env.DB, { calls, hooks: {} }));
  const context = { db, now: new Date(), turn: { takeForPops() {} } };
  const book = withKeptDraft(await requireBook(db, name));
  planner = new Planner(context, book);
  plan = async (source, text) => {
    const defaultCountry = (await readDraft(db, book)).soleCountry(source);
    const list = await readListFor(context, book, [{ data: encode(text) }], { defaultCountry });
    return planner.add(list, { mode: "replace", source, isFeed: true });
  };
});
const saved = async (...plans) =>
  (await planner.change(plans)).saved.map((pop) => `${pop.index} ${pop.name} ${pop.source}`);

it("ten lists share one reading of the draft, and no index", async () => {
  calls.length = 0;
  const plans = [];
  for (let at = 0; at < 10; at++) plans.push(await plan(`s${at}`, lines(`ID,${HEADER}`, `3,${FREE}`)));
  const change = await planner.change(plans);
  expect(calls).toHaveLength(1);
  expect(change).toMatchObject({ counts: { added: 10 }, lastIndex: 12 });
  expect(new Set(change.saved.map(({ index }) => index)).size).toBe(10);
});

it("a list that is left out keeps its POPs and regions, and the others go ahead", async () => {
  const east = await plan("east", sheet("US,OR,Bend,541,555-0101"));
  const west = await plan("west", sheet(TACOMA, "US,OR,Salem,503,555-0101"));
  expect(await planner.change([east, west])).toMatchObject({ regions: ["WA", "OR"], removed: [2, 1] });
  expect(await planner.change([west])).toMatchObject({ regions: ["WA", "ID", "OR"], removed: [1] });
  expect(await saved(west)).toEqual(["4 Tacoma west", "5 Salem west"]);
});

it("the book's own feed cannot reach a source's POP by its index", async () => {
  const own = await plan(null, lines(`Index,${HEADER}`, `1,${FREE}`));
  await expect(plan(null, lines("Index,Name", "2,Mine"))).rejects.toThrow("lacks a column");
  await expect(plan(null, lines("2,0,0,0,0,0,0,0,0,0,0"))).rejects.toThrow("1 problem");
  expect(await saved(own)).toEqual(["3 Nationwide null"]);
});
