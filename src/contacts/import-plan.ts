import type { PartialForm } from "../formats/address-book/read.ts";
import type { Card } from "../formats/vcard/read.ts";
import type { ContactRow } from "./record.ts";

/** What a contact is recognised by. UIDs can be long, so a plan for 50,000 cards holds only their hashes. */
interface Identity {
  uidHash: string | null;
  fingerprint: string;
}

export type KnownContact = Identity & Pick<ContactRow, "id" | "importedFingerprint">;

export interface CardKey extends Identity, Pick<Card, "file" | "line"> {
  /** The ID in the card's UID, if that could be one that an export derived. */
  derivedFrom: string | undefined;
  /** Set if the card is in a form that cannot hold a whole contact. */
  form: PartialForm | undefined;
  /** The contact that gives just this card in that form. */
  copyOf?: string;
}

/** A contact as the import leaves it. */
export interface Target extends Identity {
  id: string;
  stored?: KnownContact;
  /** Found by the UID that its ID gives, which is not to be stored. */
  keepsUid?: boolean;
}

export interface ImportPlan {
  ids: string[];
  /** The contacts to write, by the position of the card that each is written from. */
  writes: Map<number, Target>;
  /** Cards that lost to a later, different card with the same UID. */
  superseded: CardKey[];
}

/** Decides which contact each card is: by UID, else by identical content. Two different UIDs are two people. */
export function planImport(cards: CardKey[], known: KnownContact[]): ImportPlan {
  const byUid = new Map<string, Target>();
  const byId = new Map<string | undefined, Target>();
  const byContent = new Map<string, Target>();
  const asImported = new Map<string, Target>();
  const remember = (target: Target): void => {
    if (target.uidHash) byUid.set(target.uidHash, target);
    // Of equal contacts, prefer one without a UID: it can also stand for a card that brings a new one.
    if (byContent.get(target.fingerprint)?.uidHash !== null) byContent.set(target.fingerprint, target);
  };
  for (const stored of known) {
    const target = { id: stored.id, uidHash: stored.uidHash, fingerprint: stored.fingerprint, stored };
    remember(target);
    byId.set(stored.id, target);
    if (stored.importedFingerprint) asImported.set(stored.importedFingerprint, target);
  }

  const ids = new Set<string>();
  const sources = new Map<Target, number>();
  const superseded = new Set<number>();
  for (const [position, { uidHash, fingerprint, derivedFrom, copyOf }] of cards.entries()) {
    if (copyOf) {
      ids.add(copyOf);
      continue;
    }
    const twin = byContent.get(fingerprint);
    const named = uidHash ? byUid.get(uidHash) : undefined;
    const exported = named ? undefined : byId.get(derivedFrom);
    const match = uidHash
      ? (named ?? exported ?? (twin?.uidHash === null ? twin : undefined))
      : (twin ?? asImported.get(fingerprint));
    const target: Target = match ?? { id: crypto.randomUUID(), uidHash, fingerprint };
    ids.add(target.id);
    if (match && !uidHash) continue;
    const earlier = sources.get(target);
    if (earlier !== undefined && target.fingerprint !== fingerprint) superseded.add(earlier);
    if (exported) Object.assign(target, { uidHash: target.stored?.uidHash ?? null, fingerprint, keepsUid: true });
    else Object.assign(target, { uidHash, fingerprint }, target.keepsUid && { keepsUid: false });
    remember(target);
    sources.set(target, position);
  }

  const writes = new Map<number, Target>();
  for (const [target, position] of sources) {
    if (target.stored?.fingerprint !== target.fingerprint || target.stored.uidHash !== target.uidHash)
      writes.set(position, target);
  }
  return { ids: [...ids], writes, superseded: cards.filter((_, position) => superseded.has(position)) };
}
