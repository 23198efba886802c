import { NOTES, RISKS } from "../../src/formats/problem-codes.ts";
import { escapeText, table } from "./markdown.ts";

const tableOf = (codes: Record<string, string>): string =>
  table(
    ["Code", "Meaning"],
    Object.entries(codes).map(([code, meaning]) => [`\`${code}\``, escapeText(meaning)]),
  );

export function problemsPage(): string[] {
  return [
    "# Problems and risks",
    "Every warning, and every problem of a refusal, has a `code` and a `level`. A code never changes, so scripts can rely on it, " +
      "while a message may be reworded. More codes may be added. A problem that needs no code of its own has that of its refusal.",
    "## Risks",
    "The level `risk` says that callers may get a wrong number. Risks come first among warnings, in this order. " +
      "A long list of warnings is cut, but never so as to hide a kind of risk.",
    tableOf(RISKS),
    "## Notes",
    "Everything else has the level `note`.",
    tableOf(NOTES),
  ];
}
