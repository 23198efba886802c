import { exec } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/cli.ts";
import { serve } from "../support/serve.ts";

test("the README's tour runs as written, and ends with a delta", async () => {
  const [, tour] = /## A tour[\s\S]*?```sh\n([\s\S]*?)```/.exec(readFileSync("README.md", "utf8"));
  const cwd = scratchFolder();
  symlinkSync(resolve("examples"), join(cwd, "examples"));
  const server = await serve();
  const env = { PATH: process.env.PATH, DIALBOOK_URL: server.url, DIALBOOK_TOKEN: server.token };
  const script = tour.replaceAll("npx dialbook", `"${process.execPath}" "${resolve("bin/dialbook.js")}"`);
  const { stdout } = await promisify(exec)(`set -e\n${script}`, { cwd, env }).finally(() => server.stop());
  expect(stdout).toMatch(/version 1, from a full package[\s\S]*version 2, from a delta package/);
  expect(readFileSync(join(cwd, "client/tour.pbk"), "latin1")).toContain("Los Angeles,213,555-0150");
});
