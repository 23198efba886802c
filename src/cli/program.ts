import { Command } from "commander";
import { addAdoptCommands } from "./commands/adopt.ts";
import { addAuditCommand } from "./commands/audit.ts";
import { addBackupCommands } from "./commands/backup.ts";
import { addBlockCommands } from "./commands/blocks.ts";
import { addBookCommands } from "./commands/books.ts";
import { addCabCommands } from "./commands/cab.ts";
import { addCheckCommand } from "./commands/check.ts";
import { addConsoleCommand } from "./commands/console.ts";
import { addContactCommands } from "./commands/contacts.ts";
import { addDraftCommands } from "./commands/drafts.ts";
import { addHistoryCommand } from "./commands/history.ts";
import { addLintCommand } from "./commands/lint.ts";
import { addPopCommands } from "./commands/pops.ts";
import { addRebuildCommands } from "./commands/rebuilds.ts";
import { addRegionCommands } from "./commands/regions.ts";
import { addReleaseCommands } from "./commands/releases.ts";
import { addServeCommand, type Launcher } from "./commands/serve.ts";
import { addSourceCommands } from "./commands/sources.ts";
import { addStatsCommand } from "./commands/stats.ts";
import { addStatusCommand } from "./commands/status.ts";
import { addSyncCommand } from "./commands/sync.ts";
import { addTokenCommands } from "./commands/tokens.ts";
import { addVcardCommands } from "./commands/vcard.ts";
import { addWebhookCommands } from "./commands/webhooks.ts";

const EPILOGUE = `
Commands find a server on this machine, and its token, by themselves. For another, set DIALBOOK_URL and DIALBOOK_TOKEN.

Example:
  dialbook import acme pops.csv && dialbook publish acme`;

export function createProgram(launcher: Launcher): Command {
  const program = new Command("dialbook")
    .description("Dial-up phonebooks for Windows' Connection Manager.")
    .option("--url <url>", "the server's address (default: DIALBOOK_URL, or the server on this machine)")
    .option("--json", "print the result as JSON")
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError("Add --help to see how it is used.")
    .addHelpText("after", EPILOGUE)
    .exitOverride();

  program.commandsGroup("Running a server:");
  addServeCommand(program, launcher);
  addConsoleCommand(program);
  addStatusCommand(program);
  addTokenCommands(program);
  addWebhookCommands(program);
  addAuditCommand(program);
  addStatsCommand(program);

  program.commandsGroup("Editing and publishing:");
  addBookCommands(program);
  addDraftCommands(program);
  addPopCommands(program);
  addRegionCommands(program);
  addSourceCommands(program);
  addReleaseCommands(program);
  addBlockCommands(program);
  addHistoryCommand(program);
  addContactCommands(program);
  addRebuildCommands(program);

  program.commandsGroup("Moving in and out:");
  addCheckCommand(program);
  addAdoptCommands(program);
  addBackupCommands(program);
  addSyncCommand(program);

  program.commandsGroup("Files, without a server:");
  addLintCommand(program);
  addVcardCommands(program);
  addCabCommands(program);
  return program;
}
