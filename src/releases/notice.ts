import { type SQL, sql } from "drizzle-orm";
import type { Context } from "../storage/context.ts";
import { notices, webhooks } from "../storage/schema/webhooks.ts";

export type NoticeType =
  | "release.published"
  | "release.rolled_back"
  | "rebuild.held"
  | "rebuild.failed"
  | "number.blocked"
  | "number.unblocked";

/** The statement that stores a notice for each webhook and each row of `rows`, whose column `data` is JSON. */
export function noticeEntries({ now }: Context, type: NoticeType, rows: SQL): SQL {
  const at = now.toISOString();
  return sql`insert into ${notices} (webhook_id, message_id, type, at, data, attempts, due_at)
    select ${webhooks.id}, 'msg_' || lower(hex(randomblob(16))), ${type}, ${at}, event.data, 0, ${at}
    from ${webhooks} cross join (${rows}) as event`;
}

/** It goes into the change's own batch, so that no change goes unreported, and none is reported that did not happen. */
export function noticeEntry(context: Context, type: NoticeType, data: object): SQL {
  return noticeEntries(context, type, sql`select ${JSON.stringify(data)} as data`);
}
