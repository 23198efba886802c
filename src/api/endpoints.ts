import { accessEndpoints } from "./access.ts";
import { backupEndpoints } from "./backup.ts";
import { blockEndpoints } from "./blocks.ts";
import { contactEndpoints } from "./contacts.ts";
import { draftEndpoints } from "./drafts.ts";
import { historyEndpoints } from "./history.ts";
import { phonebookEndpoints } from "./phonebooks.ts";
import { popUpdateEndpoints } from "./pop-updates.ts";
import { popEndpoints } from "./pops.ts";
import { rebuildEndpoints } from "./rebuilds.ts";
import { regionEndpoints } from "./regions.ts";
import { releaseEndpoints } from "./releases.ts";
import { sessionEndpoints } from "./sessions.ts";
import { sourceEndpoints } from "./sources.ts";
import { statusEndpoints } from "./status.ts";
import { usageEndpoints } from "./usage.ts";
import { webhookEndpoints } from "./webhooks.ts";

/** Every admin route. Where two paths could match, the earlier one wins. */
export const endpoints = {
  ...phonebookEndpoints,
  ...popUpdateEndpoints,
  ...popEndpoints,
  ...sourceEndpoints,
  ...regionEndpoints,
  ...draftEndpoints,
  ...releaseEndpoints,
  ...blockEndpoints,
  ...historyEndpoints,
  ...rebuildEndpoints,
  ...statusEndpoints,
  ...webhookEndpoints,
  ...usageEndpoints,
  ...contactEndpoints,
  ...accessEndpoints,
  ...sessionEndpoints,
  ...backupEndpoints,
};

export type Api = typeof endpoints;
export type Route = keyof Api;
