import { alignColumns } from "../text.ts";
import type { Examination } from "./examine.ts";
import { allAgrees, type Finding } from "./findings.ts";
import { describeReply } from "./probe.ts";

const HEADINGS: Record<Finding["kind"], string> = {
  stops: "This would stop an old client, or mislead it:",
  differs: "This differs from what Dialbook would send:",
  note: "Worth knowing:",
};

export function describeFindings(findings: Finding[], whenAllAgrees: string): string[] {
  const groups = Object.entries(HEADINGS).flatMap(([kind, heading]) => {
    const lines = findings
      .filter((finding) => finding.kind === kind)
      .flatMap(({ message, remedy }) => [`  - ${message}`, ...(remedy ? [`    ${remedy}`] : [])]);
    return lines.length > 0 ? [heading, ...lines] : [];
  });
  return allAgrees(findings) ? [whenAllAgrees, ...groups] : groups;
}

export function describeExamination({ probe, findings }: Examination): string[] {
  const rows = probe.exchanges.map((exchange) => [
    exchange.from === 0 ? "As a new client" : `At version ${exchange.from}`,
    describeReply(exchange),
  ]);
  return [
    `Asked ${probe.target.service} for ${probe.target.book}:`,
    ...alignColumns(rows).map((line) => `  ${line}`),
    ...describeFindings(
      findings,
      "All agrees with what Dialbook would send, and nothing was found that would stop an old client.",
    ),
  ];
}

/** For --json. */
export function toResult({ probe, full, findings }: Examination): object {
  return {
    url: probe.target.service.href,
    book: probe.target.book,
    version: full?.version ?? null,
    agrees: allAgrees(findings),
    replies: probe.exchanges.map(({ from, reply, pack }) => ({
      from,
      status: reply?.status,
      size: reply?.body.length,
      kind: pack?.kind,
      version: pack?.version,
    })),
    findings,
  };
}
