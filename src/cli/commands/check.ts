import { join } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { PHONEBOOK_NAME } from "../../api/limits.ts";
import { compareServers } from "../check/compare.ts";
import { examine } from "../check/examine.ts";
import { allAgrees } from "../check/findings.ts";
import type { Target } from "../check/probe.ts";
import { describeExamination, describeFindings, toResult } from "../check/report.ts";
import { DEFAULT_TIMEOUT_SECONDS, serviceUrl } from "../check/request.ts";
import { SUMMARY_NAME, saveCheck } from "../check/save.ts";
import { defineCommand, run, wholeNumber } from "../define.ts";
import type { Invocation } from "../invocation.ts";

interface CheckFlags {
  against?: string;
  save?: string;
  timeout?: number;
}

export const TIMEOUT_OPTION = [
  "--timeout <seconds>",
  `the longest wait for one whole reply (default: ${DEFAULT_TIMEOUT_SECONDS})`,
  (text: string): number => {
    if (wholeNumber(text) < 1 || Number(text) > 3600) throw new InvalidArgumentError("Use 1 to 3600.");
    return Number(text);
  },
] as const;

export function readTarget(cli: Invocation, address: string, book: string, timeout = DEFAULT_TIMEOUT_SECONDS): Target {
  const service =
    serviceUrl(address) ?? cli.wrongUsage(`${address} is not an address such as http://old-server.example.com`);
  if (!PHONEBOOK_NAME.test(book)) cli.wrongUsage("A book's name is 1 to 32 letters, digits, hyphens or underscores.");
  return { service, book, timeout };
}

async function check(
  cli: Invocation,
  address: string,
  book: string,
  { against, save, timeout }: CheckFlags,
): Promise<void> {
  const target = readTarget(cli, address, book, timeout);
  const other = against === undefined ? undefined : readTarget(cli, against, book, timeout);
  const [first, second] = await cli.progress("Asking", Promise.all([examine(target), other && examine(other)]));
  const comparison = second ? await cli.progress("Comparing", compareServers(first, second)) : [];
  const agrees = allAgrees([...first.findings, ...(second?.findings ?? []), ...comparison]);
  const result = { ...toResult(first), agrees, ...(second && { against: toResult(second), comparison }) };
  cli.show(result, () => [
    ...describeExamination(first),
    ...(second
      ? [
          "",
          ...describeExamination(second),
          "",
          "Moving from the first server to the second:",
          ...describeFindings(comparison, "A client of the first would be right with the second."),
        ]
      : []),
  ]);
  if (save) {
    await saveCheck(save, first, second, comparison);
    cli.note(
      `The replies are in ${save}. ${join(save, SUMMARY_NAME)} holds no number or name, and can go with a bug report.`,
    );
  }
  if (!agrees) process.exitCode = 1;
}

export function addCheckCommand(program: Command): void {
  defineCommand(
    program,
    "check <url> <book>",
    "ask a server, old or new, as a client does, and report what differs or would stop one",
    "check http://old-server acme --against http://phonebook.example.com",
  )
    .option("--against <url>", "a second server: would a client of the first be right with it?")
    .option("--save <folder>", "keep the replies there, with a summary that holds no number or name")
    .option(...TIMEOUT_OPTION)
    .action(run(check));
}
