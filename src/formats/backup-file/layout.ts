// The backup file: JSON Lines, each line ending in a checksum that also covers the lines before it.
// docs/reference/backup.md describes it. Files in this layout must stay readable for ever.

export const FORMAT_NAME = "dialbook-backup";
export const FORMAT_VERSION = 1;
/** So that a line fits in one of D1's values. */
export const MAX_LINE_BYTES = 1_990_000;

export type Value = string | number | null;

export interface BackupHeader {
  /** Random, so that the parts of two backups never mix. */
  id: string;
  createdAt: string;
  /** The release that wrote the file. */
  dialbook: string;
  /** Each table's columns, in the order of its rows' values. */
  tables: Record<string, string[]>;
}

export interface TableRows {
  table: string;
  rows: Value[][];
}

/** What a server writes in place of the last line when it cannot go on. */
export interface BackupFailure {
  code: string;
  detail: string;
}

export const SEAL = /^,"sha256":"([0-9a-f]{64})"}$/;
export const SEAL_LENGTH = ',"sha256":""}'.length + 64;

/** The checksum of a line's text up to its seal. `previous` is the checksum of the line before, or empty. */
export async function checksumOf(previous: string, unsealed: string): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(previous + unsealed));
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

export function isOverlong(line: string): boolean {
  return line.length * 3 > MAX_LINE_BYTES && new TextEncoder().encode(line).length > MAX_LINE_BYTES;
}
