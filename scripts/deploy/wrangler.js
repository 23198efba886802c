import { spawnSync } from "node:child_process";

// The banner would ask the registry for a newer wrangler, and the local runtime would ask Cloudflare where it is.
const QUIET = { WRANGLER_HIDE_BANNER: "true", WRANGLER_SEND_METRICS: "false", CLOUDFLARE_CF_FETCH_ENABLED: "false" };

/** A failure that needs no stack to be understood. */
export class DeployError extends Error {}

function spawnWrangler(args, { env, ...options }) {
  const { status, stdout } = spawnSync(process.execPath, ["node_modules/wrangler/bin/wrangler.js", ...args], {
    // A quieter log level would also silence the JSON that is read here.
    env: { ...process.env, ...QUIET, WRANGLER_LOG: "log", ...env },
    encoding: "utf8",
    ...options,
  });
  if (status === 0) return stdout;
  const advice = "To sign in: npx wrangler login. For an account's other needs, see docs/reference/hosting.md.";
  const isLocal = args.includes("--local") || args.includes("--dry-run");
  throw new DeployError(`${stdout ?? ""}\`wrangler ${args.join(" ")}\` failed.${isLocal ? "" : ` ${advice}`}`);
}

/** Shows wrangler's messages. It asks its questions only if it has the keyboard too. */
export const converse = (args, { mayAsk = true, env } = {}) =>
  spawnWrangler(args, { env, stdio: [mayAsk ? "inherit" : "ignore", "inherit", "inherit"] });

/** Without a terminal wrangler asks nothing. Its messages are shown only if it fails. A secret stays out of its log file. */
export const run = (args, input = "", { isSecret } = {}) =>
  spawnWrangler(args, { input, env: isSecret && { WRANGLER_WRITE_LOGS: "false" }, stdio: ["pipe", "pipe", "inherit"] });

export const listNames = (...args) => JSON.parse(run(args)).map(({ name }) => name);
