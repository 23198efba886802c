// A user's shell: one version of Node, npm, and nothing of this checkout.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, symlinkSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { nestedNpmEnvironment } from "../../bin/npm-environment.js";
import { scratchFolder } from "../support/cli.ts";

const OURS = /^(DIALBOOK_|VITEST|NODE_ENV$|NODE$|INIT_CWD$|npm_(?!config_)|npm_config_local_prefix$)/;
const plain = {
  ...Object.fromEntries(Object.entries(nestedNpmEnvironment()).filter(([name]) => !OURS.test(name))),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
  // If `npx dialbook` finds nothing here, it must not fetch a stranger's package of that name.
  npm_config_yes: "false",
  // These spare the registry's round trips and wrangler's compiling, and change no outcome.
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
  NODE_COMPILE_CACHE: scratchFolder(),
};

const nodeOfMajor = {};

function findNode(major) {
  const ask = (command, ...args) =>
    execFileSync(command, args, { env: plain, cwd: scratchFolder(), encoding: "utf8" }).trim();
  const atHand = [ask("node", "--print", "process.execPath"), process.execPath];
  return (
    atHand.find((node) => ask(node, "--version").startsWith(`v${major}.`)) ??
    ask("npm", "exec", "--yes", `--package=node@${major}`, "--", "node", "--print", "process.execPath")
  );
}

/** `start` and `run` take a command's words. `run` gives { stdout, stderr }, and throws if the command fails. */
export function shellWithNode(major, cwd, settings = {}) {
  const home = scratchFolder();
  nodeOfMajor[major] ??= findNode(major);
  symlinkSync(nodeOfMajor[major], join(home, "node"));
  const env = { ...plain, PATH: home + delimiter + plain.PATH, XDG_STATE_HOME: home, ...settings };
  const start = (words, options) =>
    spawn(words[0], words.slice(1), { cwd, env, stdio: ["ignore", "pipe", "pipe"], ...options });
  async function run(...words) {
    const child = start(words);
    const [stdout, stderr, [status]] = await Promise.all([
      text(child.stdout),
      text(child.stderr),
      once(child, "close"),
    ]);
    if (status !== 0) throw new Error(`${words.join(" ")} exited with ${status}:\n${stdout}${stderr}`);
    return { stdout, stderr };
  }
  return { cwd, commands: home, start, run };
}

/** A shell in a fresh clone, whose `npm ci` is quick: see npm-linking.sh. */
export function shellInLinkingClone(major, settings = {}) {
  const REAL_NPM = execFileSync("sh", ["-c", "command -v npm"], { env: plain, encoding: "utf8" }).trim();
  const shell = shellWithNode(major, freshClone(), { REAL_NPM, DEPENDENCIES: resolve("node_modules"), ...settings });
  symlinkSync(resolve("test/install/npm-linking.sh"), join(shell.commands, "npm"));
  return shell;
}

/** A fresh clone of the working tree, uncommitted changes included. */
export function freshClone() {
  const folder = scratchFolder();
  const files = execFileSync("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], {
    encoding: "utf8",
  });
  for (const file of files.split("\0").filter(existsSync)) cpSync(file, join(folder, file));
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "--all"], ["commit", "--message=Snapshot"]])
    execFileSync("git", [...identity, ...args], { cwd: folder, stdio: "pipe" });
  return folder;
}
