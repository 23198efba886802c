import { once } from "node:events";
import { readFileSync, statSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { update } from "../support/books.ts";
import { dialbook, scratchFolder } from "../support/cli.ts";
import { serve } from "../support/serve.ts";

describe("a running server", () => {
  let server;
  beforeAll(async () => {
    server = await serve({ args: ["--demo"] });
  });
  afterAll(() => server.stop());

  test("serves the demo book, with a length and without chunks or encoding", async () => {
    const response = await server.fetch("/pbserver/pbserver.dll?pb=demo", {
      headers: { "Accept-Encoding": "gzip, br" },
    });
    expect(response.headers.get("Content-Length")).toBe(String((await response.bytes()).length));
    expect([response.headers.has("Transfer-Encoding"), response.headers.has("Content-Encoding")]).toEqual([
      false,
      false,
    ]);
    expect((await update(server, "demo")).lines.length).toBeGreaterThan(50);
  });

  test("keeps its token in a private file, and out of its output", async () => {
    const file = join(server.data, "admin-token");
    expect([readFileSync(file, "utf8").trim(), statSync(file).mode & 0o077]).toEqual([server.token, 0]);
    await expect.poll(server.output, { timeout: 30_000 }).toContain("npx dialbook import");
    expect(server.output()).not.toContain(server.token);
  });

  test("prints nothing before its address", () => {
    expect(server.output()).toMatch(/^Dialbook is serving at/);
  });

  test.each([
    "mf/scheduled",
    "handler/scheduled",
    "local/scheduled",
    "local/explorer",
    "platform-proxy",
    "local/platform-proxy",
  ])("does not expose /cdn-cgi/%s", async (path) => {
    expect(await (await server.fetch(`/cdn-cgi/${path}`)).json()).toMatchObject({ status: 404, code: "not-found" });
  });

  test("is found by commands, with its token", async () => {
    expect((await dialbook(["books", "--json"])).json.items).toMatchObject([{ name: "demo" }]);
  });

  test("keeps a second server out of its data", async () => {
    const second = await dialbook(["serve", "--port", 0, "--data", server.data]);
    expect(second).toMatchObject({ status: 1, stderr: expect.stringContaining("already using") });
  });
});

test("a busy port gets one plain line", async () => {
  const other = createServer().listen(0, "127.0.0.1");
  await once(other, "listening");
  const { port } = other.address();
  const result = await dialbook(["serve", "--port", port, "--data", scratchFolder()]);
  other.close();
  expect(result).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(new RegExp(`^Port ${port} is already in use.*--port.\\n$`)),
  });
});
