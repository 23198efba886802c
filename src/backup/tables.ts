import { getTableConfig, type SQLiteColumn, type SQLiteTable } from "drizzle-orm/sqlite-core";
import { auditEntries, sessions, tokens } from "../storage/schema/access.ts";
import { guards, receipts, stagedRows } from "../storage/schema/batches.ts";
import { blocks } from "../storage/schema/blocks.ts";
import { changeParts, changes } from "../storage/schema/changes.ts";
import { contactPieces, contacts } from "../storage/schema/contacts.ts";
import { phonebooks, pops } from "../storage/schema/phonebooks.ts";
import { rebuilds, upkeepProgress } from "../storage/schema/rebuilds.ts";
import { packages, releaseLines, releases, versionCounters } from "../storage/schema/releases.ts";
import { sources } from "../storage/schema/sources.ts";
import { usageCallers, usageDays, usageServerDays, usageTotals, usageVersions } from "../storage/schema/usage.ts";
import { notices, webhooks } from "../storage/schema/webhooks.ts";

export interface BackupTable {
  table: SQLiteTable;
  name: string;
  columns: SQLiteColumn[];
  primaryKey: SQLiteColumn[];
}

function describe(table: SQLiteTable): BackupTable {
  const { name, columns, primaryKeys } = getTableConfig(table);
  return { table, name, columns, primaryKey: primaryKeys[0]?.columns ?? columns.filter(({ primary }) => primary) };
}

/**
 * What a backup holds, each table after those that it refers to. Old backups name these tables and columns, so a
 * column that is added needs a default, and one that is renamed or dropped needs a translation in the restore.
 */
export const BACKUP_TABLES: BackupTable[] = [
  contacts,
  contactPieces,
  phonebooks,
  sources,
  pops,
  changes,
  changeParts,
  blocks,
  releases,
  releaseLines,
  packages,
  versionCounters,
  rebuilds,
  usageTotals,
  usageDays,
  usageVersions,
  usageCallers,
  usageServerDays,
  webhooks,
  auditEntries,
].map(describe);

export const TABLES_LEFT_OUT: SQLiteTable[] = [
  // A restore would bring revoked tokens and ended sessions back to life.
  tokens,
  sessions,
  // These hold nothing between changes.
  guards,
  receipts,
  stagedRows,
  // A restore would announce old releases as news.
  notices,
  // Upkeep starts again without it.
  upkeepProgress,
];
