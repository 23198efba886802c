import { Buffer } from "node:buffer";
import { asc, eq, gt, sql } from "drizzle-orm";
import type { Token, TokenInput } from "../api/access.ts";
import type { PageQuery } from "../api/common.ts";
import { type Page, toPage } from "../api/page.ts";
import { invalidField, Refusal } from "../api/refusal.ts";
import { quote } from "../formats/problem.ts";
import { sha256 } from "../platform/sha256.ts";
import { Batch } from "../storage/batch.ts";
import { auditEntry, type Context } from "../storage/context.ts";
import type { Database } from "../storage/database.ts";
import { tokens } from "../storage/schema/access.ts";

export function randomText(bytes: number, encoding: "hex" | "base64url"): string {
  return Buffer.from(crypto.getRandomValues(new Uint8Array(bytes))).toString(encoding);
}

export async function createToken(context: Context, input: TokenInput): Promise<Token & { token: string }> {
  const { db, now } = context;
  const expiry = input.expiresAt ? new Date(input.expiresAt) : undefined;
  if (expiry && expiry <= now) throw invalidField("expiresAt", `${input.expiresAt} is in the past.`);
  const { id, ...details } = {
    id: randomText(6, "hex"),
    name: input.name,
    role: input.role,
    phonebooks: input.phonebooks?.map((name) => name.toLowerCase()) ?? null,
    expiresAt: expiry?.toISOString() ?? null,
  };
  const stored = { id, ...details, createdAt: now.toISOString() };
  // The prefix lets secret scanners know it. With 256 random bits, a fast hash is enough.
  const token = `dialbook_${randomText(32, "base64url")}`;
  await Batch.run(db, (batch) =>
    batch.add(
      db.insert(tokens).values({ ...stored, hash: sha256(token) }),
      auditEntry(context, { action: "token.create", details: { id, ...details } }),
    ),
  );
  return { ...stored, token };
}

export async function listTokens(db: Database, { limit, cursor }: PageQuery): Promise<Page<Token>> {
  const rows = await db
    .select()
    .from(tokens)
    .where(gt(tokens.id, cursor ?? ""))
    .orderBy(asc(tokens.id))
    .limit(limit + 1);
  return toPage(
    rows.map(({ hash: _, ...token }) => token),
    limit,
    (token) => token.id,
  );
}

export async function revokeToken(context: Context, id: string): Promise<void> {
  const { db } = context;
  const [token] = await db.select().from(tokens).where(eq(tokens.id, id));
  if (!token)
    throw new Refusal(
      404,
      "token-not-found",
      `There is no token with the id ${quote(id)}. \`dialbook tokens\` lists them.`,
    );
  await Batch.run(db, (batch) => {
    batch.require(sql`exists (select 1 from ${tokens} where ${eq(tokens.id, id)})`);
    batch.add(
      db.delete(tokens).where(eq(tokens.id, id)),
      auditEntry(context, { action: "token.revoke", details: { id, name: token.name } }),
    );
  });
}
