import { mkdir } from "node:fs/promises";
import { basename, join } from "node:path";
import { type Command, Option } from "commander";
import type { ExportQuery } from "../../api/contacts.ts";
import { defineCommand, OUT_OPTION, run } from "../define.ts";
import { bytesOf, writeOutput, writeWhole } from "../files.ts";
import { findContact } from "../find-contact.ts";
import type { Invocation } from "../invocation.ts";
import { count } from "../text.ts";
import { ENCODING_OPTION, readVcardFiles, toWriteOptions, type WriteFlags, withWriteFlags } from "../vcard-files.ts";

interface ExportFlags extends WriteFlags {
  search?: string;
  format?: ExportQuery["format"];
  guard: boolean;
  dir?: string;
  out?: string;
}

const FORMATS = ["vcard", "zip", "outlook-csv", "google-csv"] as const satisfies ExportQuery["format"][];

async function importContacts(
  cli: Invocation,
  paths: string[],
  query: { dryRun?: boolean; encoding?: string },
): Promise<void> {
  const upload = (await readVcardFiles(paths)).map(({ name, data }) => new File([data], name));
  const report = await cli.progress("Importing", cli.api("POST /contacts/import", { query, upload }));
  const summary = `${count(report.created, "contact")} created, ${report.updated} updated, ${report.skipped} skipped.`;
  cli.warn(report.warnings);
  cli.show(report, () => (report.dryRun ? `Dry run: ${summary} Nothing was stored.` : summary));
}

async function save(cli: Invocation, download: Promise<Response>, out: string | undefined): Promise<void> {
  const bytes = await cli.progress("Exporting", download.then(bytesOf));
  await writeOutput(out, bytes);
  if (!out) return;
  cli.show({ file: out, size: bytes.length }, () => `Wrote ${out} (${count(bytes.length, "byte")}).`);
}

async function saveAsFolder(cli: Invocation, download: Promise<Response>, dir: string): Promise<void> {
  const zip = await cli.progress("Exporting", download.then(bytesOf));
  const { unzipSync } = await import("fflate");
  await mkdir(dir, { recursive: true });
  const files: string[] = [];
  for (const [name, data] of Object.entries(unzipSync(zip))) {
    // Only the last part, so that no server can have a file written elsewhere.
    const file = join(dir, basename(name));
    await writeWhole(file, data);
    files.push(file);
  }
  cli.show({ dir, files }, () => `Wrote ${count(files.length, "file")} to ${dir}.`);
}

async function exportContacts(cli: Invocation, words: string | undefined, flags: ExportFlags): Promise<void> {
  const { search: q, guard, dir, out = "" } = flags;
  const format = flags.format ?? (dir || /\.zip$/i.test(out) ? "zip" : /\.csv$/i.test(out) ? "outlook-csv" : "vcard");
  if (words !== undefined && q !== undefined) cli.wrongUsage("Give a contact or --search, not both.");
  if (flags.vcardVersion && format.endsWith("csv")) cli.wrongUsage("--vcard-version is for vCards, not CSV.");
  if (format === "zip" && !dir && !out && process.stdout.isTTY) cli.wrongUsage("A zip needs --out FILE.");
  const id = words === undefined ? undefined : await findContact(cli, words);
  const download = cli.api("GET /contacts/export", { query: { ...toWriteOptions(flags), q, id, format, guard } });
  await (dir ? saveAsFolder(cli, download, dir) : save(cli, download, flags.out));
}

async function saveOriginal(cli: Invocation, words: string, { out }: { out?: string }): Promise<void> {
  await save(cli, cli.api("GET /contacts/{id}/original", { id: await findContact(cli, words) }), out);
}

async function savePhoto(cli: Invocation, words: string, { out }: { out?: string }): Promise<void> {
  if (!out && process.stdout.isTTY) cli.wrongUsage("A photo needs --out FILE.");
  await save(cli, cli.api("GET /contacts/{id}/photo", { id: await findContact(cli, words) }), out);
}

export function addContactFileCommands(contacts: Command): void {
  defineCommand(
    contacts,
    "import <files...>",
    "import vCard files, folders or zips of them, or Outlook's or Google's CSV, updating or skipping contacts already here",
    "contacts import phone.vcf --dry-run",
  )
    .option("--dry-run", "count what would change, and change nothing")
    .option(...ENCODING_OPTION)
    .action(run(importContacts));
  withWriteFlags(
    defineCommand(
      contacts,
      "export [contact]",
      "write one contact, or all, as vCards or CSV",
      "contacts export --outlook --dir cards",
    ),
  )
    .option("-s, --search <text>", "only the contacts that this finds")
    .addOption(
      new Option(
        "--format <format>",
        "vcard, unless --out ends in .zip (a file for each contact) or .csv (Outlook's)",
      ).choices(FORMATS),
    )
    .addOption(new Option("--dir <folder>", "write a vCard file for each contact there").conflicts(["out", "format"]))
    .option("--no-guard", "in CSV, no apostrophe before +1… or 0…: for a file that no spreadsheet will open")
    .option(...OUT_OPTION)
    .action(run(exportContacts));
  defineCommand(contacts, "original <contact>", "write a contact's card as it was imported", "contacts original ada")
    .option(...OUT_OPTION)
    .action(run(saveOriginal));
  defineCommand(contacts, "photo <contact>", "write a contact's photo", "contacts photo ada --out ada.png")
    .option(...OUT_OPTION)
    .action(run(savePhoto));
}
