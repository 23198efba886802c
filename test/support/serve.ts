import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createClient } from "../../src/api/client.ts";
import { dialbook, scratchFolder, spawnDialbook } from "./cli.ts";
import { watchServer } from "./server-output.ts";

/**
 * Starts `dialbook serve` on a free loopback port: the production bundle, in a process group of its own. `api` and `fetch`
 * work as in server.ts, so the helpers of books.ts take either. `cli(...args)` runs a command against it. Always `stop()` it.
 */
export async function serve({ data = scratchFolder(), args = [], env, wrapper } = {}) {
  const child = spawnDialbook(["serve", "--port", 0, "--data", data, ...args], { env, wrapper, detached: true });
  const closed = once(child, "close");
  const { url, output } = await watchServer(child, closed);
  const token = env?.DIALBOOK_ADMIN_TOKEN ?? JSON.parse(readFileSync(join(data, "server.json"), "utf8")).token;
  return {
    url,
    token,
    data,
    output,
    api: createClient({ url, token }),
    fetch: (path, init) => fetch(url + path, init),
    cli: (...words) => dialbook(words, { env: { DIALBOOK_URL: url } }),
    /** Signals the command alone, and gives its exit status once everything that it started has ended. */
    async stop(signal = "SIGTERM") {
      child.kill(signal);
      return (await closed)[0];
    },
    /** Kills the runtime too, as a crash of the machine would. */
    async crash() {
      process.kill(-child.pid, "SIGKILL");
      await closed;
    },
  };
}
