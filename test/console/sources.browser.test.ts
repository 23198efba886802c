import { beforeAll, expect, test } from "vitest";
import { button, dialog, field, inspect, link, PHONE, sees, useConsole } from "./support.ts";

const world = useConsole();
const name = "acme";
const LIST = "Country,City,Phone\nUS,Seattle,206-555-0104\nUS,Renton,206-555-0105\nUS,Boise,208-555-0101\n";

const supply = (source) =>
  world.server.api("POST /phonebooks/{name}/import", { name, query: { source }, upload: new Blob([LIST]) });
const pops = async (query = {}) => (await world.server.api("GET /phonebooks/{name}/pops", { name, query })).items;
const sources = async () => (await world.server.api("GET /phonebooks/{name}/sources", { name, query: {} })).items;
beforeAll(() => supply("west"));

test("a source is added with its feed and options, and removed with its POPs", async () => {
  const page = await world.open("books/acme/sources", PHONE);
  await button(page, "Add source").tap();
  await field(page, "Name").fill("east");
  await field(page, "Feed").fill("http://east.example.com/pops.csv");
  await field(page, "Columns").fill("name=City");
  world.expectError(422);
  await button(page, "Save").tap();
  await sees(dialog(page), "needs HTTPS");
  await inspect(page, "source dialog");
  await field(page, "Feed").fill("https://east.example.com/pops.csv");
  await button(page, "Save").tap();
  await sees(page, "east.example.com");
  await inspect(page, "sources");
  expect((await sources())[0]).toMatchObject({ name: "east", reading: { column: ["name=City"] } });

  await supply("east");
  await page.reload();
  await button(page, "Remove east").tap();
  await page.getByLabel("Delete its 3 POPs too").check();
  await button(dialog(page), "Remove").tap();
  await sees(page, "east is removed");
  expect(await pops()).toHaveLength(3);
});

test("a selection is edited after a preview, and the override shows both values until it is dropped", async () => {
  const page = await world.open("books/acme/pops", PHONE);
  for (const row of [0, 1]) await page.locator(`#row-${row} .pick`).tap({ position: { x: 3, y: 3 } });
  await inspect(page, "selection");
  await button(page, "Edit…").tap();
  await field(page, "Field to set").selectOption("Area code");
  await field(page, "Area code").fill("564");
  await button(page, "Preview").tap();
  await sees(dialog(page), "This changes 2 of 2 POPs");
  await inspect(page, "update preview");
  expect(await pops({ overridden: true })).toEqual([]);
  await button(page, "Change 2 POPs").tap();
  await sees(page, "2 POPs changed");

  await link(page, "Sources").tap();
  await link(page, "2").tap();
  await sees(page, "2 of 3 POPs");
  await page.getByText("(564) 555-0104").tap();
  await sees(dialog(page), /Area code: 564\s*west says: 206/);
  await inspect(page, "override");
  await button(page, "Drop the override of Area code").tap();
  await expect.poll(() => field(page, "Area code").inputValue()).toBe("206");
  expect((await pops()).map(({ areaCode }) => areaCode)).toEqual(["206", "564", "208"]);
});

test("a whole number typed for a new POP is split", async () => {
  const page = await world.open("books/acme/pops?pop=new");
  await field(dialog(page), "Country").selectOption("44");
  await field(page, "Access number").fill("020 7946 0000");
  await button(page, "Save").click();
  await sees(page, "(20) 7946 0000");
});

test("on a phone, a POP is found by a number as a caller gives it, and is out of service two taps later", async () => {
  const page = await world.open("books/acme/pops", PHONE);
  await inspect(page, "pops on a phone");
  await field(page, "Search POPs").fill("+1 (208) 555 0101");
  await sees(page, /^1 of \d POPs/);
  await inspect(page, "found by number");
  await page.getByText("(208) 555-0101").tap();
  await button(dialog(page), "Take out of service").waitFor();
  await inspect(page, "pop on a phone");
  await button(dialog(page), "Take out of service").tap();
  await sees(page, "Boise is out of service in the draft.");
  await inspect(page, "out of service");
  expect(await pops({ inService: false })).toMatchObject([{ name: "Boise", overrides: [{ field: "inService" }] }]);
});

test("a region's buttons fit a thumb", async () => {
  await world.server.api("POST /phonebooks/{name}/regions", { name, body: { name: "Washington" } });
  const page = await world.open("books/acme/regions", PHONE);
  await inspect(page, "regions on a phone");
  await button(page, "Remove Washington").tap();
  await button(dialog(page), "Remove").tap();
  await sees(page, "Washington is removed.");
});
