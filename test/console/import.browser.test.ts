import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { button, dropFile, field, inspect, PHONE, sees, useConsole } from "./support.ts";

const world = useConsole();

async function openImport(name, settings?) {
  await world.server.api("PUT /phonebooks/{name}", { name, body: {} });
  return world.open(`books/${name}/import`, settings);
}

async function finish(page, name) {
  await button(page, "Import into the draft").click();
  await page.waitForURL(/publish/);
  const { items } = await world.server.api("GET /phonebooks/{name}/pops", { name, query: {} });
  return items.map((pop) => [pop.country, pop.name, pop.areaCode, pop.accessNumber]);
}

test("on a phone, columns are named, rows fixed and the rest skipped, and the preview follows", async () => {
  const page = await openImport("odd", PHONE);
  world.expectError(422);
  await dropFile(
    page,
    "odd.csv",
    'Country,Knoten,Anschluss\nDE,"Berlin, Mitte",030 23125110\nUK,<b>Leeds</b>,0113 496 0001\nAtlantis,Poseidonia,555-0100\n',
  );
  await sees(page, "No column is named Access number");
  await sees(page.getByRole("table"), "<b>Leeds</b>");
  expect(await field(page, "Read Country as").inputValue()).toBe("country");
  // The columns scroll sideways, and do not squeeze their pickers.
  expect((await field(page, "Read Anschluss as").boundingBox()).width).toBeGreaterThan(130);
  await inspect(page, "import 1 columns");

  world.expectError(422);
  await field(page, "Read Anschluss as").selectOption("accessNumber");
  await sees(page, "is not a known country");
  world.expectError(422);
  await field(page, "Read Knoten as").selectOption("name");
  await sees(page, "holds a comma");
  await inspect(page, "import 2 refused");

  world.expectError(422);
  await button(page, "Fix what can be fixed").click();
  await sees(page, "The input has 1 problem");
  await button(page, "Skip the bad rows").click();
  await sees(page, "The row is skipped");
  await sees(page, 'is now "Berlin Mitte"');
  await inspect(page, "import 3 fixed");
  expect(await finish(page, "odd")).toEqual([
    [49, "Berlin Mitte", "30", "23125110"],
    [44, "<b>Leeds</b>", "113", "496 0001"],
  ]);
});

test("a sheet is picked, and then all of them", async () => {
  const page = await openImport("sheets");
  await dropFile(page, "world.xlsx", readFileSync("test/formats/pop-list/cases/sheet-per-country.xlsx"));
  await field(page, "Sheet").selectOption("Germany");
  await sees(page.locator(".sample-rows"), "Berlin");
  await field(page, "Sheet").selectOption("all");
  await sees(page, "3 added");
  await inspect(page, "import 4 sheets");
  expect((await finish(page, "sheets")).map(([country]) => country)).toEqual([1, 44, 49]);
});

test("a source supplies its columns, and gets the rows", async () => {
  const name = "carriers";
  const list = (town, number) => `Knoten,Anschluss\n${town},${number}\n`;
  const query = { source: "west", defaultCountry: 44, column: ["name=Knoten", "accessNumber=Anschluss"] };
  await world.server.api("POST /phonebooks/{name}/import", {
    name,
    query,
    upload: new Blob([list("London", "020 7946 0000")]),
  });
  const page = await world.open(`books/${name}/import`);
  await field(page, "Source").selectOption("west");
  await dropFile(page, "west.csv", list("Leeds", "0113 496 0001"));
  await sees(page, "1 added");
  expect(await field(page, "Read Anschluss as").inputValue()).toBe("accessNumber");
  expect((await finish(page, name))[1]).toEqual([44, "Leeds", "113", "496 0001"]);
  const { items } = await world.server.api("GET /phonebooks/{name}/sources", { name, query: {} });
  expect(items).toMatchObject([{ name: "west", popCount: 2 }]);
});

test("on a phone, a risk's remedy is a button with a new preview, and what is not read is shown", async () => {
  const page = await openImport("north", PHONE);
  world.expectError(422);
  await dropFile(page, "north.csv", `${readFileSync("examples/north.csv", "utf8")}\nPrices may change.\n`);
  await button(page, "Read the list as one of United States").click();
  await sees(page, "may mean that a line is not in service");
  await sees(page, "Not read: lines 4, 7");
  await inspect(page, "import 4 risk");

  await button(page, "Read headings and sheets' names as the status of their rows").click();
  await sees(page, "Not read: line 7");
  await field(page, "Just this once").check();
  await inspect(page, "import 5 remedy");
  await finish(page, "north");
  const { items } = await world.server.api("GET /phonebooks/{name}/pops", { name: "north", query: {} });
  expect(items.map(({ inService }) => inService)).toEqual([true, true, false]);
});
