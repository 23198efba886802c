import { escapeText, unescapeText } from "../escapes.ts";
import { isEmptyValue, knownHead, type Line } from "../line.ts";
import { plainValue, rawParts } from "./slots.ts";

/** A card that has nothing but one of these for a name is not a person's, and should show as it does. */
const STAND_INS = ["ORG", "EMAIL", "TEL", "X-MS-TEL"];

/** The last word is taken for the surname. A name with a comma is left whole, since its order is anyone's guess. */
export function splitDisplayName(name: string): [surname: string, given: string] {
  const space = name.includes(",") ? -1 : name.lastIndexOf(" ");
  return space < 0 ? ["", name] : [name.slice(space + 1), name.slice(0, space).trim()];
}

/** vCard 3.0 requires N, and iOS is reported to show only the company where it is empty. */
export function withNameParts(lines: Line[]): Line[] {
  const names = lines.filter(({ head }) => head.type === "N");
  if (names.some(({ value }) => !isEmptyValue(value))) return lines;
  const position = lines.findIndex(({ head, value }) => head.type === "FN" && value.trim());
  const name = position < 0 ? "" : plainValue(lines[position] as Line);
  const isStandIn = lines.some(
    ({ head, value }) => STAND_INS.includes(head.type) && unescapeText(rawParts(value)[0] ?? "") === name,
  );
  const value = `${(isStandIn ? ["", ""] : splitDisplayName(name)).map(escapeText).join(";")};;;`;
  const [blank] = names;
  if (blank) return lines.map((line) => (line === blank ? { ...line, value } : line));
  return lines.toSpliced(position + 1, 0, { head: knownHead("N"), value, fills: [] });
}
