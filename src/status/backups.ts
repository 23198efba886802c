import type { DailyBackupState } from "../api/daily-backups.ts";
import type { Finding } from "../api/status.ts";
import type { Survey } from "./status.ts";

/** The process that writes the backups. There is one only under `dialbook serve --backups`. */
type BackupWriter = { fetch(url: string): Promise<{ json(): Promise<unknown> }> };

export async function checkBackups({ seesServer }: Survey, writer: BackupWriter | undefined): Promise<Finding[]> {
  if (!seesServer || !writer) return [];
  const { failure, lastGoodAt } = (await (await writer.fetch("http://backups/")).json()) as DailyBackupState;
  if (!failure) return [];
  const lastGood = lastGoodAt ? `The last good one is from ${lastGoodAt.slice(0, 10)}.` : "No good one is known.";
  const message = `The daily backup failed. ${failure.message} ${lastGood} It is tried again every ten minutes.`;
  return [{ kind: "backup-failed", level: "alert", phonebook: null, message }];
}
