import { appendFileSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { version } from "../../package.json";
import { freshClone, shellInLinkingClone, shellWithNode } from "./machine.ts";
import { expectMainJob, startServing } from "./main-job.ts";

describe.each([20, 24])("a fresh clone on Node %i", (major) => {
  test("serves the demo book with `npm start`", async () => {
    const settings = { NODE_ENV: "production" };
    // The real `npm ci` runs here on Node 20, and a real install on Node 24 in package.install.test.ts, for the git URL.
    const shell = major === 20 ? shellWithNode(major, freshClone(), settings) : shellInLinkingClone(major, settings);
    const server = await startServing(shell, "npm", "start", "--");
    expect((await fetch(`${server.url}/pbserver/pbserver.dll?pb=demo`)).status).toBe(200);
    await expectMainJob(shell, server.url);
    await server.expectStopOnKill();
  });

  test("runs tests in workerd with `npm test`", async () => {
    const { stdout } = await shellInLinkingClone(major).run("npm", "test", "--", "test/releases/publish.test.ts");
    expect(stdout).toMatch(/Test Files.*1 passed/);
  });

  test("runs `npx dialbook`, with nothing but the result on standard output", async () => {
    const { stdout } = await shellInLinkingClone(major).run("npx", "dialbook", "--version");
    expect(stdout).toBe(`${version}\n`);
  });
});

describe("a checkout whose sources are newer than its build", () => {
  let shell;
  const at = (path) => join(shell.cwd, path);
  const askVersion = () => shell.run("node", "bin/dialbook.js", "--version");
  const edit = () => appendFileSync(at("src/cli/main.ts"), "\n");

  beforeAll(async () => {
    shell = shellInLinkingClone(20);
    await Promise.all([askVersion(), askVersion()]);
  });

  test("is built once for commands that start together", async () => {
    edit();
    const results = await Promise.all([askVersion(), askVersion(), askVersion()]);
    expect(results.map(({ stdout }) => stdout)).toEqual(Array(3).fill(`${version}\n`));
    expect(results.filter(({ stderr }) => stderr.includes("Building"))).toHaveLength(1);
    expect((await askVersion()).stderr).toBe("");
  });

  test("is built after a build was killed", async () => {
    edit();
    const child = shell.start(["node", "bin/dialbook.js", "--version"], { detached: true });
    await expect.poll(() => existsSync(at("dist/.next")), { timeout: 60_000, interval: 10 }).toBe(true);
    process.kill(-child.pid, "SIGKILL");
    expect(await askVersion()).toEqual({ stdout: `${version}\n`, stderr: expect.stringContaining("Building") });
  });

  test("keeps its last build when the sources do not compile", async () => {
    const [source, built] = ["src/cli/main.ts", "dist/cli.js"].map((path) => readFileSync(at(path), "utf8"));
    writeFileSync(at("src/cli/main.ts"), "const = ;");
    await expect(askVersion()).rejects.toThrow("src/cli/main.ts");
    expect(readFileSync(at("dist/cli.js"), "utf8")).toBe(built);
    writeFileSync(at("src/cli/main.ts"), source);
  });

  test.each([
    ["a rebuild", edit],
    ["a reinstall", () => rmSync(at("node_modules/commander"), { recursive: true })],
  ])("goes on serving through %s", async (_, makeStale) => {
    const server = await startServing(shell, "npm", "start", "--");
    makeStale();
    expect((await askVersion()).stderr).toMatch(/Building|Installing/);
    await expectMainJob(shell, server.url);
    await server.expectStopOnCtrlC();
  });
});
