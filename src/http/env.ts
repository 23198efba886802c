import type { SourceEnv } from "../rebuilds/fetch-feed.ts";
import type { StorageEnv } from "../storage/open-storage.ts";
import type { CoreCalls } from "./core-calls.ts";

interface Service {
  fetch(url: string): Promise<Response>;
}

export interface Env extends StorageEnv, SourceEnv {
  /** The Durable Object. Without it the Worker does the object's work itself. */
  CORE?: { getByName(name: string): CoreCalls };
  /** Under `dialbook serve`: the room on the data folder's disk, and how the daily backups went. */
  DISK?: Service;
  BACKUPS?: Service;
  DIALBOOK_ADMIN_TOKEN?: string;
  /** `true` accepts tokens over plain HTTP from any address. */
  DIALBOOK_ALLOW_HTTP?: string;
}

export interface Execution {
  waitUntil(work: Promise<unknown>): void;
}
