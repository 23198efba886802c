import type { Command } from "commander";
import type { Finding, Status } from "../../api/status.ts";
import { defineCommand, run } from "../define.ts";
import type { Invocation } from "../invocation.ts";

function section(title: string, findings: Finding[]): string[] {
  if (findings.length === 0) return [`${title}: in order`];
  return [`${title}:`, ...findings.map(({ level, message }) => `  ${level === "alert" ? "!" : "-"} ${message}`)];
}

function describeStatus({ phonebooks, findings }: Status): string[] {
  const about = (name: string | null): Finding[] => findings.filter(({ phonebook }) => phonebook === name);
  const ofServer = about(null);
  if (ofServer.length + phonebooks.length === 0) return ["There are no phonebooks, and nothing needs attention."];
  return [
    ...(ofServer.length > 0 ? section("The server", ofServer) : []),
    ...phonebooks.flatMap(({ name, version }) =>
      section(`${name}, ${version > 0 ? `version ${version}` : "not published"}`, about(name)),
    ),
  ];
}

async function showStatus(cli: Invocation): Promise<void> {
  const status = await cli.api("GET /status", {});
  if (!status.ok) process.exitCode = 1;
  cli.show(status, () => describeStatus(status));
}

export function addStatusCommand(program: Command): void {
  const summary = "say what needs attention; exit 1 if something is held, failed or stopped";
  defineCommand(program, "status", summary, "status").action(run(showStatus));
}
