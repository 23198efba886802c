import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { popLines, publishLines, update } from "../support/books.ts";
import { dialbook, scratchFolder, spawnDialbook } from "../support/cli.ts";
import { serve } from "../support/serve.ts";
import { watchServer } from "../support/server-output.ts";

test("stops cleanly on each signal, and has its data, counts and token when started again", async () => {
  const data = scratchFolder();
  const tokens = new Set();
  for (const [starts, signal] of ["SIGTERM", "SIGINT", "SIGKILL"].entries()) {
    const server = await serve({ data });
    tokens.add(server.token);
    const { version } = await publishLines(server, "acme", popLines(starts + 1)).catch((error) => error);
    await update(server, "acme");
    expect(await server.api("GET /phonebooks/{name}/stats", { name: "acme" })).toMatchObject({
      total: starts + 1,
    });
    expect([await server.stop(signal), version]).toEqual([signal === "SIGKILL" ? null : 0, starts + 1]);
    await expect(server.fetch("/health")).rejects.toThrow();
  }
  expect(tokens.size).toBe(1);
});

test("takes its token from the environment, and loads no demo into a folder that was named", async () => {
  const server = await serve({ env: { DIALBOOK_ADMIN_TOKEN: "chosen-by-the-administrator" } });
  try {
    const response = await server.fetch("/api/v1/phonebooks", {
      headers: { Authorization: "Bearer chosen-by-the-administrator" },
    });
    expect(await response.json()).toEqual({ items: [], next: null });
  } finally {
    await server.stop();
  }
});

test("of three servers started at the same moment, just one opens the folder", async () => {
  const data = scratchFolder();
  const starts = await Promise.allSettled([1, 2, 3].map(() => serve({ data })));
  await Promise.all(starts.map(({ value }) => value?.stop()));
  const refused = expect.stringContaining(`already using ${data}`);
  expect(starts.flatMap(({ reason }) => reason?.message ?? [])).toEqual([refused, refused]);
});

test("a killed host takes its runtime along, and leaves no lock", async () => {
  const data = scratchFolder();
  const child = spawnDialbook(["serve", "--port", 0, "--data", data]);
  const closed = once(child, "close");
  const { url } = await watchServer(child, closed);
  process.kill(JSON.parse(readFileSync(join(data, "server.json"), "utf8")).pid, "SIGKILL");
  expect((await closed)[0]).toBe(1);
  await expect.poll(() => fetch(`${url}/health`).catch(() => "down"), { timeout: 30_000 }).toBe("down");
  await (await serve({ data })).crash();
  expect(await (await serve({ data })).stop()).toBe(0);
});

test("--backups writes today's backup at the start, and it is whole", async () => {
  const folder = join(scratchFolder(), "backups");
  const server = await serve({ args: ["--demo", "--backups", folder] });
  onTestFinished(() => server.stop());
  await expect.poll(() => readdirSync(folder), { timeout: 60_000 }).toEqual([expect.stringMatching(/\d\.backup$/)]);
  const { json } = await dialbook(["restore", "--check", join(folder, readdirSync(folder)[0]), "--json"]);
  expect(json).toMatchObject({ phonebooks: 1, releases: 4 });
  expect((await server.api("GET /status", {})).findings.filter(({ level }) => level === "alert")).toEqual([]);
});

test("a backup that fails is logged and in the status, and callers are served", async () => {
  const folder = join(scratchFolder(), "a-file");
  writeFileSync(folder, "");
  const server = await serve({ args: ["--backups", folder] });
  onTestFinished(() => server.stop());
  await expect.poll(server.output, { timeout: 30_000 }).toContain(`The daily backup failed. ${folder}`);
  expect(await server.cli("status")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(`backup failed. ${folder}`),
  });
  expect((await server.fetch("/health")).status).toBe(200);
});
