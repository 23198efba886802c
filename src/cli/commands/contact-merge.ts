import type { Command } from "commander";
import { describeReasons } from "../../api/duplicate-reasons.ts";
import { cardListing } from "../card-listing.ts";
import { defineCommand, run, wholeNumber } from "../define.ts";
import { findContact } from "../find-contact.ts";
import type { Invocation } from "../invocation.ts";
import { count } from "../text.ts";

async function listDuplicates(cli: Invocation, query: { limit?: number }): Promise<void> {
  const found = await cli.progress("Comparing", cli.api("GET /contacts/duplicates", { query }));
  const { items, total } = found;
  cli.show(found, () => [
    ...items.flatMap(({ contacts, reasons }) => [
      `${describeReasons(reasons)}:`,
      ...contacts.map(({ id, name, company }) => `  ${id}  ${[name, company].filter(Boolean).join(", ")}`),
    ]),
    total === 0
      ? "No two contacts share a number, an e-mail address or a name."
      : `${count(total, "likely pair")}. \`dialbook contacts merge A B --dry-run\` shows what one would become.`,
    total > items.length && `Only the likeliest ${items.length} are listed; see --limit.`,
  ]);
}

async function mergeContacts(
  cli: Invocation,
  kept: string,
  other: string,
  { dryRun = false, yes }: { dryRun?: boolean; yes?: boolean },
): Promise<void> {
  const [id, from] = [await findContact(cli, kept), await findContact(cli, other)];
  // As with deleting: words can find someone who was not meant. No value is lost, so a script need not say --yes.
  if (!dryRun && process.stdin.isTTY && (kept !== id || other !== from)) {
    const [first, second] = await Promise.all([id, from].map((own) => cli.api("GET /contacts/{id}", { id: own })));
    await cli.confirm(`Merge ${second?.name} into ${first?.name}?`, yes);
  }
  const report = await cli.api("POST /contacts/{id}/merge", { id, body: { from }, query: { dryRun } });
  const { contact, movedPops } = report;
  const moved = movedPops > 0 ? `, with ${count(movedPops, "POP")}` : "";
  cli.show(report, () => [
    dryRun
      ? `Dry run: ${from} would go into ${contact.name} (${id})${moved}. Nothing was changed.`
      : `Merged ${from} into ${contact.name} (${id})${moved}.`,
    ...cardListing(contact),
  ]);
}

export function addContactMergeCommands(contacts: Command): void {
  defineCommand(
    contacts,
    "duplicates",
    "list pairs that share a number, an e-mail address or a name, the likeliest first",
    "contacts duplicates",
  )
    .option("--limit <pairs>", "list at most this many; 100 unless given", wholeNumber)
    .action(run(listDuplicates));
  defineCommand(
    contacts,
    "merge <kept> <other>",
    "move the second contact's values and POPs to the first, and delete the second",
    'contacts merge "ada example" "a. example" --dry-run',
  )
    .option("--dry-run", "show the merged card, and change nothing")
    .option("-y, --yes", "do not ask first")
    .action(run(mergeContacts));
}
