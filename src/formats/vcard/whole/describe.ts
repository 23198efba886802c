// A card's lines for people to read. The console loads this too, so it imports nothing of the reader's.

import type { CardLine } from "../contact.ts";
import { splitEscaped, unescapeText } from "../escapes.ts";
import { isCompanion, isEmptyValue, type Line, parameterOf, parseLines } from "../line.ts";

export interface FurtherValue {
  /** Counted from 1 among all the card's lines. */
  number: number;
  type: string;
  /** Such as "Telephone (cell)". */
  title: string;
  value: string;
}

const TITLES: Record<string, string> = {
  TEL: "Telephone",
  EMAIL: "E-mail",
  ADR: "Address",
  LABEL: "Address label",
  URL: "Site",
  IMPP: "Messaging",
  GEO: "Position",
  TZ: "Time zone",
  ORG: "Company",
  TITLE: "Job title",
  "X-ABDATE": "Date",
  "X-ABRELATEDNAMES": "Related",
  "X-ALT-FN": "Other name",
  "X-ALT-N": "Other name parts",
  "X-ALT-UID": "Other UID",
  "X-ALT-BDAY": "Other birthday",
};
const WITH_PARTS = ["ADR", "ORG", "N", "X-ALT-N"];
const MAX_SHOWN = 300;

/** Apple writes its own labels as `_$!<Spouse>!$_`. */
export function plainLabel(label: string): string {
  return label.replace(/^_\$!<(.*)>!\$_$/, "$1");
}

/** Finds the label that Apple's and Google's cards give a line through its group. */
export function labelsOf(lines: readonly Line[]): (line: Line) => string | undefined {
  const labels = lines.filter((line) => isCompanion(line) && line.head.type === "X-ABLABEL");
  const byGroup = new Map(
    labels.map(({ head, value }) => [head.group.toLowerCase(), plainLabel(unescapeText(value).trim())]),
  );
  return ({ head }) => byGroup.get(head.group.toLowerCase()) || undefined;
}

export function shortened(text: string): string {
  return text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN).toWellFormed()}…` : text;
}

/** The values that no property holds. */
export function furtherValues(cardLines: readonly CardLine[]): FurtherValue[] {
  const lines = parseLines(cardLines);
  const labelOf = labelsOf(lines);
  return lines.flatMap((line, position) => {
    const { head, value, fills } = line;
    const { type } = head;
    if (fills.length > 0 || type === "REV" || isCompanion(line) || isEmptyValue(value)) return [];
    const name = parameterOf(head, "X-LABEL") ?? TITLES[type] ?? head.name;
    const kind = labelOf(line) ?? head.kinds.filter((own) => own !== "internet" && own !== "voice").join(", ");
    const text = WITH_PARTS.includes(type)
      ? splitEscaped(value, ";", unescapeText).filter(Boolean).join(", ")
      : unescapeText(value);
    return {
      number: position + 1,
      type,
      title: kind ? `${name} (${kind})` : name,
      value: type === "TEL" ? text.replace(/^tel:/i, "") : text,
    };
  });
}
