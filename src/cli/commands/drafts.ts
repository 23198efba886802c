import { extname } from "node:path";
import { type Command, Option } from "commander";
import type { DraftReport, ExportFormat, Source } from "../../api/drafts.ts";
import { EXPORT_FORMATS } from "../../api/export-formats.ts";
import { MAX_PHONEBOOK_UPLOAD } from "../../api/limits.ts";
import type { ListOptions } from "../../api/list-options.ts";
import { summarizeUnread } from "../../api/unread-text.ts";
import { describeProblem, problemsOfGroup } from "../../formats/problem.ts";
import { describeChanges, summarize } from "../changes.ts";
import { defineCommand, OUT_OPTION, run, source, wholeNumber } from "../define.ts";
import { bytesOf, readUploads, writeOutput } from "../files.ts";
import type { Invocation } from "../invocation.ts";
import { addListFlags, describeRemedies, listOptionsOf } from "../list-flags.ts";
import { count } from "../text.ts";

/** Far fewer requests than pages of the default size, each of which compares the whole book. */
const DIFF_PAGE_SIZE = 1000;

function showReport(cli: Invocation, name: string, report: DraftReport): void {
  const { dryRun, changes, regions, added, changed, removed } = report;
  const unlisted = added + changed + removed - changes.length;
  const repairs = (report.repairs ?? []).flatMap(problemsOfGroup);
  const skipped = new Set(report.skipped?.flatMap(({ file, lines }) => lines.map((line) => `${line} ${file}`))).size;
  cli.warn(report.warnings.filter(({ level }) => level === "risk"));
  // The warnings have only examples of the repairs, and each is a change that the list's owner did not make.
  for (const repair of cli.wantsJson ? [] : repairs) cli.note(`Fixed: ${describeProblem(repair)}`);
  cli.warn(report.warnings.filter(({ code, level }) => level !== "risk" && (cli.wantsJson || code !== "repaired")));
  const unread = summarizeUnread(report.unread ?? []);
  if (unread) cli.note(`Not read: ${unread}. --json lists all of it.`);
  for (const line of describeRemedies(report.warnings, report.reading)) cli.note(line);
  if (skipped > 0) cli.note(`Skipped ${count(skipped, "invalid row")}. --json lists each with its cause.`);
  if (report.needsForce) cli.note(`The import would need --force. ${report.needsForce}`);
  if (report.isNewBook) cli.note(`${dryRun ? "This would create" : "Created"} the phonebook ${name}.`);
  cli.show(report, () => [
    ...(dryRun ? describeChanges(changes, regions) : []),
    dryRun && unlisted > 0 && `…and ${unlisted} more.`,
    dryRun
      ? `Dry run: ${summarize(report)}. The draft of ${name} is as it was.`
      : `The draft of ${name}: ${summarize(report)}.`,
  ]);
}

interface ImportFlags extends ListOptions {
  replace?: boolean;
  dryRun?: boolean;
  force?: boolean;
  strict?: boolean;
  once?: boolean;
  source?: string;
}

async function importFiles(cli: Invocation, name: string, paths: string[], flags: ImportFlags): Promise<void> {
  const { replace, dryRun, force, strict, once, source } = flags;
  const query = {
    mode: replace ? "replace" : "merge",
    dryRun,
    force,
    strict,
    once,
    source,
    ...listOptionsOf(flags),
  } as const;
  const upload = await readUploads(paths, MAX_PHONEBOOK_UPLOAD);
  const report = await cli.progress("Importing", cli.api("POST /phonebooks/{name}/import", { name, query, upload }));
  showReport(cli, name, report);
  if (!dryRun && report.added + report.changed + report.removed > 0)
    cli.note(`\`dialbook publish ${name}\` sends it to clients.`);
}

async function exportBook(
  cli: Invocation,
  name: string,
  flags: { format?: ExportFormat; version: Source; out?: string },
): Promise<void> {
  const { version, out } = flags;
  const named = EXPORT_FORMATS.find((format) => `.${format}` === extname(out ?? "").toLowerCase());
  if (!flags.format && /\.(xls|ods|tsv|cab)$/i.test(out ?? ""))
    cli.wrongUsage(`An export cannot be ${extname(out ?? "")}. The formats are ${EXPORT_FORMATS.join(", ")}.`);
  const format = flags.format ?? named ?? (cli.wantsJson && !out ? "json" : "csv");
  if (format === "xlsx" && !out && process.stdout.isTTY) cli.wrongUsage("A workbook needs --out FILE.");
  const bytes = await cli.progress(
    "Exporting",
    cli
      .api("GET /phonebooks/{name}/export", { name, query: { format, version, stamp: format === "json" || undefined } })
      .then(bytesOf),
  );
  await writeOutput(out, bytes);
  if (!out) return;
  cli.show(
    { file: out, format, size: bytes.length },
    () => `Wrote ${out} as ${format} (${count(bytes.length, "byte")}).`,
  );
}

async function diff(
  cli: Invocation,
  name: string,
  first: Source | undefined,
  second: Source | undefined,
  flags: { from?: Source; to?: Source; on?: string },
): Promise<void> {
  const query = { from: flags.from ?? first, to: flags.to ?? second, on: flags.on, limit: DIFF_PAGE_SIZE };
  const whole = await cli.progress("Comparing", cli.api("GET /phonebooks/{name}/diff", { name, query }));
  while (whole.next !== null) {
    const page = await cli.api("GET /phonebooks/{name}/diff", { name, query: { ...query, cursor: whole.next } });
    whole.items.push(...page.items);
    whole.next = page.next;
  }
  const label = (side: Source): string =>
    side === "draft" ? `the draft${flags.on ? ` on ${flags.on}` : ""}` : side === 0 ? "nothing" : `version ${side}`;
  cli.show(whole, () => [
    ...describeChanges(whole.items, whole.regions),
    `From ${label(whole.from)} to ${label(whole.to)}: ${summarize(whole)}.`,
  ]);
}

async function reset(
  cli: Invocation,
  name: string,
  version: number | undefined,
  { dryRun }: { dryRun?: boolean },
): Promise<void> {
  showReport(
    cli,
    name,
    await cli.progress("Resetting", cli.api("POST /phonebooks/{name}/reset", { name, body: { version, dryRun } })),
  );
}

export function addDraftCommands(program: Command): void {
  const importCommand = defineCommand(
    program,
    "import <book> <files...>",
    "import CSV, a spreadsheet, JSON, .pbk and .pbr, a cabinet or a profile's .exe into a draft",
    "import acme pops.xlsx --replace --dry-run",
  )
    .option("--replace", "also remove the POPs that the list lacks")
    .option("--source <name>", "whose list it is: --replace spares other POPs, and the reading flags are remembered")
    .option("--dry-run", "show what would change, and change nothing")
    .option("--strict", "refuse a list that has a risk")
    .option("--once", "do not remember the reading flags")
    .option("--force", "accept a lost leading zero, a last field cut short, or IDs that overwrite other POPs");
  addListFlags(importCommand).action(run(importFiles));
  defineCommand(program, "export <book>", "write the draft or a release as a file", "export acme --out acme.xlsx")
    .addOption(
      new Option("--format <format>", "the default goes by the file's name, or is csv").choices(EXPORT_FORMATS),
    )
    .option("--version <version>", "a version, latest or draft", source, "draft")
    .option(...OUT_OPTION)
    .action(run(exportBook));
  defineCommand(program, "diff <book>", "compare two releases, or one with the draft", "diff acme 3 latest")
    .argument("[from]", "a version, latest or draft (default: latest)", source)
    .argument("[to]", "the same (default: draft)", source)
    .option("--from <version>", "the same as the first argument", source)
    .option("--to <version>", "the same as the second", source)
    .option("--on <date>", "the draft as callers would get it on that day, as YYYY-MM-DD")
    .action(run(diff));
  defineCommand(program, "reset <book>", "undo the draft's changes since a release", "reset acme --dry-run")
    .argument("[version]", "the release to reset to (default: the current one)", wholeNumber)
    .option("--dry-run", "show what would change, and change nothing")
    .action(run(reset));
}
