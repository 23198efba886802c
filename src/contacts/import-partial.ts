// A CSV row, or a card exported with only the mapped properties, lacks some of what its contact has. It must neither
// become a second contact nor strip the first, so it is compared with what each contact would give in the same form.

import type { PartialForm } from "../formats/address-book/read.ts";
import { throughTable } from "../formats/address-book/read-table.ts";
import { textOfLine } from "../formats/vcard/line.ts";
import { mapLines } from "../formats/vcard/map-card.ts";
import { reconcile } from "../formats/vcard/whole/reconcile.ts";
import { mappedLines } from "../formats/vcard/write.ts";
import type { Database } from "../storage/database.ts";
import type { CardKey } from "./import-plan.ts";
import { loadPages } from "./pages.ts";
import { fingerprintOf, shortHash } from "./record.ts";
import type { LoadedContact } from "./whole.ts";

function fingerprintIn(form: PartialForm, contact: LoadedContact): string {
  if (form !== "mapped") return fingerprintOf(reconcile(throughTable(contact, form)), null);
  return fingerprintOf(reconcile(mapLines(mappedLines(contact).map(textOfLine))), contact.row.photoHash);
}

/** Sets `copyOf` on each card that is such an export of a contact as it is now. */
export async function markPartialCopies(db: Database, cards: CardKey[]): Promise<void> {
  const waiting = new Map<string, CardKey[]>();
  const forms = new Set<PartialForm>();
  for (const card of cards) {
    if (!card.form) continue;
    forms.add(card.form);
    const twins = waiting.get(card.fingerprint) ?? [];
    if (twins.push(card) === 1) waiting.set(card.fingerprint, twins);
  }
  if (forms.size === 0) return;
  for await (const page of loadPages(db, undefined, false)) {
    for (const contact of page) {
      const { id, uid } = contact.row;
      for (const card of [...forms].flatMap((form) => waiting.get(fingerprintIn(form, contact)) ?? [])) {
        if (!card.uidHash || card.derivedFrom === id || (uid && card.uidHash === shortHash(uid))) card.copyOf ??= id;
      }
    }
  }
}
