import type { Api } from "../../api/endpoints.ts";
import { accessHandlers } from "./access.ts";
import { backupHandlers } from "./backup.ts";
import { blockHandlers } from "./blocks.ts";
import type { Handlers } from "./call.ts";
import { contactHandlers } from "./contacts.ts";
import { draftHandlers } from "./drafts.ts";
import { historyHandlers } from "./history.ts";
import { phonebookHandlers } from "./phonebooks.ts";
import { popHandlers, popUpdateHandlers } from "./pops.ts";
import { rebuildHandlers } from "./rebuilds.ts";
import { regionHandlers } from "./regions.ts";
import { releaseHandlers } from "./releases.ts";
import { sessionHandlers } from "./sessions.ts";
import { sourceHandlers } from "./sources.ts";
import { statusHandlers } from "./status.ts";
import { usageHandlers } from "./usage.ts";
import { webhookHandlers } from "./webhooks.ts";

export const handlers: Handlers<Api> = {
  ...phonebookHandlers,
  ...popUpdateHandlers,
  ...popHandlers,
  ...sourceHandlers,
  ...regionHandlers,
  ...draftHandlers,
  ...releaseHandlers,
  ...blockHandlers,
  ...historyHandlers,
  ...rebuildHandlers,
  ...statusHandlers,
  ...webhookHandlers,
  ...usageHandlers,
  ...contactHandlers,
  ...accessHandlers,
  ...sessionHandlers,
  ...backupHandlers,
};
