import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../support/cli.ts";
import { startLoopback } from "../support/loopback.ts";
import { button, dialog, field, inspect, link, PHONE, sees, useConsole } from "./support.ts";

const world = useConsole({ env: { DIALBOOK_SOURCE_HOSTS: "127.0.0.1" } });

/** A book whose only feed has stopped answering, and the token of whoever is on call. */
async function bookInTrouble() {
  const feed = await startLoopback((_, response) => response.end(readFileSync("examples/west.csv")));
  onTestFinished(() => feed.stop());
  const { api, cli } = world.server;
  await cli("sources", "add", "roam", "west", "--feed", feed.url);
  await api("POST /phonebooks/{name}/rebuild", { name: "roam", body: {} });
  feed.answer = (_, response) => response.writeHead(404).end();
  await api("POST /phonebooks/{name}/rebuild", { name: "roam", body: {} });
  return (await api("POST /tokens", { body: { name: "On call", role: "publisher" } })).token;
}

test("the night call, by thumb: sign in, see what is wrong, take a number out, publish and roll back", async () => {
  const token = await bookInTrouble();
  const folder = scratchFolder();
  const callersBook = async () => {
    await world.server.cli("sync", "roam", "--dir", folder);
    return readFileSync(join(folder, "roam.pbk"), "latin1");
  };
  const before = await callersBook();
  expect(before).toContain("Seattle,206,555-0104");

  const page = await world.newPage(PHONE);
  await page.goto("/admin/");
  await field(page, "Token").fill(token);
  await inspect(page, "phone 1 sign in");
  await button(page, "Sign in").tap();

  await sees(page, "Needs attention");
  await sees(page, /feed west/);
  await inspect(page, "phone 2 attention");
  await link(page, "Review").first().tap();
  await sees(page, /404/);
  await inspect(page, "phone 3 review");

  await link(page, /^POPs/).tap();
  await page.getByRole("searchbox").fill("+1 (206) 555 0104");
  await sees(page, "1 of 11 POPs");
  await inspect(page, "phone 4 found");
  await page.getByRole("row", { name: /Seattle/ }).tap();
  await button(dialog(page), "Take out of service").waitFor();
  await inspect(page, "phone 5 opened");
  await button(dialog(page), "Take out of service").tap();
  await sees(page, "Seattle is out of service in the draft.");
  await inspect(page, "phone 6 out of service");

  await link(page, /Publish/)
    .first()
    .tap();
  await sees(page, "555-0104");
  await inspect(page, "phone 7 publish");
  await button(page, "Publish version 2").tap();
  await sees(page, "Version 2 is live.");
  await inspect(page, "phone 8 published");
  expect(await callersBook()).not.toContain("Seattle");

  await link(page, "Releases").tap();
  await inspect(page, "phone 9 releases");
  await button(page, "Roll back to version 1").tap();
  await sees(page, "Callers get its numbers again");
  await sees(dialog(page), "This brings back what a person took out of service");
  await inspect(page, "phone 10 roll back");
  await button(dialog(page), "Roll back").tap();
  await sees(page, "Version 3 is live");
  expect((await callersBook()).split("\r\n").sort()).toEqual(before.split("\r\n").sort());
});

test("a number is found, blocked, looked up in its POP's history and unblocked, by thumb", async () => {
  const { api, cli } = world.server;
  for (const name of ["north", "south", "zone"]) {
    await cli("import", name, resolve("examples/west.csv"), "--source", "west");
    await api("POST /phonebooks/{name}/releases", { name });
  }
  const page = await world.open("", PHONE);
  await field(page, "Number to block").fill("(206) 555-0104");
  await button(page, "Find").tap();
  await sees(dialog(page), "zone serves it as Seattle.");
  await field(page, "Note").fill("A private home");
  await inspect(page, "phone block 1 preview");
  await button(dialog(page), "Block").tap();
  await sees(dialog(page), "zone is now at version 2, without Seattle.");
  await inspect(page, "phone block 2 done");
  await button(dialog(page), "Done").tap();
  await sees(page, "A private home");
  await inspect(page, "phone block 3 listed");
  expect(await (await world.server.fetch("/phonebooks/zone/2/zone.pbk")).text()).not.toContain("555-0104");

  await page.goto("/admin/books/zone/pops?pop=1");
  await sees(page, "so no release has it");
  await page.getByText("History of this number").tap();
  await sees(page, "Callers lost the number with version 2 (block).");
  await inspect(page, "phone block 4 history");

  await link(page, "blocked").tap();
  await button(page, "Unblock +12065550104 in every phonebook").tap();
  await button(dialog(page), "Unblock").tap();
  await sees(page, "It returns with the next publish");
  expect((await api("GET /blocks", {})).items).toEqual([]);
});

test("an unlisted POP is shown with its edits, and forgotten", async () => {
  const { api, cli } = world.server;
  await cli("import", "gaps", resolve("examples/west.csv"), "--source", "west");
  await cli("pops", "edit", "gaps", "1", "--no-in-service");
  await cli("pops", "delete", "gaps", "1");
  const page = await world.open("books/gaps/pops", PHONE);
  await field(page, "Status").selectOption("Unlisted");
  await sees(page, "In service: no");
  await inspect(page, "phone unlisted");
  await button(page, "Forget Seattle").tap();
  await button(dialog(page), "Forget").tap();
  await sees(page, "No unlisted POP matches");
  expect((await api("GET /phonebooks/{name}/pops", { name: "gaps", query: { unlisted: true } })).total).toBe(0);
});
