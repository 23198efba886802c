import type { Command } from "commander";
import type { Hold, Rebuild, RebuildReport } from "../../api/rebuilds.ts";
import { describeProblem, type Problem } from "../../formats/problem.ts";
import { totalOf } from "../../formats/total.ts";
import { describeChanges, summarize } from "../changes.ts";
import { defineCommand, emptyAsNull, run, wholeNumber } from "../define.ts";
import type { Invocation } from "../invocation.ts";
import { describeRemedies } from "../list-flags.ts";
import { minuteOf, table } from "../text.ts";

/** Of each hold, where the diff was not asked for. */
const CHANGES_AT_A_GLANCE = 10;

function describeHold(hold: Hold, limit = Infinity): string[] {
  const { kind, source, changes, regions, added, changed, removed } = hold;
  const subject = kind === "release" ? "the release" : source === null ? "the feed" : `the feed ${source}`;
  // What callers lose comes first.
  const shown = changes.toSorted((a, b) => b.kind.localeCompare(a.kind)).slice(0, limit);
  const more = added + changed + removed - shown.length;
  const warnings = hold.warnings.map((warning) => `Warning: ${describeProblem(warning)}`);
  const lines = [...describeChanges(shown, regions), ...(more > 0 ? [`and ${more} more`] : []), ...warnings];
  return [`Held, in ${subject}: ${summarize(hold)}.`, ...lines.map((line) => `  ${line}`)];
}

function describeFeeds({ feeds }: Rebuild): string[] {
  if (!feeds.some(({ source }) => source)) return [];
  return feeds.map(
    ({ source, outcome, cause, message }) => `  ${source ?? "(no source)"}: ${cause ? outcome : message}`,
  );
}

/** The faults of the feeds that failed come first among a rebuild's problems. */
function splitProblems({ feeds, problems }: Rebuild): { faults: Problem[]; warnings: Problem[] } {
  const count = totalOf(feeds, (feed) => (feed.cause ? feed.problems.length : 0));
  return { faults: problems.slice(0, count), warnings: problems.slice(count) };
}

function describeProblems(rebuild: Rebuild): string[] {
  const { faults, warnings } = splitProblems(rebuild);
  const describeWarning = (found: Problem): string =>
    `${found.code === "repaired" ? "" : "Warning: "}${describeProblem(found)}`;
  return [...faults.map((fault) => `  ${describeProblem(fault)}`), ...warnings.map(describeWarning)];
}

/** Without the advice that follows it. `rebuilds BOOK ID` has the rest. */
function briefCause(rebuild: Rebuild): string {
  const troubled = rebuild.feeds.filter(({ cause }) => cause);
  const causes = troubled.map(({ source, brief, message }) => `${source ? `${source}: ` : ""}${brief ?? message}`);
  const isWholeRun = rebuild.cause && !rebuild.feedsOnly;
  const [fault] = splitProblems(rebuild).faults;
  return [
    ...(isWholeRun ? [rebuild.brief ?? rebuild.message] : causes),
    ...(fault ? [describeProblem(fault)] : []),
  ].join(" ");
}

function remediesForFeeds(name: string, { feeds, holds }: RebuildReport): string[] {
  return feeds.flatMap(({ source, cause, problems, reading }) => {
    const held = holds.flatMap((hold) => (hold.kind === "feed" && hold.source === source ? hold.warnings : []));
    return cause
      ? describeRemedies([...problems, ...held], reading, `dialbook sources set ${name} ${source ?? '""'} `)
      : [];
  });
}

function showRun(cli: Invocation, name: string, report: RebuildReport): void {
  const { id, outcome, cause, message, version, holds } = report;
  if (cause) {
    cli.note(message);
    process.exitCode = 1;
  }
  for (const line of [...describeProblems(report), ...remediesForFeeds(name, report)]) cli.note(line);
  const summaries = {
    published: `${id === 0 ? "Would publish" : "Published"} version ${version} of ${name} (${summarize(report)}).`,
    unchanged: `No change: ${name} stays at version ${version}.`,
    held: `The rebuild of ${name} is held. Nothing was published.`,
    failed: `The rebuild of ${name} failed. Nothing was published.`,
  };
  const diffs = holds.flatMap((hold) => describeHold(hold, CHANGES_AT_A_GLANCE));
  cli.show(report, () => [summaries[outcome], ...describeFeeds(report), ...diffs]);
}

async function rebuild(cli: Invocation, name: string, query: { dryRun?: boolean }): Promise<void> {
  showRun(cli, name, await cli.progress("Rebuilding", cli.api("POST /phonebooks/{name}/rebuild", { name, query })));
}

/** Without an id the user may not have seen the latest run, so its diff is shown first. */
async function confirmLatest(
  cli: Invocation,
  name: string,
  source: string | null | undefined,
  yes?: boolean,
): Promise<number> {
  const { lastRebuild } = await cli.api("GET /phonebooks/{name}", { name });
  if (!lastRebuild) throw new Error(`${name} has had no rebuild. \`dialbook rebuild ${name}\` runs one.`);
  const { id, holds } = await cli.api("GET /phonebooks/{name}/rebuilds/{run}", { name, run: lastRebuild.id });
  const chosen = holds.filter((hold) => source === undefined || hold.source === source);
  for (const line of chosen.flatMap((hold) => [hold.message, ...describeHold(hold)])) cli.note(line);
  if (chosen.length > 0) await cli.confirm("Publish these changes?", yes);
  return id;
}

async function accept(
  cli: Invocation,
  name: string,
  id: number | undefined,
  flags: { source?: string; yes?: boolean },
): Promise<void> {
  const source = emptyAsNull(flags.source);
  const run = id ?? (await confirmLatest(cli, name, source, flags.yes));
  const accepting = cli.api("POST /phonebooks/{name}/rebuilds/{run}/accept", { name, run, body: { source } });
  showRun(cli, name, await cli.progress("Rebuilding", accepting));
}

async function showRebuild(cli: Invocation, name: string, run: number): Promise<void> {
  const report = await cli.api("GET /phonebooks/{name}/rebuilds/{run}", { name, run });
  cli.show(report, () => [
    `${minuteOf(report.startedAt)}, ${report.outcome}. ${report.message}`,
    ...describeFeeds(report),
    ...describeProblems(report),
    ...report.holds.flatMap((hold) => describeHold(hold)),
    ...remediesForFeeds(name, report),
  ]);
}

async function listRebuilds(
  cli: Invocation,
  name: string,
  id: number | undefined,
  query: { limit: number },
): Promise<void> {
  if (id !== undefined) return showRebuild(cli, name, id);
  const page = await cli.api("GET /phonebooks/{name}/rebuilds", { name, query });
  const columns: Record<string, (rebuild: Rebuild) => string | number> = {
    Started: ({ startedAt }) => minuteOf(startedAt),
    Trigger: ({ trigger }) => trigger,
    Outcome: ({ outcome }) => outcome,
    Version: ({ version }) => version,
    Changes: ({ added, changed, removed }) => `+${added} ~${changed} -${removed}`,
    Id: ({ id }) => id,
    Cause: briefCause,
  };
  cli.show(page, () =>
    table(page.items, columns, `${name} has had no rebuild. \`dialbook rebuild ${name}\` runs one.`),
  );
}

export function addRebuildCommands(program: Command): void {
  defineCommand(
    program,
    "rebuild <book>",
    "run the scheduled job now; exit 1 if it or a feed is held or fails",
    "rebuild acme",
  )
    .option("--dry-run", "say how it would end, and change nothing")
    .action(run(rebuild));
  defineCommand(program, "rebuilds <book>", "list a book's latest rebuilds, or show one", "rebuilds acme")
    .argument("[id]", "show this one, with the diff of what it held", wholeNumber)
    .option("--limit <number>", "how many", wholeNumber, 20)
    .action(run(listRebuilds));
  defineCommand(program, "accept <book>", "publish just the changes that a rebuild held", "accept acme 17")
    .argument("[id]", "the rebuild (default: the latest, which is shown first)", wholeNumber)
    .option("--source <name>", 'only this held feed, or "" for that of --source-url')
    .option("-y, --yes", "do not ask")
    .action(run(accept));
}
