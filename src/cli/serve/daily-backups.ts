import { mkdir, readdir, rm, stat } from "node:fs/promises";
import { join, resolve } from "node:path";
import type { ApiClient } from "../../api/client.ts";
import type { DailyBackupState } from "../../api/daily-backups.ts";
import { describeFailure } from "../failure.ts";
import { receive, saveBackup } from "../save-backup.ts";

const KEPT = 14;
const LOOK_EVERY_MS = 10 * 60_000;
const GIVE_UP_AFTER_MS = 60 * 60_000;
const BACKUP_NAME = /^dialbook-\d{4}-\d\d-\d\d\.backup$/;
/** What `saveBackup` was writing when a server was killed. */
const LEFTOVER_NAME = /^dialbook-\d{4}-\d\d-\d\d\.backup\.\d+\.partial$/;

/** One checked backup for each UTC day on which the server runs. The folder is the only record, so a restart loses nothing. */
export class DailyBackups {
  readonly state: DailyBackupState;

  constructor(folder: string) {
    this.state = { folder: resolve(folder), lastGoodAt: null, failure: null };
  }

  start(api: ApiClient): void {
    const look = async (): Promise<void> => {
      await this.backUpIfDue(api, new Date());
      setTimeout(look, LOOK_EVERY_MS);
    };
    void look();
  }

  /** Never throws: a failure is logged, stays in `state` until a backup succeeds, and is tried again at the next look. */
  async backUpIfDue(api: ApiClient, now: Date): Promise<void> {
    const { folder } = this.state;
    const name = `dialbook-${now.toISOString().slice(0, 10)}.backup`;
    const path = join(folder, name);
    try {
      await mkdir(folder, { recursive: true, mode: 0o700 });
      if (!(await this.#findLatest(name))) {
        const reply = await api("GET /backup", { signal: AbortSignal.timeout(GIVE_UP_AFTER_MS) });
        await saveBackup(
          receive(reply, () => undefined),
          path,
        );
      }
      await this.#findLatest(name);
      await this.#removeOlderThan(name);
      this.state.failure = null;
    } catch (error) {
      const message = describeFailure(error).detail;
      if (message !== this.state.failure?.message) console.error(`The daily backup failed. ${message}`);
      this.state.failure = { at: now.toISOString(), message };
    }
  }

  /** Notes when the latest backup was written, and tells whether it is today's. */
  async #findLatest(today: string): Promise<boolean> {
    const { folder } = this.state;
    const files = (await readdir(folder, { withFileTypes: true })).filter((entry) => entry.isFile());
    const latest = files
      .map(({ name }) => name)
      .filter((name) => BACKUP_NAME.test(name) && name <= today)
      .sort()
      .at(-1);
    this.state.lastGoodAt = latest ? (await stat(join(folder, latest))).mtime.toISOString() : null;
    return latest === today;
  }

  /** Only once today's is safe, so that days of failures never cost a good backup. */
  async #removeOlderThan(today: string): Promise<void> {
    const { folder } = this.state;
    const earlier = (await readdir(folder)).filter((name) => name < today).sort();
    const surplus = earlier.filter((name) => BACKUP_NAME.test(name)).slice(0, 1 - KEPT);
    for (const name of [...surplus, ...earlier.filter((other) => LEFTOVER_NAME.test(other))])
      await rm(join(folder, name), { force: true });
  }
}
