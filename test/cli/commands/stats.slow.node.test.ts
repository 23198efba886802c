import { expect, onTestFinished, test } from "vitest";
import { popLines, publishLines } from "../../support/books.ts";
import { dialbook } from "../../support/cli.ts";
import { startLoopback } from "../../support/loopback.ts";
import { serve } from "../../support/serve.ts";

test("stats shows what callers report, also after a restart, and marks estimates", async () => {
  const first = await serve();
  await publishLines(first, "acme", popLines(3));
  const check = (query) => first.fetch(`/pbserver/pbserver.dll?${query}`);
  // Each read brings a report, and so many are more than the object writes at once.
  for (let n = 0; n < 80; n++) {
    await check("pb=acme&pbver=1&cmver=7.2&lcid=1033");
    await first.api("GET /metrics", {});
  }
  await check("pb=legacy&pbver=12");
  await first.stop();

  const server = await serve({ data: first.data });
  onTestFinished(() => server.stop());
  expect((await server.cli("stats")).stdout).toMatch(/acme +80 .*acme: Callers apply .*legacy +1 +\S+ +12 \(1\)/s);
  const { stdout } = await server.cli("stats", "acme");
  expect(stdout).toMatch(/cmver +7\.2 \(80\)\nlcid +1033 \(80\)/);
  expect(stdout).not.toContain("estimates");

  const stats = await server.api("GET /phonebooks/{name}/stats", { name: "acme" });
  const busy = await startLoopback(({ url }, response) => {
    response.writeHead(url.includes("/stats") ? 200 : 404, { "Content-Type": "application/json" });
    response.end(JSON.stringify({ ...stats, sampled: true }));
  });
  onTestFinished(() => busy.stop());
  const sampled = await dialbook(["stats", "acme"], { env: { DIALBOOK_URL: busy.url, DIALBOOK_TOKEN: "any" } });
  expect(sampled.stdout).toMatch(/All time \* +80 .*\* The server was so busy/s);
});
