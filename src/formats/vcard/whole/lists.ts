// Properties that several lines add up to: the note, categories, children and certificates.

import { normalizeBase64 } from "../binary.ts";
import { CardWriter } from "../card-writer.ts";
import { escapeText, splitEscaped, unescapeText } from "../escapes.ts";
import { FORMS } from "../forms/index.ts";
import { isEmptyValue, knownHead, type Line } from "../line.ts";
import { MAPPING, type PropertyName, type Row } from "../mapping.ts";
import { VENDOR_TYPES } from "../vendor-types.ts";
import { dataOf } from "./attachments.ts";
import { plainValue } from "./slots.ts";

export const NOTE = "PidTagBody";
export const LIST_ROWS = MAPPING.filter(({ form }) => ["list", "repeated", "key"].includes(form));

export function itemsOf(line: Line): string[] {
  if (line.head.type === "KEY") return [dataOf(line)?.base64 ?? normalizeBase64(line.value) ?? ""];
  if (VENDOR_TYPES.has(line.head.type)) return [plainValue(line)];
  return splitEscaped(line.value, ",", unescapeText).filter(Boolean);
}

function reconcileList(lines: Line[], row: Row, card: CardWriter): Line[] {
  const name = row.to[0] as PropertyName;
  const items = card.list(name);
  if (items.length === 0 && !lines.some(({ fills }) => fills[0] === name)) return lines;
  const wanted = new Set(row.form === "key" ? items.flatMap((item) => normalizeBase64(item) ?? []) : items);
  const missing = new Set(wanted);
  const result = lines.filter((line) => {
    if (line.fills[0] !== name) return true;
    const held = itemsOf(line);
    const kept = held.filter((item) => wanted.has(item));
    for (const item of kept) missing.delete(item);
    if (kept.length < held.length) line.value = kept.map(escapeText).join(",");
    return kept.length > 0;
  });
  if (missing.size === 0) return result;

  const last = row.form === "list" ? lines.findLast(({ fills }) => fills[0] === name) : undefined;
  if (last) {
    last.value = [...itemsOf(last), ...missing].map(escapeText).join(",");
    return lines.filter((line) => line === last || result.includes(line));
  }
  const made = new CardWriter({ properties: { [name]: [...missing] } });
  FORMS[row.form].write?.(made, row);
  return [...result, ...made.lines.map((line) => ({ ...line, fills: [name] }))];
}

export function reconcileLists(lines: Line[], card: CardWriter): Line[] {
  return LIST_ROWS.reduce((result, row) => reconcileList(result, row, card), lines);
}

/** The note is its lines joined. Those at its start and end that were not edited stay, and one takes the rest. */
export function reconcileNote(lines: Line[], card: CardWriter): Line[] {
  const edited = lines.filter(({ fills }) => fills[0] === NOTE);
  let rest = card.text(NOTE);
  if (rest === edited.map(({ value }) => unescapeText(value)).join("\n")) return lines;
  if (!rest.trim()) return lines.filter((line) => !edited.includes(line));
  const textAt = (position: number): string => unescapeText(edited.at(position)?.value ?? "");
  while (edited.length > 1) {
    const [first, last] = [textAt(0), textAt(-1)];
    if (rest.startsWith(`${first}\n`) && rest.slice(first.length).trim()) {
      rest = rest.slice(first.length + 1);
      edited.shift();
    } else if (rest.endsWith(`\n${last}`) && rest.slice(0, -last.length).trim()) {
      rest = rest.slice(0, -last.length - 1);
      edited.pop();
    } else break;
  }
  const blank = lines.find(({ head, value }) => head.type === "NOTE" && isEmptyValue(value));
  const taker = edited.find(({ value }) => unescapeText(value) === rest) ?? edited[0] ?? blank;
  if (!taker) return [...lines, { head: knownHead("NOTE"), value: escapeText(rest), fills: [NOTE] }];
  if (unescapeText(taker.value) !== rest) taker.value = escapeText(rest);
  taker.fills = [NOTE];
  return lines.filter((line) => line === taker || !edited.includes(line));
}
