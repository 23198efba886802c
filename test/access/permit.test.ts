import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { backUp, dump } from "../backup/support.ts";
import { popLines, publishLines } from "../support/books.ts";
import { startServer } from "../support/server.ts";

let server;
let issued;
beforeEach(async () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  server = await startServer();
  const expiresAt = new Date(Date.now() + 3_600_000).toISOString();
  issued = await server.api("POST /tokens", { body: { name: "leaver", role: "admin", expiresAt } });
});
afterEach(() => vi.useRealTimers());

const revoke = () => server.api("DELETE /tokens/{id}", { id: issued.id });
const everything = async () => [await dump(server), await dump(server, ["tokens", "sessions"])];

/** Sends the headers, waits until the server asks for the body, runs `meanwhile`, and only then sends the body. */
async function expectLateBodyRefused(route, text, meanwhile, token = issued.token) {
  const [method, path] = route.split(" ");
  let before;
  async function pull(controller) {
    await meanwhile();
    before = await everything();
    controller.enqueue(new TextEncoder().encode(text));
    controller.close();
  }
  const body = new ReadableStream({ pull }, { highWaterMark: 0 });
  const response = await server.admin(method, path, body, { Authorization: `Bearer ${token}` });
  expect(response.status, await response.text()).toBe(401);
  expect(await everything()).toEqual(before);
}

const NEW_ADMIN = '{"name": "back-door", "role": "admin"}';

test.each([
  ["POST /tokens", NEW_ADMIN],
  ["POST /phonebooks/acme/import", `${popLines(1, 9)}\r\n`],
  ["PATCH /phonebooks/acme", '{"paused": true}'],
  ["PATCH /phonebooks/acme/pops/1", '{"name": "Late"}'],
  ["POST /phonebooks/acme/releases/1/rollback", "{}"],
  ["POST /contacts/import", "BEGIN:VCARD\r\nFN:Ada\r\nEND:VCARD\r\n"],
  ["POST /webhooks", '{"url": "https://hooks.example.com/"}'],
  ["POST /skip-ahead", "{}"],
])("%s changes nothing if its token is revoked before its body comes", async (route, text) => {
  for (const count of [3, 4]) await publishLines(server, "acme", popLines(count));
  await expectLateBodyRefused(route, text, revoke);
});

test("nor does a restore", async () => expectLateBodyRefused("POST /restore", await backUp(server), revoke));

test("nor a token that expires meanwhile", () =>
  expectLateBodyRefused("POST /tokens", NEW_ADMIN, () => vi.setSystemTime(Date.now() + 3_600_000)));

test.each(["signs out", "loses its token"])("nor a session that %s meanwhile", async (ending) => {
  const { token } = await server.as(issued.token)("POST /session", {});
  const end = ending === "signs out" ? () => server.as(token)("DELETE /session", {}) : revoke;
  await expectLateBodyRefused("POST /tokens", NEW_ADMIN, end, token);
});

test("a token that is revoked while a publish stores its packages publishes nothing", async () => {
  server.hooks.after = ({ what }) => what === "put" && revoke();
  const publishing = publishLines({ api: server.as(issued.token) }, "acme", popLines(3));
  await expect(publishing).rejects.toMatchObject({ status: 401 });
  expect(await server.api("GET /phonebooks/{name}", { name: "acme" })).toMatchObject({ version: 0 });
});
