import type { Command } from "commander";
import { MAX_PHONEBOOK_UPLOAD } from "../../api/limits.ts";
import { numberDoubts } from "../../formats/numbers/index.ts";
import { lintPhonebook } from "../../formats/phonebook/client-reader.ts";
import { ProblemGroups } from "../../formats/pop-list/warning-groups.ts";
import { describeProblem } from "../../formats/problem.ts";
import { unicodeFormOf } from "../../formats/table/detect-encoding.ts";
import { withCode } from "../../formats/warnings.ts";
import { defineCommand, run } from "../define.ts";
import { readInput } from "../files.ts";
import type { Invocation } from "../invocation.ts";
import { count } from "../text.ts";

async function readAsClient(cli: Invocation, path: string): Promise<Uint8Array> {
  const bytes = await readInput(path, MAX_PHONEBOOK_UPLOAD);
  const encoding = unicodeFormOf(bytes);
  if (encoding)
    cli.note(`${path} was saved as Unicode (${encoding}), which clients cannot read. Save it as ANSI, or import it.`);
  return bytes;
}

async function lint(cli: Invocation, first: string, second: string | undefined): Promise<void> {
  const [pbk, pbr] = second && /\.pbr$/i.test(first) ? [second, first] : [first, second];
  const doubts = new ProblemGroups();
  const report = lintPhonebook(
    await readAsClient(cli, pbk),
    pbr === undefined ? undefined : await readAsClient(cli, pbr),
    (entry, line) => {
      for (const doubt of numberDoubts(entry)) doubts.add(withCode({ file: pbk, line, ...doubt }, "doubtful-number"));
    },
  );
  const { total, lost } = report;
  const problems = report.problems.map((problem) => ({ ...problem, file: problem.file === "pbk" ? pbk : pbr }));
  const entries = count(total, "entry", "entries");
  const warnings = doubts.toWarnings();
  cli.warn(warnings);
  cli.show({ total, lost, problems, ...(warnings.length > 0 && { warnings }) }, () => [
    ...problems.map(describeProblem),
    lost > 0 ? `A client would lose ${lost} of ${entries}.` : `A client reads ${entries}, and loses none.`,
  ]);
  if (lost > 0) process.exitCode = 1;
}

export function addLintCommand(program: Command): void {
  defineCommand(
    program,
    "lint <pbk> [pbr]",
    "read a phonebook as a client does, and check its numbers; exit 1 if it would lose entries",
    "lint acme.pbk acme.pbr",
  ).action(run(lint));
}
