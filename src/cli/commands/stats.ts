import type { Command } from "commander";
import { MAX_PAGE_SIZE } from "../../api/limits.ts";
import { allItems } from "../../api/page.ts";
import { Refusal } from "../../api/refusal.ts";
import { SAMPLED_NOTE } from "../../api/sampled-note.ts";
import type { Counters, Evidence, Ranked, ReportedVersion, Stats, UnknownNames } from "../../api/usage.ts";
import { defineCommand, run, wholeNumber } from "../define.ts";
import type { Invocation } from "../invocation.ts";
import { alignColumns, count, table } from "../text.ts";

function countersTable(heading: string, rows: (Counters & { label: string })[], whenEmpty = ""): string[] {
  const columns: Record<string, (row: (typeof rows)[number]) => string | number> = {
    [heading]: ({ label }) => label,
    Checks: ({ total }) => total,
    "Up to date": ({ upToDate }) => upToDate,
    Delta: ({ delta }) => delta,
    Full: ({ full }) => full,
    Errors: ({ errors }) => errors,
    "Bytes sent": ({ bytesSent }) => bytesSent,
    "Bytes saved": ({ bytesSaved }) => bytesSaved,
  };
  return table(rows, columns, whenEmpty);
}

function versionsTable({ version: current, versions, days }: Stats): string[] {
  const all = versions.reduce((sum, { checks }) => sum + checks, 0);
  const labels: Record<string, string> = { [current]: `${current} (current)`, 0: "none", null: "other" };
  const columns: Record<string, (reported: ReportedVersion) => string | number> = {
    "Client held": ({ version }) => labels[String(version)] ?? String(version),
    Checks: ({ checks }) => checks,
    Share: ({ checks }) => `${Math.round((100 * checks) / all)}%`.padStart(5),
    "Last seen": ({ lastSeen }) => lastSeen,
  };
  return table(versions, columns, `No client was served in the last ${count(days.length, "day")}.`);
}

const listRanked = (ranked: Ranked): string =>
  ranked.map(({ value, checks }) => `${value ?? "others"} (${checks})`).join(", ");

function describeCallers(evidence: Evidence): string[] {
  const traits = (["cmver", "osver", "lcid"] as const).filter((trait) => evidence[trait].length > 0);
  return ["", evidence.message, ...alignColumns(traits.map((trait) => [trait, listRanked(evidence[trait])]))];
}

function describeUnknown({ items, otherChecks }: UnknownNames): string[] {
  if (items.length === 0) return [];
  const columns: Record<string, (item: UnknownNames["items"][number]) => string | number> = {
    "No such book": ({ name }) => name,
    Checks: ({ checks }) => checks,
    "Last seen": ({ lastSeen }) => lastSeen,
    "Versions reported (checks)": ({ versions }) => listRanked(versions),
  };
  return [
    "",
    ...table(items, columns, ""),
    ...(otherChecks > 0 ? [`Rarer names: ${count(otherChecks, "check")}.`] : []),
  ];
}

const marked = (label: string, { sampled }: { sampled?: boolean }): string => (sampled ? `${label} *` : label);
const footnote = (figures: ({ sampled?: boolean } | undefined)[]): string[] =>
  figures.some((figure) => figure?.sampled) ? ["", `* ${SAMPLED_NOTE}`] : [];

/** A token that is limited to some books may not see the unknown names, and an older server has neither route. */
function unlessRefused(error: unknown): undefined {
  if (!(error instanceof Refusal) || (error.status !== 403 && error.status !== 404)) throw error;
}

async function readBook(cli: Invocation, name: string, days: number): Promise<Stats & { evidence?: Evidence }> {
  const period = { name, query: { days } };
  const stats = await cli.api("GET /phonebooks/{name}/stats", period);
  return { ...stats, evidence: await cli.api("GET /phonebooks/{name}/evidence", period).catch(unlessRefused) };
}

async function showBook(cli: Invocation, name: string, days: number): Promise<void> {
  const stats = await readBook(cli, name, days);
  const busyDays = stats.days.filter(({ total }) => total > 0).map((day) => ({ ...day, label: marked(day.day, day) }));
  cli.show(stats, () => [
    ...countersTable("Day (UTC)", [...busyDays, { ...stats, label: marked("All time", stats) }]),
    "",
    ...versionsTable(stats),
    ...(stats.evidence ? describeCallers(stats.evidence) : []),
    ...footnote([stats]),
  ]);
}

async function showAllBooks(cli: Invocation, days: number): Promise<void> {
  const books = await allItems((cursor) => cli.api("GET /phonebooks", { query: { cursor, limit: MAX_PAGE_SIZE } }));
  const items: (Stats & { name: string; evidence?: Evidence })[] = [];
  for (const { name } of books) items.push({ name, ...(await readBook(cli, name, days)) });
  const unknownNames = await cli.api("GET /unknown-names", { query: { days } }).catch(unlessRefused);
  const rows = items.map((item) => ({ ...item, label: marked(item.name, item) }));
  const findings = items.flatMap(({ name, evidence }) =>
    evidence && evidence.state !== "none" ? `${name}: ${evidence.message}` : [],
  );
  cli.show({ items, next: null, unknownNames }, () => [
    ...countersTable("Book", rows, "There is no phonebook yet."),
    ...(findings.length > 0 ? ["", ...findings] : []),
    ...(unknownNames ? describeUnknown(unknownNames) : []),
    ...footnote([...items, unknownNames]),
  ]);
}

export function addStatsCommand(program: Command): void {
  defineCommand(program, "stats [book]", "count update checks, and show what callers report", "stats acme")
    .option("--days <number>", "how many days back to go", wholeNumber, 14)
    .action(
      run((cli, name: string | undefined, { days }: { days: number }) =>
        name === undefined ? showAllBooks(cli, days) : showBook(cli, name, days),
      ),
    );
}
