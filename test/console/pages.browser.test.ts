import { beforeAll, describe, expect, test } from "vitest";
import { button, dialog, inspect, link, NARROW, PHONE, sees, useConsole, WIDE } from "./support.ts";

const world = useConsole({ args: ["--demo"] });

const press = (name) => async (page) => {
  await button(page, name).click();
  await dialog(page).waitFor();
};
const click = (text) => (page) => page.getByText(text).first().click();

/** An address, text that must show there, and what to do first. */
const VIEWS = [
  ["", "Checks, 7 days"],
  ["books/demo", "What callers download"],
  ["books/demo/pops", "San Diego"],
  ["books/demo/pops?pop=2", "Open the card"],
  ["books/demo/regions", "Alabama"],
  ["books/demo/releases", "ISDN in the larger cities"],
  ["books/demo/releases", "Callers get its numbers again", press("Roll back to version 3")],
  ["books/demo/compare?from=3&to=4", "555-0170"],
  ["books/demo/import", "Drop your list here"],
  ["books/demo/publish", "555-0172"],
  ["books/demo/usage", "No phonebook yet"],
  ["books/demo/rebuilds", "started by hand"],
  ["books/demo/settings", /3:00\sAM/],
  ["contacts", "Contact for", click("ExampleTel Network")],
  ["contacts", "Choose a photo", press("New contact")],
  ["tokens", "Night shift"],
  ["tokens", "Also publishes", press("New token")],
  ["audit", "Imported contacts"],
  ["backup", "Download a backup"],
  ["api?q=pops", "curl", click("Add a POP to the draft")],
  ["nowhere", "No such page"],
];
const LOOKS = [
  ["wide", "light", WIDE],
  ["narrow", "dark", NARROW],
];
if (process.env.DIALBOOK_SCREENSHOTS) LOOKS.push(["wide", "dark", WIDE], ["narrow", "light", NARROW]);

test("the demo has releases and contacts, and no traffic", async () => {
  const { api } = world.server;
  expect(await api("GET /phonebooks/{name}", { name: "demo" })).toMatchObject({
    version: 4,
    popCount: 256,
    hasUnpublishedChanges: true,
  });
  expect((await api("GET /phonebooks/{name}/stats", { name: "demo" })).total).toBe(0);
  const page = await world.open("books/demo/usage", { viewport: NARROW });
  await sees(page, "No caller has checked yet");
  await button(page, "Menu").click();
  await inspect(page, "menu");
  await link(page, "Contacts").click();
  await sees(page, "Ada Example");
  await inspect(page, "menu then contacts");
});

describe("every page is accessible and fits the window", () => {
  beforeAll(async () => {
    const { api, fetch } = world.server;
    await api("POST /tokens", { body: { name: "Night shift", role: "editor", phonebooks: ["demo"] } });
    for (const version of [0, 2, 3, 3, 4, 4, 4])
      await (await fetch(`/pbserver/pbserver.dll?pb=demo&pbver=${version}`)).arrayBuffer();
  });

  test.each(LOOKS)("%s and %s", { timeout: 600_000 }, async (width, colorScheme, viewport) => {
    const page = await world.open("", { ...(width === "narrow" && PHONE), viewport, colorScheme });
    for (const [position, [path, text, prepare]] of VIEWS.entries()) {
      await page.goto(`/admin/${path}`);
      await prepare?.(page);
      await sees(page, text);
      await inspect(page, `${width} ${colorScheme} ${10 + position} ${path}`);
    }
  });
});
