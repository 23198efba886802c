import { and, eq } from "drizzle-orm";
import type { MergeReport } from "../api/contacts.ts";
import { invalidField } from "../api/refusal.ts";
import { withRevision } from "../formats/vcard/whole/edit.ts";
import { mergeContacts } from "../formats/vcard/whole/merge.ts";
import { Batch, retryOnConflict } from "../storage/batch.ts";
import { auditEntry, type Context } from "../storage/context.ts";
import { pops } from "../storage/schema/phonebooks.ts";
import { addRemoval } from "./edit.ts";
import { loadCurrent, withDetails } from "./read.ts";
import { addSave, auditDetails, nextRevision } from "./save.ts";

export interface MergeRequest {
  /** The contact that stays. */
  id: string;
  ifMatch: string | undefined;
  /** The one that goes into it. */
  from: string;
  fromRevision?: number | undefined;
  dryRun: boolean;
}

export function mergeStoredContacts(
  context: Context,
  { id, ifMatch, from, fromRevision, dryRun }: MergeRequest,
): Promise<MergeReport> {
  const { db, now } = context;
  if (id === from) throw invalidField("from", "A contact cannot be merged with itself.");
  return retryOnConflict(async () => {
    const kept = await loadCurrent(db, id, ifMatch);
    const other = await loadCurrent(db, from, fromRevision === undefined ? undefined : `"${fromRevision}"`);
    const next = nextRevision(context, kept, withRevision(mergeContacts(kept, other), now));
    const movedPops = await db.$count(pops, and(eq(pops.contactId, from), eq(pops.unlisted, false)));
    if (!dryRun) {
      await Batch.run(db, (batch) => {
        addSave(db, batch, kept.row, next);
        addRemoval(db, batch, other.row, id);
        batch.add(
          auditEntry(context, {
            action: "contact.merge",
            details: { ...auditDetails(next.row), from: auditDetails(other.row) },
          }),
        );
      });
    }
    return { contact: await withDetails(db, next, [from]), removed: from, movedPops, dryRun };
  });
}
