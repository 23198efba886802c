import type { Command } from "commander";
import { MAX_PAGE_SIZE } from "../../api/limits.ts";
import { allItems } from "../../api/page.ts";
import type { PublishResult, Release } from "../../api/releases.ts";
import { describePublished } from "../changes.ts";
import { defineCommand, run, wholeNumber } from "../define.ts";
import type { Invocation } from "../invocation.ts";
import { minuteOf, table } from "../text.ts";

interface PublishFlags {
  note?: string;
  dryRun?: boolean;
  force?: boolean;
}

function showResult(cli: Invocation, name: string, result: PublishResult): void {
  cli.warn(result.warnings ?? []);
  if (!result.unchanged && result.needsForce) cli.note(`${result.needsForce} Publishing it needs --force.`);
  cli.show(result, () =>
    result.unchanged ? `No change: ${name} stays at version ${result.version}.` : describePublished(name, result),
  );
}

async function publish(cli: Invocation, name: string, body: PublishFlags): Promise<void> {
  showResult(cli, name, await cli.progress("Publishing", cli.api("POST /phonebooks/{name}/releases", { name, body })));
}

async function rollBack(cli: Invocation, name: string, version: number, body: PublishFlags): Promise<void> {
  const result = await cli.progress(
    "Rolling back",
    cli.api("POST /phonebooks/{name}/releases/{version}/rollback", { name, version, body }),
  );
  showResult(cli, name, result);
  if (!result.unchanged && !result.dryRun)
    cli.note(`The draft is as it was. \`dialbook reset ${name}\` makes it match.`);
}

async function promote(cli: Invocation, from: string, name: string, flags: PublishFlags): Promise<void> {
  const body = { from, ...flags };
  const result = await cli.progress("Promoting", cli.api("POST /phonebooks/{name}/promote", { name, body }));
  showResult(cli, name, result);
  // A misspelt name creates a book, and would otherwise look like success.
  if (!result.unchanged && result.added === result.popCount && result.removed === 0)
    cli.note(`${name} had no release before. Check that this is the name that callers ask for.`);
}

async function listReleases(cli: Invocation, name: string): Promise<void> {
  const items = await allItems((cursor) =>
    cli.api("GET /phonebooks/{name}/releases", { name, query: { cursor, limit: MAX_PAGE_SIZE } }),
  );
  const columns: Record<string, (release: Release) => string | number | undefined> = {
    Version: ({ version }) => version,
    Published: ({ publishedAt }) => minuteOf(publishedAt),
    By: ({ publishedBy }) => publishedBy,
    Kind: ({ kind, restoredVersion }) => (restoredVersion ? `${kind} to ${restoredVersion}` : kind),
    POPs: ({ popCount }) => popCount,
    Changes: ({ added, changed, removed }) => `+${added} ~${changed} -${removed}`,
    "Full bytes": ({ packages }) => packages.find(({ kind }) => kind === "full")?.size,
    Note: ({ note }) => note,
  };
  cli.show({ items, next: null }, () =>
    table(items, columns, `${name} has no release yet. \`dialbook publish ${name}\` makes one.`),
  );
}

export function addReleaseCommands(program: Command): void {
  const withReleaseFlags = (command: Command): Command =>
    command
      .option("-m, --note <text>", "a note for the release")
      .option("--dry-run", "show the packages' sizes, and publish nothing");
  withReleaseFlags(
    defineCommand(
      program,
      "publish <book>",
      "publish the draft as a new version",
      'publish acme --note "New numbers in Leeds"',
    ),
  )
    .option("--force", "publish a draft that is empty or removes more than half of the POPs")
    .action(run(publish));
  defineCommand(program, "releases <book>", "list a book's releases", "releases acme").action(run(listReleases));
  withReleaseFlags(
    defineCommand(
      program,
      "rollback <book>",
      "publish an earlier release's content as a new version",
      "rollback acme 3",
    ),
  )
    .argument("<version>", "the release to bring back", wholeNumber)
    .action(run(rollBack));
  withReleaseFlags(
    defineCommand(
      program,
      "promote <from> <to>",
      "publish one book's current release as another's next, creating that if it is missing",
      "promote acme-pilot acme",
    ),
  )
    .option("--force", "discard the second book's unpublished edits, or remove more than half of its POPs")
    .action(run(promote));
}
