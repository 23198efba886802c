import { SQL, type SQLWrapper } from "drizzle-orm";
import type { Database } from "./database.ts";
import type { MemoryTurn } from "./memory-turn.ts";
import type { ObjectStore } from "./object-store.ts";
import { auditEntries } from "./schema/access.ts";

export interface Storage {
  db: Database;
  store: ObjectStore;
}

/** What a change works on, who makes it, and when. */
export interface Context extends Storage {
  actor: { name: string; tokenId: string | null };
  now: Date;
  turn: MemoryTurn;
}

export interface AuditEvent {
  /** A noun and a verb, such as `pop.edit`. */
  action: string;
  phonebook?: string;
  details?: Record<string, unknown> | SQL;
}

/** A request may be a megabyte long, and an entry must fit a line of a backup. */
const MAX_DETAIL_LENGTH = 50_000;

function shortened(details: Record<string, unknown>): Record<string, unknown> {
  const fits = (value: unknown): boolean => JSON.stringify(value ?? null).length <= MAX_DETAIL_LENGTH;
  return Object.fromEntries(Object.entries(details).map(([name, value]) => [name, fits(value) ? value : "(too long)"]));
}

/** The statement that records a change. It goes into the change's own batch, so that the two appear together. */
export function auditEntry({ db, actor, now }: Context, { action, phonebook, details = {} }: AuditEvent): SQLWrapper {
  return db.insert(auditEntries).values({
    at: now.toISOString(),
    actor: actor.name,
    tokenId: actor.tokenId,
    action,
    phonebook: phonebook?.toLowerCase(),
    details: details instanceof SQL ? details : shortened(details),
  });
}
