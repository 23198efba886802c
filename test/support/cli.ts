import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { afterAll } from "vitest";

const root = mkdtempSync(join(tmpdir(), "dialbook-test-"));
afterAll(() => rmSync(root, { recursive: true, force: true }));

/** Shared by all test files, so that each start of a command need not compile the same bundles again. */
const NODE_COMPILE_CACHE = resolve("node_modules/.cache/node");

/** An empty folder that goes when the file's tests are done. */
export const scratchFolder = () => mkdtempSync(join(root, "scratch-"));

/** Starts the built command. It sees neither this machine's settings nor its servers, only those that the file's tests start. */
export function spawnDialbook(args, { env = {}, cwd = root, wrapper = [], ...options } = {}) {
  const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("DIALBOOK_")));
  const [command, ...words] = [...wrapper, process.execPath, resolve("bin/dialbook.js"), ...args.map(String)];
  return spawn(command, words, {
    cwd,
    env: { ...inherited, NODE_COMPILE_CACHE, XDG_STATE_HOME: join(root, "state"), ...env },
    ...options,
  });
}

/** Runs a command to its end. `json` is its standard output, parsed. */
export async function dialbook(args, { input, ...options } = {}) {
  const child = spawnDialbook(args, options);
  child.stdin.end(input);
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { status, stdout, stderr, json: args.includes("--json") && stdout ? JSON.parse(stdout) : undefined };
}
