import { getTableName, isNull, type SQL, sql } from "drizzle-orm";
import type { Restored } from "../api/backup.ts";
import type { BackupHeader } from "../formats/backup-file/layout.ts";
import { FormatError } from "../formats/problem.ts";
import { rootCause } from "../platform/log.ts";
import { Batch } from "../storage/batch.ts";
import { auditEntry, type Context } from "../storage/context.ts";
import { auditEntries } from "../storage/schema/access.ts";
import { blocks } from "../storage/schema/blocks.ts";
import { contacts } from "../storage/schema/contacts.ts";
import { phonebooks } from "../storage/schema/phonebooks.ts";
import { versionCounters } from "../storage/schema/releases.ts";
import { usageServerDays } from "../storage/schema/usage.ts";
import { webhooks } from "../storage/schema/webhooks.ts";
import { isEmpty, RESTORE_ACTION, requireUnusedNames, usedNames } from "./emptiness.ts";
import type { Layout } from "./fit.ts";
import { addSkip } from "./skip-ahead.ts";
import type { Stage } from "./stage.ts";

export interface StagedBackup {
  header: BackupHeader;
  layout: Layout;
  stage: Stage;
  closingLine: number;
}

/** The tables in which a server without books and contacts can have rows of its own. */
const ON_CONFLICT: Record<string, SQL> = {
  [getTableName(versionCounters)]: sql`do update set last_version = max(last_version, excluded.last_version)`,
  [getTableName(usageServerDays)]: sql`do update set sampling = max(sampling, excluded.sampling)`,
  [getTableName(blocks)]: sql`do nothing`,
  [getTableName(webhooks)]: sql`do nothing`,
};

function* copyTables({ layout, stage }: StagedBackup): Generator<SQL> {
  for (const [table, columns] of layout) {
    const names = sql.raw(columns.map(({ name }) => `"${name}"`).join(", "));
    const values = sql.raw(columns.map((_, position) => `value ->> ${position}`).join(", "));
    const copy = sql`insert into ${sql.identifier(table)} (${names}) select ${values} from ${stage.rowsOf(table)}`;
    const merge = ON_CONFLICT[table];
    yield merge ? sql`${copy} where true on conflict ${merge}` : copy;
  }
}

function bookKeys({ layout, stage }: StagedBackup): SQL {
  const table = getTableName(phonebooks);
  const position = layout.get(table)?.indexOf(phonebooks.key) ?? 0;
  return sql`select value ->> ${sql.raw(String(position))} from ${stage.rowsOf(table)}`;
}

/** One batch takes the server from empty to restored, so nothing can ever see, edit or serve a part of a backup. */
export async function commitRestore(context: Context, staged: StagedBackup, skipAhead: number): Promise<Restored> {
  const { header, stage } = staged;
  const details = { backup: header.id, backupCreatedAt: header.createdAt, skipAhead };
  await requireUnusedNames(context.db, bookKeys(staged));
  const hasOwnBlocks = (await context.db.$count(blocks, isNull(blocks.liftedAt))) > 0;
  const restored = await Batch.ask<Omit<Restored, "backupCreatedAt">>(context.db, (batch) => {
    batch.require(sql`${isEmpty} and not exists (${usedNames(bookKeys(staged))})`);
    batch.require(stage.isWhole(staged.closingLine));
    batch.add(
      // The server's own entries step aside, and then follow the backup's, which keep their ids.
      sql`update ${auditEntries} set id = -id`,
      ...copyTables(staged),
      // The restored releases were made without the blocks that this server has.
      ...(hasOwnBlocks ? [sql`update ${phonebooks} set awaits_block = version > 0`] : []),
      sql`update ${auditEntries} set id = (select max(max(id), 0) from ${auditEntries}) - id where id < 0`,
      auditEntry(context, { action: RESTORE_ACTION, details }),
      stage.clear(),
    );
    return sql`json_set(${addSkip(batch, skipAhead)}, '$.contacts', (select count(*) from ${contacts}))`;
  }).catch((error: unknown) => {
    const [broken] = /(UNIQUE|FOREIGN KEY) constraint failed|datatype mismatch/.exec(rootCause(error)) ?? [];
    throw broken ? new FormatError(`The backup's rows contradict each other: ${broken}.`) : error;
  });
  return { backupCreatedAt: header.createdAt, ...restored };
}
