import { readFileSync } from "node:fs";
import { join } from "node:path";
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
  await inspect(page, "phone 10 roll back");
  await button(dialog(page), "Roll back").tap();
  await sees(page, "Version 3 is live");
  expect((await callersBook()).split("\r\n").sort()).toEqual(before.split("\r\n").sort());
});
