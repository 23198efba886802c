// `npm run bench` runs every part, and `npm run bench -- serving scale` the named ones. It prints Markdown.

import { cpus } from "node:os";
import { benchBackupMemory } from "./backup-memory.ts";
import { benchEdgeCpu } from "./edge-cpu.ts";
import { benchFeeds } from "./feeds.ts";
import { benchLists } from "./lists.ts";
import { benchPackages } from "./packages.ts";
import { benchPhonebookMemory } from "./phonebook-memory.ts";
import { benchPublishWait } from "./publish-wait.ts";
import { benchScale } from "./scale.ts";
import { benchServing } from "./serving.ts";
import { benchSlowCallers } from "./slow-callers.ts";
import { benchSpreadsheets } from "./spreadsheets.ts";
import { benchStartup } from "./startup.ts";
import { benchVcard } from "./vcard.ts";
import { benchAddressBookMemory, benchVcardMemory } from "./vcard-memory.ts";

const PARTS: Record<string, () => Promise<void>> = {
  serving: benchServing,
  "edge-cpu": benchEdgeCpu,
  "publish-wait": benchPublishWait,
  "slow-callers": benchSlowCallers,
  scale: benchScale,
  feeds: benchFeeds,
  lists: benchLists,
  spreadsheets: benchSpreadsheets,
  memory: benchPhonebookMemory,
  startup: benchStartup,
  packages: benchPackages,
  vcard: benchVcard,
  "vcard-memory": benchVcardMemory,
  "address-book-memory": benchAddressBookMemory,
  "backup-memory": benchBackupMemory,
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = chosen.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`There is no part "${unknown}". The parts are ${Object.keys(PARTS).join(", ")}.`);
  process.exit(2);
}
console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.versions.node}`);
for (const name of chosen) {
  console.log(`\n## ${name}\n`);
  await PARTS[name]?.();
}
