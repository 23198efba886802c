import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { serverUsing } from "../local-servers.ts";
import { lockFolder } from "./lock.ts";

export interface DataFolder {
  path: string;
  token: string;
  /** Absent if the token came from the environment. */
  tokenFile?: string;
}

/**
 * Two runtimes must not share a database. The lock settles that, but for two that hold none: a release from before the
 * lock, and a runtime whose Node processes were both killed. Their record names them, and they answer at its address.
 */
async function requireUnused(path: string): Promise<void> {
  const advice = "Stop it, or give another folder with --data and another --port.";
  const isLocked = lockFolder(path);
  const other = serverUsing(path);
  if (!isLocked)
    throw new Error(`${other ? `The server at ${other.url}` : "Another server"} is already using ${path}. ${advice}`);
  // A process id alone could be another program's after a restart.
  if (other && (await fetch(`${other.url}/health`, { signal: AbortSignal.timeout(5000) }).catch(() => undefined)))
    throw new Error(`The server at ${other.url} (process ${other.pid}) is already using ${path}. ${advice}`);
}

export async function openDataFolder(folder: string): Promise<DataFolder> {
  const path = resolve(folder);
  mkdirSync(path, { recursive: true, mode: 0o700 });
  await requireUnused(path);
  const configured = process.env.DIALBOOK_ADMIN_TOKEN?.trim();
  if (configured) return { path, token: configured };
  const tokenFile = join(path, "admin-token");
  const kept = existsSync(tokenFile) ? readFileSync(tokenFile, "utf8").trim() : "";
  const token = kept || `dialbook_${randomBytes(32).toString("base64url")}`;
  if (!kept) writeFileSync(tokenFile, `${token}\n`, { mode: 0o600 });
  return { path, token, tokenFile };
}
