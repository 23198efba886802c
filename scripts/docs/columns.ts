import { AMBIGUOUS_NAMES } from "../../src/formats/pop-list/roles/carriers-names.ts";
import { COLUMN_NAMES } from "../../src/formats/pop-list/roles/columns.ts";
import { escapeText, table } from "./markdown.ts";

export function columnsPage(): string[] {
  return [
    "# Column names",
    "The headers that an [import](importing.md) knows, best first. Case, accents and punctuation do not matter. " +
      "For any other header, give `--column FIELD=HEADER`.",
    table(
      ["Field", "Headers"],
      Object.entries(COLUMN_NAMES).map(([field, names]) => [`\`${field}\``, escapeText(names.join(", "))]),
    ),
    "These count only when the column's values look like the field's:",
    table(
      ["Field", "Headers"],
      AMBIGUOUS_NAMES.map(({ field, names }) => [`\`${field}\``, escapeText(names)]),
    ),
  ];
}
