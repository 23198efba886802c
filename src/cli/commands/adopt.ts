import { type Command, Option } from "commander";
import { MAX_PHONEBOOK_UPLOAD } from "../../api/limits.ts";
import { Refusal } from "../../api/refusal.ts";
import type { Adoption } from "../../api/releases.ts";
import { BOOK_ENCODINGS, type BookEncoding } from "../../formats/phonebook/encoding-names.ts";
import { describeProblem } from "../../formats/problem.ts";
import { describePublished } from "../changes.ts";
import { examine } from "../check/examine.ts";
import { withReadableVersion } from "../check/package.ts";
import type { Target } from "../check/probe.ts";
import { describeExamination, toResult } from "../check/report.ts";
import { defineCommand, run, wholeNumber } from "../define.ts";
import { readUploads } from "../files.ts";
import type { Invocation } from "../invocation.ts";
import { printable } from "../text.ts";
import { readTarget, TIMEOUT_OPTION } from "./check.ts";
import { addProfileCommand } from "./profile.ts";

interface AdoptFlags {
  version?: number;
  encoding?: string;
  bookEncoding?: BookEncoding;
  dryRun?: boolean;
  member?: string;
  from?: string;
  timeout?: number;
}

function describeOutcome({ exact, adoptedVersion, reasons }: Adoption): string[] {
  if (exact)
    return [
      `Clients at version ${adoptedVersion} are up to date, and get deltas from now on. Older ones get the full package.`,
    ];
  return [
    `This is not exactly what clients at version ${adoptedVersion} hold, so it is the next version, and every client gets the full package once:`,
    ...reasons.map((reason) => `  ${describeProblem(reason)}`),
  ];
}

/** The command fetches, since the Worker cannot reach a private network. The findings are printed before anything is stored. */
async function fetchFromOldServer(cli: Invocation, target: Target): Promise<{ upload: File[]; check?: object }> {
  const examination = await cli.progress("Asking", examine(target));
  (cli.wantsJson ? console.error : console.log)(`${describeExamination(examination).map(printable).join("\n")}\n`);
  const { full } = examination;
  if (!full)
    throw new Refusal(0, "no-full-package", `${target.service.host} sent no full package. Nothing was stored.`);
  // Adopting an old copy would later give the old server's newer numbers to other contents.
  if (examination.probe.exchanges.some(({ pack }) => (pack?.version ?? 0) > (full.version ?? Number.POSITIVE_INFINITY)))
    throw new Refusal(
      0,
      "stale-package",
      "The server has a newer version than the full package that it sent. Nothing was stored.",
    );
  return {
    upload: [new File([new Uint8Array(withReadableVersion(full))], `${target.book}.cab`)],
    check: toResult(examination),
  };
}

async function adopt(
  cli: Invocation,
  name: string,
  paths: string[],
  { from, timeout, ...query }: AdoptFlags,
): Promise<void> {
  if ((from === undefined) === (paths.length === 0))
    cli.wrongUsage("Give either the old server's files, or its address with --from.");
  const { upload, check } =
    from === undefined
      ? { upload: await readUploads(paths, MAX_PHONEBOOK_UPLOAD), check: undefined }
      : await fetchFromOldServer(cli, readTarget(cli, from, name, timeout));
  const adoption = await cli.progress("Adopting", cli.api("POST /phonebooks/{name}/adopt", { name, query, upload }));
  cli.warn(adoption.warnings);
  cli.show({ ...adoption, check }, () => [...describePublished(name, adoption), ...describeOutcome(adoption)]);
}

export function addAdoptCommands(program: Command): void {
  defineCommand(
    program,
    "adopt <book> [files...]",
    "take over an old server's book, from the server, its files or a profile's .exe",
    "adopt acme --from http://old-server --dry-run",
  )
    .option("--from <url>", "check the old server, and fetch its full package")
    .option(...TIMEOUT_OPTION)
    .option("--version <version>", "the old server's version, for a .pbk and .pbr or a profile", wholeNumber)
    .option("--member <name>", "which phonebook of a profile or cabinet that holds several")
    .option("--encoding <name>", "the files' encoding, where it is not the book's")
    .addOption(
      new Option("--book-encoding <name>", "set the book's encoding, to keep the old server's code page").choices(
        BOOK_ENCODINGS,
      ),
    )
    .option("--dry-run", "say what would happen, and change nothing")
    .action(run(adopt));
  addProfileCommand(program);
}
