import { AwsClient } from "aws4fetch";
import { sha256 } from "../platform/sha256.ts";
import type { Listing, StoreDriver } from "./object-store.ts";
import type { S3Settings } from "./s3-settings.ts";

const NO_BODY = sha256("");

/** The XML reader is loaded on first use, since the edge reads only objects. */
const readXml = async (response: Response): ReturnType<typeof import("./s3-xml.ts").readFields> =>
  (await import("./s3-xml.ts")).readFields(response);

async function toError(response: Response): Promise<Error> {
  const fields = await readXml(response);
  const [code = "Error"] = fields.get("Code") ?? [];
  const [message = response.statusText] = fields.get("Message") ?? [];
  return Object.assign(new Error(`${code} (${response.status}): ${message}`), { name: code });
}

async function toListing(response: Response): Promise<Listing> {
  const fields = await readXml(response);
  const [isTruncated] = fields.get("IsTruncated") ?? [];
  if (!isTruncated) throw new Error("Its answer is not an S3 listing.");
  const objects = (fields.get("Key") ?? []).map((key, position) => ({
    key,
    size: Number(fields.get("Size")?.[position] ?? 0),
    storedAt: new Date(fields.get("LastModified")?.[position] ?? Date.now()),
  }));
  return { objects, hasMore: isTruncated === "true", token: fields.get("NextContinuationToken")?.[0] };
}

export function s3Driver({ endpoint, bucket, region, credentials }: S3Settings): StoreDriver {
  // The client tries again after a 5xx or a 429.
  const client = new AwsClient({ ...credentials, service: "s3", region, retries: 2 });
  const root = `${endpoint.replace(/\/+$/, "")}/${encodeURIComponent(bucket)}`;
  const pathOf = (key: string): string => `/${key.split("/").map(encodeURIComponent).join("/")}`;

  async function send(path: string, init: RequestInit, bodyHash = NO_BODY): Promise<Response> {
    const headers = { "X-Amz-Content-Sha256": bodyHash };
    const response = await client.fetch(root + path, { ...init, headers, redirect: "manual" });
    if (!response.ok) throw await toError(response);
    return response;
  }

  return {
    async get(key, signal): ReturnType<StoreDriver["get"]> {
      const response = await send(pathOf(key), { signal }).catch((error: Error) => {
        if (error.name !== "NoSuchKey") throw error;
      });
      return response ? new Uint8Array(await response.arrayBuffer()) : undefined;
    },
    put: async (key, body, hash, signal) => (await send(pathOf(key), { method: "PUT", body, signal }, hash)).text(),
    delete: async (key, signal) => (await send(pathOf(key), { method: "DELETE", signal })).text(),
    async list({ prefix, after, token, limit }, signal): Promise<Listing> {
      const start = token ? { "continuation-token": token } : after && { "start-after": after };
      const query = Object.entries({ "list-type": 2, prefix, "max-keys": limit, ...start })
        .map(([name, value]) => `${name}=${encodeURIComponent(value)}`)
        .join("&");
      return toListing(await send(`?${query}`, { signal }));
    },
  };
}
