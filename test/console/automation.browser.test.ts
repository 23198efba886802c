import { afterAll, beforeAll, expect, test } from "vitest";
import { bookOn } from "../rebuilds/support.ts";
import { feedCsv, upTo } from "../support/feeds.ts";
import { startLoopback } from "../support/loopback.ts";
import { button, dialog, field, inspect, link, PHONE, sees, useConsole } from "./support.ts";

const world = useConsole({ env: { DIALBOOK_SOURCE_HOSTS: "127.0.0.1" } });
let other;
beforeAll(async () => {
  other = await startLoopback();
});
afterAll(() => other.stop());

const answer = (status, body) => {
  other.answer = (_, response) => response.writeHead(status).end(body);
};

test("the first page leads to a held feed's diff, and one button accepts it", async () => {
  const book = bookOn(world.server);
  await world.server.api("POST /phonebooks/{name}/sources", {
    name: "acme",
    body: { name: "west", feedUrl: other.url },
  });
  await book.set({ schedule: "@yearly" });
  for (const towns of [upTo(10), [1, 2, 11]]) {
    answer(200, feedCsv(towns));
    await book.rebuild();
  }
  const page = await world.open("", PHONE);
  await sees(page, "8 of 10 POPs of the source west");
  await inspect(page, "needs attention");
  await link(page, "Review").tap();
  await sees(page, "Town 10");
  await inspect(page, "held feed");
  await button(page, "Accept and publish").tap();
  await sees(page, "Version 2 is live");
  await button(page, "Accept and publish").waitFor({ state: "detached" });
  expect(await book.towns()).toEqual([1, 2, 11]);
});

test("a feed that is held for a risk takes its remedy with one button, and is sent the header that was typed", async () => {
  const book = bookOn(world.server, "risky");
  const keys = [];
  other.answer = (request, response) => {
    keys.push(request.headers["x-api-key"]);
    response.end(feedCsv(upTo(3), { Notes: (n) => (n === 1 ? "disconnected" : "") }));
  };
  await book.set({});
  const page = await world.open("books/risky/sources", PHONE);
  await page
    .getByRole("button", { name: /source/i })
    .first()
    .tap();
  await field(page, "Name").fill("west");
  await field(page, "Feed").fill(other.url);
  await field(page, "Headers").fill("X-Api-Key: 4711");
  await button(page, "Save").tap();
  await sees(page, "west is saved");
  await book.rebuild();

  const held = await world.open("books/risky/rebuilds", PHONE);
  await sees(held, "The feed west is held");
  await inspect(held, "held for a risk");
  await button(held, 'Read the rows with "disconnected" as out of service').tap();
  await sees(held, "from the next rebuild on");
  await book.rebuild();
  expect([await book.towns(), keys]).toEqual([
    [2, 3],
    ["4711", "4711"],
  ]);
});

test("a promotion is reviewed, and discards the other book's edits only when that is confirmed", async () => {
  const [pilot, live] = ["pilot", "live"].map((name) => bookOn(world.server, name));
  for (const book of [pilot, live]) await book.start();
  await pilot.load(feedCsv([11]));
  await pilot.publish();
  await live.load(feedCsv([50]));
  const page = await world.open("books/pilot/releases", PHONE);
  await button(page, "Promote…").tap();
  await field(page, "To the phonebook").fill("live");
  await button(dialog(page), "Review").tap();
  await sees(dialog(page), "discard the unpublished edits of live");
  await inspect(page, "promotion");
  expect(await button(page, "Promote").isDisabled()).toBe(true);
  await field(page, "That is what I mean to do").check();
  await button(page, "Promote").tap();
  await sees(page, "Version 2 of live is live");
  expect(await live.towns()).toEqual(upTo(11));
});

test("a webhook is added, shows its secret once and its last delivery, and is removed", async () => {
  const { host } = new URL(other.url);
  const page = await world.open("webhooks", PHONE);
  await button(page, "New webhook").tap();
  await field(page, "Address").fill(`${other.url}/hook`);
  await button(page, "Add webhook").tap();
  await sees(page, "whsec_");
  answer(500);
  await button(page, `Test ${host}`).tap();
  await sees(page, "answered 500");
  await inspect(page, "webhooks");
  await page.reload();
  await button(page, `Remove ${host}`).tap();
  expect(await page.content()).not.toContain("whsec_");
  await button(dialog(page), "Remove").tap();
  await sees(page, "No webhooks yet");
});
