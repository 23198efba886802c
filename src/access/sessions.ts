import { and, eq, lte, sql } from "drizzle-orm";
import { Refusal } from "../api/refusal.ts";
import { retryPassing } from "../platform/retry.ts";
import { sha256 } from "../platform/sha256.ts";
import { Batch, retryOnConflict } from "../storage/batch.ts";
import { auditEntry, type Context } from "../storage/context.ts";
import type { Database } from "../storage/database.ts";
import { sessions } from "../storage/schema/access.ts";
import { randomText } from "./tokens.ts";

export type Session = typeof sessions.$inferSelect;

const MINUTE = 60_000;
const KINDS = {
  code: { prefix: "signin_", lifetime: 10 * MINUTE },
  session: { prefix: "session_", lifetime: 12 * 60 * MINUTE },
} as const;

/** The admin token is part of the hash, so that changing it ends every session. */
const hashOf = (secret: string, adminToken: string): string => sha256(`${adminToken}\n${secret}`);

const spentCode = (): Refusal =>
  new Refusal(
    401,
    "code-invalid",
    "This sign-in link has been used or has expired. `dialbook console` prints a new one.",
  );

/** Undefined for what is neither a session's token nor a code. */
export async function findSession(db: Database, secret: string, adminToken: string): Promise<Session | undefined> {
  const isCode = secret.startsWith(KINDS.code.prefix);
  if (!isCode && !secret.startsWith(KINDS.session.prefix)) return undefined;
  const [session] = await db
    .select()
    .from(sessions)
    .where(eq(sessions.hash, hashOf(secret, adminToken)));
  if (session && Date.parse(session.expiresAt) > Date.now()) return session;
  throw isCode ? spentCode() : new Refusal(401, "session-ended", "This session has ended. Sign in again.");
}

/** Makes a code or a session for the caller. `bearer` is the code or session that it came with, if it came with one. */
export async function issue(
  context: Context,
  kind: Session["kind"],
  adminToken: string,
  bearer: Session | undefined,
): Promise<{ secret: string; expiresAt: string }> {
  const { db, now, actor } = context;
  if (bearer?.kind === "session")
    throw new Refusal(403, "forbidden", "A session cannot start another, or it would never end. Use a token.");
  const secret = KINDS[kind].prefix + randomText(24, "base64url");
  const expiresAt = new Date(now.getTime() + KINDS[kind].lifetime).toISOString();
  await retryOnConflict(async () => {
    const isUnspent = bearer && and(eq(sessions.hash, bearer.hash), eq(sessions.kind, "code"));
    if (isUnspent && (await db.$count(sessions, isUnspent)) === 0) throw spentCode();
    await Batch.run(db, (batch) => {
      if (isUnspent) {
        batch.require(sql`exists (select 1 from ${sessions} where ${isUnspent})`);
        batch.add(db.delete(sessions).where(isUnspent));
      }
      batch.add(
        db.delete(sessions).where(lte(sessions.expiresAt, now.toISOString())),
        db.insert(sessions).values({ hash: hashOf(secret, adminToken), kind, tokenId: actor.tokenId, expiresAt }),
      );
      if (kind === "session")
        batch.add(auditEntry(context, { action: "session.start", details: { with: bearer ? "link" : "token" } }));
    });
  });
  return { secret, expiresAt };
}

export async function endSession(db: Database, { hash }: Session): Promise<void> {
  await retryPassing(() => db.delete(sessions).where(eq(sessions.hash, hash)));
}
