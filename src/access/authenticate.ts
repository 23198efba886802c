import { Buffer } from "node:buffer";
import { timingSafeEqual } from "node:crypto";
import { eq } from "drizzle-orm";
import type { Identity } from "../api/access.ts";
import { Refusal } from "../api/refusal.ts";
import { sha256 } from "../platform/sha256.ts";
import type { Database } from "../storage/database.ts";
import { tokens } from "../storage/schema/access.ts";
import { findSession, type Session } from "./sessions.ts";

export interface Caller extends Identity {
  /** Null for the configured admin token. */
  tokenId: string | null;
  /** The session or sign-in code that stood for the token. */
  session?: Session;
}

const ADMIN: Caller = { name: "admin", role: "admin", phonebooks: null, tokenId: null };

export async function authenticate(
  db: Database,
  adminToken: string | undefined,
  authorization: string | undefined,
  takesSignInCode = false,
): Promise<Caller> {
  if (!adminToken) {
    throw new Refusal(
      401,
      "admin-closed",
      "The admin API is closed until a token is configured: `wrangler secret put DIALBOOK_ADMIN_TOKEN`.",
    );
  }
  const presented = /^Bearer +(.+)$/i.exec(authorization ?? "")?.[1];
  if (!presented) throw new Refusal(401, "token-missing", "This needs a token, sent as `Authorization: Bearer TOKEN`.");
  const hash = sha256(presented);
  if (timingSafeEqual(Buffer.from(hash), Buffer.from(sha256(adminToken)))) return ADMIN;
  const session = await findSession(db, presented, adminToken);
  if (session?.kind === "code" && !takesSignInCode)
    throw new Refusal(401, "token-invalid", "This is a sign-in code. `POST /session` exchanges it for a token.");
  if (session && !session.tokenId) return { ...ADMIN, session };
  const [token] = await db
    .select()
    .from(tokens)
    .where(session?.tokenId ? eq(tokens.id, session.tokenId) : eq(tokens.hash, hash));
  if (!token)
    throw new Refusal(401, "token-invalid", "The server does not know this token. It may be mistyped or revoked.");
  if (token.expiresAt && Date.parse(token.expiresAt) <= Date.now()) {
    throw new Refusal(401, "token-expired", `This token expired at ${token.expiresAt}.`);
  }
  return { name: token.name, role: token.role, phonebooks: token.phonebooks, tokenId: token.id, session };
}
