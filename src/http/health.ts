import { logError } from "../platform/log.ts";
import { readS3Settings } from "../storage/s3-settings.ts";
import type { EdgeScope } from "./edge.ts";
import { freeBytes, isFull, outOfRoom, quotaRefusal } from "./outages.ts";

/** Enough for the largest import, so whatever was refused would fit now. */
const AMPLE_BYTES = 128 * 2 ** 20;

const answer = (status: number, body: object): Response =>
  Response.json(body, { status, headers: { "Cache-Control": "no-store" } });

/** While callers can be served the status is 200, so that a load balancer keeps the server. */
const degraded = ({ message }: Error): Response =>
  answer(200, { status: "degraded", writes: "failing", detail: message });

/** Reads a table, so that a database without its migrations is unhealthy too. */
export async function checkHealth({ env, edge }: EdgeScope): Promise<Response> {
  try {
    readS3Settings(env);
  } catch (error) {
    return answer(503, { status: "unavailable", detail: (error as Error).message });
  }
  const free = await freeBytes(env);
  if (free !== undefined && free >= AMPLE_BYTES) edge.isOutOfRoom = false;
  const isOutOfRoom = isFull(free) || edge.isOutOfRoom;
  try {
    await env.DB.prepare("select 1 from phonebooks, (select 1 from usage_server_days limit 1) limit 1").all();
  } catch (error) {
    logError("health-check-failed", error);
    const quota = quotaRefusal(error);
    if (quota) return degraded(quota);
    if (!isOutOfRoom)
      return answer(503, { status: "unavailable", detail: "The database is down or lacks its migrations." });
  }
  return isOutOfRoom ? degraded(outOfRoom(env)) : answer(200, { status: "ok" });
}
