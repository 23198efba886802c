// What an import did not use, in a few words, which the command and the console share.

import type { Unread } from "../formats/pop-list/leftovers/unread.ts";
import { listFirst, quote } from "../formats/problem.ts";

const NAMES_SHOWN = 5;

export function placeOfUnread({ kind, file, line, column, name }: Unread): string {
  const own =
    kind === "column"
      ? `column ${name ? quote(name) : column}`
      : name
        ? `${kind} ${quote(name)}`
        : line
          ? `line ${line}`
          : kind;
  return [file, own].filter(Boolean).join(", ");
}

/** As `the column "Notes"; 2 rows (lines 1, 9)`. Empty if everything was used. */
export function summarizeUnread(unread: readonly Unread[]): string {
  const kinds = [...new Set(unread.map(({ kind }) => kind))];
  const parts = kinds.map((kind) => {
    const all = unread.filter((each) => each.kind === kind);
    const plural = all.length === 1 ? kind : `${kind}s`;
    const names = all.map(({ name, column, text }) =>
      kind === "remark" || kind === "mark" ? quote(text) : name ? quote(name) : (column ?? ""),
    );
    if (kind !== "row") return `the ${plural} ${listFirst(names, all.length, kind === "remark" ? 2 : NAMES_SHOWN)}`;
    const lines = all.flatMap(({ line }) => line ?? []);
    const count = all.reduce((sum, { count = 1 }) => sum + count, 0);
    return `${count === 1 ? "line" : "lines"} ${listFirst(lines, count, NAMES_SHOWN)}`;
  });
  return parts.join("; ");
}
