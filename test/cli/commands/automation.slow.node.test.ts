import { text } from "node:stream/consumers";
import { Webhook } from "standardwebhooks";
import { afterAll, beforeAll, expect, test } from "vitest";
import { feedCsv, upTo } from "../../support/feeds.ts";
import { startLoopback } from "../../support/loopback.ts";
import { serve } from "../../support/serve.ts";

let server;
let feed;
let chat;
let list = feedCsv(upTo(10));
const notices = [];
beforeAll(async () => {
  feed = await startLoopback((request, response) =>
    request.headers.cookie
      ? response.end(list)
      : response.writeHead(302, { Location: "/download", "Set-Cookie": "pass=1" }).end(),
  );
  chat = await startLoopback(async (request, response) => {
    notices.push([await text(request), request.headers]);
    response.end();
  });
  server = await serve({ env: { DIALBOOK_SOURCE_HOSTS: "127.0.0.1" } });
});
afterAll(() => Promise.all([server.stop(), feed.stop(), chat.stop()]));

async function printed(words, status = 0) {
  const result = await server.cli(...words.split(" "));
  expect(result.status, `${words}: ${result.stderr}`).toBe(status);
  return result.stdout;
}

test("a share link's list is held, reported, accepted and promoted", async () => {
  const secret = (await printed(`webhooks add ${chat.url}/hook`)).trim();
  await printed(`sources add pilot west --feed ${feed.url}`);
  await printed("rebuild pilot");

  list = feedCsv([1, 2]);
  expect(await printed("rebuild pilot", 1)).toMatch(/Held, in the feed west: 0 added, 0 changed, 8 removed/);
  expect(await printed("status", 1)).toMatch(/pilot, version 1:\n {2}! The feed west is held.*accept pilot/);
  expect(await printed("rebuilds pilot")).toMatch(/held .* west: Callers would lose .* more than 20%\.\n/);
  expect(await printed("rebuilds pilot 2")).toContain("- 10 Town 10  212 555-1010");
  expect(await printed("accept pilot", 2)).toBe("");
  expect(await printed("accept pilot --yes")).toContain("Published version 2 of pilot");
  expect(await printed("promote pilot acme")).toContain("Published version 1 of acme: 2 POPs");
  expect(await printed("status")).toContain("acme, version 1: in order");

  await expect.poll(() => notices.length, { timeout: 60_000 }).toBe(4);
  expect(await printed(`webhooks test ${chat.url}/hook`)).toContain("Delivered");
  expect(notices.map((notice) => new Webhook(secret).verify(...notice).type)).toEqual([
    "release.published",
    "rebuild.held",
    "release.published",
    "release.published",
    "webhook.test",
  ]);
  expect(await printed("webhooks list")).toContain("webhook.test: delivered");
  expect(await printed(`webhooks remove ${chat.url}/hook`)).toContain("Removed");
});
