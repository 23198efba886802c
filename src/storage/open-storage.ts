import type { D1Database, R2Bucket } from "@cloudflare/workers-types";
import type { Storage } from "./context.ts";
import { openDatabase } from "./database.ts";
import { type ObjectStore, objectStore, type StoreDriver } from "./object-store.ts";
import { r2Driver } from "./r2-driver.ts";
import { s3Driver } from "./s3-driver.ts";
import { readS3Settings, type S3Env } from "./s3-settings.ts";

export interface StorageEnv extends S3Env {
  DB: D1Database;
  PACKAGES?: R2Bucket;
}

/** Bad settings fail each call to the store and not the Worker, so that clients are still served from the database. */
async function connectStore(env: StorageEnv): Promise<StoreDriver> {
  const s3 = readS3Settings(env);
  if (s3) return s3Driver(s3);
  if (!env.PACKAGES) throw new Error("Bind an R2 bucket as PACKAGES, or give the DIALBOOK_S3_ settings.");
  return r2Driver(env.PACKAGES);
}

export function openStore(env: StorageEnv): ObjectStore {
  return objectStore(() => connectStore(env));
}

export function openStorage(env: StorageEnv): Storage {
  return { db: openDatabase(env.DB), store: openStore(env) };
}
