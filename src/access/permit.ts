import { and, eq, gt, isNull, or, type SQL, sql } from "drizzle-orm";
import type { ChangeRules } from "../storage/database.ts";
import { sessions, tokens } from "../storage/schema/access.ts";
import type { Caller } from "./authenticate.ts";

/**
 * A request is authenticated when its headers arrive, and its body can come much later. So each of its batches asks
 * again. The configured admin token needs no permit: changing it restarts the server.
 */
export function permitOf(
  { tokenId, session }: Caller,
  authenticateAgain: () => Promise<unknown>,
): ChangeRules["permit"] {
  if (!tokenId && !session) return undefined;
  function condition(): SQL {
    const now = new Date().toISOString();
    const isToken = and(eq(tokens.id, tokenId ?? ""), or(isNull(tokens.expiresAt), gt(tokens.expiresAt, now)));
    const isSession = and(eq(sessions.hash, session?.hash ?? ""), gt(sessions.expiresAt, now));
    return sql`${tokenId ? sql`exists (select 1 from ${tokens} where ${isToken})` : sql`true`}
      and ${session ? sql`exists (select 1 from ${sessions} where ${isSession})` : sql`true`}`;
  }
  return { condition, refuse: authenticateAgain };
}
