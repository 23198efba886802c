// A running server leaves its address and token in two files that only its user can read: one in its data folder, and
// one in that user's state folder, so that commands find it from anywhere on the machine.

import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";

export const DEFAULT_PORT = 8787;
export const DEFAULT_DATA_FOLDER = ".dialbook";
const RECORD_NAME = "server.json";

export interface LocalServer {
  url: string;
  token: string;
  pid: number;
  /** The runtime's process, which serves on if the others are killed. */
  runtimePid?: number;
}

function stateFolder(): string {
  return join(process.env.XDG_STATE_HOME || join(homedir(), ".local", "state"), "dialbook");
}

function isRunning(pid: number | undefined): boolean {
  try {
    return pid !== undefined && process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** The `pid` that it gives is that of a process which is running. */
function readIfRunning(path: string): LocalServer | undefined {
  try {
    const server: LocalServer = JSON.parse(readFileSync(path, "utf8"));
    const pid = [server.pid, server.runtimePid].find(isRunning);
    return pid ? { ...server, pid } : undefined;
  } catch {
    return undefined;
  }
}

export function serverUsing(dataFolder: string): LocalServer | undefined {
  return readIfRunning(join(dataFolder, RECORD_NAME));
}

/** `isHere` marks the one whose data is in the default folder below the working directory. */
export function runningServers(): (LocalServer & { isHere?: true })[] {
  const here = serverUsing(DEFAULT_DATA_FOLDER);
  let names: string[] = [];
  try {
    names = readdirSync(stateFolder());
  } catch {
    // No server has run for this user.
  }
  const others = names
    .flatMap((name) => readIfRunning(join(stateFolder(), name)) ?? [])
    .filter(({ pid }) => pid !== here?.pid);
  return here ? [{ ...here, isHere: true }, ...others] : others;
}

/** Gives the function that removes the records again. */
export function recordServer(dataFolder: string, server: LocalServer): () => void {
  const paths = [join(dataFolder, RECORD_NAME), join(stateFolder(), `${new URL(server.url).port}.json`)].filter(
    (path) => {
      try {
        mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
        writeFileSync(path, JSON.stringify(server), { mode: 0o600 });
        return true;
      } catch {
        // A service account may have no home, and a disk may be full. Commands then need DIALBOOK_TOKEN.
        return false;
      }
    },
  );
  return () => {
    for (const path of paths) rmSync(path, { force: true });
  };
}
