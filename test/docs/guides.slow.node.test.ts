import { mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { startOldServer } from "../cli/check/old-server.ts";
import { scratchFolder } from "../support/cli.ts";
import { startLoopback } from "../support/loopback.ts";
import { serve } from "../support/serve.ts";
import { readTranscript, runInShell, saysTheSame } from "./transcript.ts";

const TOKEN = "the-token-of-every-server-in-a-guide";

async function started(starting) {
  const server = await starting;
  onTestFinished(() => server.stop());
  return server;
}

/** The other servers that a guide speaks of, by the address that it gives. Each gets a free port here. */
const OTHER_SERVERS = {
  "http://old-server": () => startOldServer(),
  "http://127.0.0.1:8788": () => started(serve({ env: { DIALBOOK_ADMIN_TOKEN: TOKEN } })),
  "http://127.0.0.1:8000": (cwd) =>
    started(startLoopback((request, response) => response.end(readFileSync(join(cwd, "lists", request.url))))),
};

/** A folder like a checkout, with the command on its path. */
function checkout() {
  const cwd = scratchFolder();
  symlinkSync(resolve("examples"), join(cwd, "examples"));
  mkdirSync(join(cwd, "bin"));
  symlinkSync(resolve("bin/dialbook.js"), join(cwd, "bin/dialbook"));
  return { cwd, PATH: [join(cwd, "bin"), dirname(process.execPath), process.env.PATH].join(delimiter) };
}

test.each(readdirSync("docs/guides"))("the commands of %s print what it says", async (guide) => {
  const steps = readTranscript(join("docs/guides", guide));
  expect(steps.length).toBeGreaterThan(0);
  const { cwd, PATH } = checkout();
  const server = await started(
    serve({ args: ["--demo"], env: { DIALBOOK_ADMIN_TOKEN: TOKEN, DIALBOOK_SOURCE_HOSTS: "127.0.0.1" } }),
  );
  const urls = { "http://127.0.0.1:8787": server.url, "http://new-server": server.url };
  for (const [address, start] of Object.entries(OTHER_SERVERS)) {
    if (steps.some(({ command }) => command.includes(address))) urls[address] = (await start(cwd)).url;
  }
  const here = (text) => text.replace(/http:\/\/[\w.:-]+/g, (address) => urls[address]);
  const env = { PATH, DIALBOOK_URL: server.url, DIALBOOK_TOKEN: TOKEN, XDG_STATE_HOME: cwd };
  for (const { command, printed } of steps) {
    const { output, status } = await runInShell(here(command), { cwd, env });
    // A step whose output the guide leaves out must at least succeed.
    if (/^…?$/.test(printed)) expect(status, `${command}\n${output}`).toBe(0);
    if (!saysTheSame(here(printed), output)) expect(output, command).toBe(here(printed));
  }
});
