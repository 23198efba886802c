import { expect, test } from "vitest";
import { createClient } from "../../src/api/client.ts";

const refusalFor = (status, type, body) =>
  createClient({
    url: "https://phonebook.example.com",
    token: "t",
    fetch: async () => new Response(body, { status, headers: { "Content-Type": type } }),
  })("GET /phonebooks", {}).catch((error) => error);

test.each([
  ["text/plain", "error code: 1102"],
  ["text/html", '<h1><span data-translate="error">Error</span>\n  <span class="cf-error-code">1102</span></h1>'],
  ["application/json", '{"error_code": 1102}'],
  ["application/problem+json", '{"title":"Error 1102: Worker exceeded resource limits","status":503}'],
])("Cloudflare's error 1102 as %s is blamed on the limits, not on the address", async (type, body) => {
  const refusal = await refusalFor(503, type, body);
  expect(refusal).toMatchObject({ status: 503, code: "resources-exceeded" });
  expect(refusal.message).toMatch(/CPU time or memory/);
});

test("error 1027 names the quota and when it resets", async () => {
  expect((await refusalFor(429, "text/plain", "error code: 1027")).message).toMatch(/100,000 .* a day.*00:00 UTC/);
});

test("another server's page that happens to hold the number is not taken for it", async () => {
  expect(await refusalFor(404, "text/html", "<p>Room 1102 was not found</p>")).toMatchObject({
    code: "unexpected-reply",
    message: expect.stringContaining("Check the address"),
  });
});
