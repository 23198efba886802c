/** What `dialbook serve --backups` answers on the Worker's binding BACKUPS, for the status to report. */
export interface DailyBackupState {
  folder: string;
  lastGoodAt: string | null;
  /** The last attempt, if it failed. */
  failure: { at: string; message: string } | null;
}
