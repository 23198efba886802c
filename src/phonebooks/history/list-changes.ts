import { and, desc, eq, lt } from "drizzle-orm";
import type { PageQuery } from "../../api/common.ts";
import type { Change } from "../../api/history.ts";
import { type Page, toPage } from "../../api/page.ts";
import type { Database } from "../../storage/database.ts";
import { changes } from "../../storage/schema/changes.ts";
import type { Book } from "../book.ts";

export async function listChanges(db: Database, book: Book, { limit, cursor }: PageQuery): Promise<Page<Change>> {
  const rows = await db
    .select()
    .from(changes)
    .where(and(eq(changes.phonebookId, book.id), cursor ? lt(changes.revision, Number(cursor)) : undefined))
    .orderBy(desc(changes.revision))
    .limit(limit + 1);
  const described = rows.map(({ phonebookId, tokenId, summary, ...header }) => ({ ...header, ...summary }) as Change);
  return toPage(described, limit, (change) => change.revision);
}
