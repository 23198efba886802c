import { logError } from "../platform/log.ts";
import { readS3Settings } from "../storage/s3-settings.ts";
import { phonebooks } from "../storage/schema/phonebooks.ts";
import type { Scope } from "./scope.ts";

/** Reads a table, so that a database without its migrations is unhealthy too. */
export async function checkHealth({ db, env }: Scope): Promise<Response> {
  const headers = { "Cache-Control": "no-store" };
  try {
    readS3Settings(env);
  } catch (error) {
    return Response.json({ status: "unavailable", detail: (error as Error).message }, { status: 503, headers });
  }
  try {
    await db.select().from(phonebooks).limit(1);
    return Response.json({ status: "ok" }, { headers });
  } catch (error) {
    logError("health-check-failed", error);
    return Response.json(
      { status: "unavailable", detail: "The database is down or lacks its migrations." },
      { status: 503, headers },
    );
  }
}
