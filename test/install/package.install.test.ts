import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { scratchFolder } from "../support/cli.ts";
import { shellInLinkingClone, shellWithNode } from "./machine.ts";
import { expectMainJob, startServing } from "./main-job.ts";

const sources = {};
let packed;

beforeAll(async () => {
  const shell = shellInLinkingClone(20);
  [packed] = JSON.parse((await shell.run("npm", "pack", "--json")).stdout);
  sources.tarball = join(shell.cwd, packed.filename);
  sources["git URL"] = `git+file://${shell.cwd}`;
});

async function install(major, source, settings) {
  const shell = shellWithNode(major, scratchFolder(), settings);
  writeFileSync(join(shell.cwd, "package.json"), '{ "type": "module" }');
  await shell.run("npm", "install", source);
  return shell;
}

test("the package is small, and holds no sources, tests or build leftovers", () => {
  expect(packed.size).toBeLessThan(2_000_000);
  const wanted = /^(bin\/|dist\/[^.]|migrations\/\w+\.sql$|examples\/|docs\/|package\.json$|README\.md$|LICENSE$)/;
  expect(packed.files.map(({ path }) => path).filter((path) => !wanted.test(path))).toEqual([]);
});

test("the package carries the licences of the libraries in its bundles", () => {
  const notices = execFileSync("tar", ["-xOf", sources.tarball, "package/dist/THIRD-PARTY-NOTICES.txt"]).toString();
  for (const name of ["commander", "hono", "preact"])
    expect(notices).toContain(readFileSync(`node_modules/${name}/LICENSE`, "utf8").trim());
  expect(notices).toMatch(/^drizzle-orm \S+ \(Apache-2.0\)\s+Apache License/m);
});

describe.each([20, 24])("on Node %i", (major) => {
  // The tests that follow write files of different names, so they can share one install.
  let fromTarball;
  beforeAll(async () => {
    fromTarball = await install(major, sources.tarball);
  });

  test.each(["tarball", "git URL"])(
    "installed from a %s, it serves, and keeps its data over a restart",
    async (kind) => {
      const shell = kind === "tarball" ? fromTarball : await install(major, sources[kind]);
      const first = await startServing(shell, "npx", "dialbook", "serve");
      expect(first.output().includes("Using Node 24")).toBe(major === 20);
      await expectMainJob(shell, first.url);
      await first.expectStopOnCtrlC();

      const second = await startServing(shell, "npx", "dialbook", "serve");
      expect((await fetch(`${second.url}/phonebooks/acme/1/acme.pbk`)).status).toBe(200);
      await second.expectStopOnKill();
    },
  );

  test.each([
    ["nodenext", "nodenext"],
    ["bundler", "esnext"],
  ])("the format modules compile with moduleResolution %s, and run", async (moduleResolution, module) => {
    const shell = fromTarball;
    rmSync(join(shell.cwd, "user.js"), { force: true });
    copyFileSync("test/install/library-user.ts", join(shell.cwd, "user.ts"));
    const types = { lib: ["es2022"], types: ["node"], typeRoots: [resolve("node_modules/@types")] };
    const compilerOptions = { moduleResolution, module, target: "es2022", strict: true, ...types };
    writeFileSync(join(shell.cwd, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["user.ts"] }));
    await shell.run(process.execPath, resolve("node_modules/typescript/bin/tsc"));

    const script = 'import("./user.js").then(({ results }) => console.log(JSON.stringify(results)))';
    expect(JSON.parse((await shell.run("node", "--eval", script)).stdout)).toEqual({
      entries: [1],
      nameInCodePage: "€.txt",
      card: ["FN:Šimon"],
      refusals: [true, true, true, true],
    });
  });
});

test("it serves on Node 20 where npm runs no install script, and from within `npx --call`", async () => {
  const shell = await install(20, sources.tarball, { npm_config_ignore_scripts: "true" });
  const server = await startServing(shell, "sh", "-c", 'exec npx --call "dialbook serve $*"', "sh");
  expect((await fetch(`${server.url}/phonebooks/demo/latest/full.cab`)).status).toBe(200);
  await server.expectStopOnCtrlC();
});

test("installed globally, it serves from any folder", async () => {
  const [prefix, shell] = [scratchFolder(), shellWithNode(20, scratchFolder())];
  await shell.run("npm", "install", "--global", "--prefix", prefix, sources.tarball);
  const server = await startServing(shell, join(prefix, "bin/dialbook"), "serve");
  expect((await fetch(`${server.url}/phonebooks/demo/latest/full.cab`)).status).toBe(200);
  await server.expectStopOnKill();
});
