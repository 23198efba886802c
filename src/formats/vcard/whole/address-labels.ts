// An address may be written out a second time: in a LABEL line, in vCard 4.0's LABEL parameter, or in the eighth part
// that Google adds. Those go with their address, or the old one would live on in them.

import { escapeText, unescapeText } from "../escapes.ts";
import { labelOf, wordsOf } from "../forms/labels.ts";
import { type Head, inSameGroup, type Line, parameterOf, quoted, withParameter } from "../line.ts";
import { heldIn, rawParts, type Slot, slotOf } from "./slots.ts";

const ADDRESS = slotOf("PidTagStreetAddress") as Slot;
const GOOGLES_PART = 7;
/** In characters. Even at three bytes each, its line is then read again. */
export const MAX_LABEL_PARAMETER = 1000;
const CARETS: Record<string, string> = { "\\n": "\n", "^n": "\n", "^'": '"', "^^": "^" };

function placeOf({ kinds }: Head): string {
  return ["work", "home"].filter((kind) => kinds.includes(kind)).join();
}

/** The LABEL line that writes out this address. */
export function labelFor(lines: readonly Line[], address: Line): Line | undefined {
  const labels = lines.filter(({ head }) => head.type === "LABEL");
  if (labels.length === 0) return undefined;
  const [box, street, city] = heldIn(address, ADDRESS);
  const words = wordsOf(street?.split("\n").at(-1) || box || city || "");
  const isAbout = ({ head, value }: Line): boolean => {
    const own = new Set(wordsOf(unescapeText(value)));
    const mayBeHere = placeOf(head) === "" || placeOf(head) === placeOf(address.head);
    return mayBeHere && words.length > 0 && words.every((word) => own.has(word));
  };
  const about = labels.filter(isAbout);
  return (
    labels.find(({ head }) => inSameGroup(head, address.head)) ??
    about.find(({ head }) => placeOf(head) === placeOf(address.head)) ??
    about[0]
  );
}

export function withLabelParameter(head: Head, label: string): Head {
  return withParameter(head, "LABEL", quoted(label.replaceAll("^", "^^")));
}

/** A label that only repeats its address is made anew. Any other keeps its own words, such as whom to ask for. */
function revised(label: string, before: string[], after: string[]): string {
  const known = new Set(before.flatMap(wordsOf));
  const isOwn = (line: string): boolean => wordsOf(line).some((word) => !known.has(word));
  if (!isOwn(label)) return labelOf(after);
  let text = label;
  for (const [position, old] of before.entries()) {
    const part = after[position] ?? "";
    if (part === old) continue;
    const pattern = new RegExp(
      `(?<![\\p{L}\\p{N}])${old.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")}(?![\\p{L}\\p{N}])`,
      "u",
    );
    if (!old || !pattern.test(text)) return [...label.split("\n").filter(isOwn), labelOf(after)].join("\n");
    text = text.replace(pattern, () => part);
  }
  return text;
}

/** Brings the labels of an address that `was` into step with what it is `now`. Gives the lines that go with it. */
export function reviseLabels(lines: readonly Line[], was: Line, now: Line | undefined): Line[] {
  if (was.head.type !== "ADR") return [];
  const line = labelFor(lines, was);
  if (!now) return line ? [line] : [];
  const revise = (label: string): string => revised(label, heldIn(was, ADDRESS), heldIn(now, ADDRESS));
  if (line) line.value = escapeText(revise(unescapeText(line.value)));
  const parameter = parameterOf(now.head, "LABEL")?.replace(/\\n|\^[n'^]/g, (found) => CARETS[found] ?? found);
  if (parameter) now.head = withLabelParameter(now.head, revise(parameter).slice(0, MAX_LABEL_PARAMETER));
  const parts = rawParts(now.value);
  // With more parts it is RFC 9554's address, whose eighth is the room.
  const eighth = parts.length === GOOGLES_PART + 1 && parts[GOOGLES_PART];
  if (eighth) now.value = parts.with(GOOGLES_PART, escapeText(revise(unescapeText(eighth)))).join(";");
  return [];
}
