// A slot is what one line's value fills: a property, or the parts of a name, an organisation or an address.

import type { CardWriter } from "../card-writer.ts";
import { displayNameOf, type Filled } from "../contact.ts";
import { OMITTED_YEAR, parseDate, parseDateOf, parseTime } from "../dates.ts";
import { escapeText, escapeUri, splitEscaped, unescapeText } from "../escapes.ts";
import { withStreetJoined } from "../forms/addresses.ts";
import { withoutScheme } from "../forms/telephones.ts";
import { type Head, knownHead, type Line, withoutParameters } from "../line.ts";
import { CLASSES, type FormName, MAPPING, type PropertyName, type Row } from "../mapping.ts";
import { ANDROID_TYPE } from "../vendor-types.ts";

export interface Slot {
  row: Row;
  names: readonly PropertyName[];
}

const STRUCTURED: FormName[] = ["name", "organization", "address"];
const WITHOUT_SLOTS: FormName[] = ["label", "list", "repeated", "note", "key", "photo"];
const NUMBERS: FormName[] = ["telephone", "extraTelephone"];
const UNESCAPED: FormName[] = [...NUMBERS, "uri", "homePage"];
const ADDRESS_PARTS = 7;

function slotsOfRow(row: Row): Slot[] {
  if (row.importOnly || WITHOUT_SLOTS.includes(row.form)) return [];
  if (STRUCTURED.includes(row.form)) return [{ row, names: row.to }];
  return (row.form === "displayName" ? row.to.slice(0, 1) : row.to).map((name) => ({ row, names: [name] }));
}

export const SLOTS: readonly Slot[] = MAPPING.flatMap(slotsOfRow);
const BY_NAME = new Map<Filled, Slot>(SLOTS.flatMap((slot) => slot.names.map((name) => [name, slot])));
export const PRIMARY = BY_NAME.get("PidTagPrimaryTelephoneNumber") as Slot;

export function slotOf(name: Filled): Slot | undefined {
  return BY_NAME.get(name);
}

export function slotsOf({ fills }: Line): Slot[] {
  const slots: Slot[] = [];
  for (const name of fills) {
    const slot = BY_NAME.get(name);
    if (slot && !slots.includes(slot)) slots.push(slot);
  }
  return slots;
}

/** The head of a line that is made for the slot. */
export function usualHead({ row }: Slot): Head {
  return knownHead(row.kinds ? `${row.type};TYPE=${row.kinds[0]}` : row.type);
}

/** What the contact has in the slot, a text for each name. */
export function wantedIn(card: CardWriter, { row: { form }, names }: Slot): string[] {
  if (form === "displayName") return [displayNameOf(card.properties)];
  if (form === "class") return [CLASSES[card.properties.PidTagSensitivity ?? -1] ?? ""];
  return names.map((name) => {
    const text = card.text(name);
    if (!text) return text;
    if (NUMBERS.includes(form)) return withoutScheme(text);
    return (form === "date" ? parseDate(text) : form === "time" ? parseTime(text) : undefined) ?? text;
  });
}

export function rawParts(value: string): string[] {
  return splitEscaped(value, ";", (part) => part);
}

/** The one value of a line, wherever its type keeps it. */
export function plainValue({ head, value }: Line): string {
  return unescapeText(head.type === ANDROID_TYPE ? (rawParts(value)[1] ?? "") : value).trim();
}

/** What the line would put in the slot. */
export function heldIn(line: Line, { row: { form }, names }: Slot): string[] {
  if (STRUCTURED.includes(form)) {
    let parts = splitEscaped(line.value, ";", unescapeText);
    if (form === "address") parts = withStreetJoined(parts);
    if (form === "organization") parts = [parts[0] ?? "", parts.slice(1).filter(Boolean).join(", ")];
    return names.map((_, position) => parts[position] ?? "");
  }
  const text = plainValue(line);
  if (NUMBERS.includes(form)) return [withoutScheme(text)];
  if (form === "class") return [text.toUpperCase()];
  return [(form === "date" ? parseDateOf(line.head, text) : form === "time" ? parseTime(text) : undefined) ?? text];
}

export function isSame(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((part, position) => part === b[position]);
}

/** Where the old text was a list, such as two middle names, the new text's commas divide too. */
function escapedLike(old: string, text: string): string {
  const wasList = splitEscaped(old, ",", (item) => item).length > 1;
  return wasList ? text.split(",").map(escapeText).join(",") : escapeText(text);
}

/** The street property has the extended address on its first line. Either that was not edited stays in its part. */
function streetParts([extended = "", street = ""]: string[], text: string): string[] {
  const [first, last] = [`${unescapeText(extended)}\n`, `\n${unescapeText(street)}`];
  if (extended && text.startsWith(first)) return [extended, escapeText(text.slice(first.length))];
  if (extended && street && text.endsWith(last)) return [escapeText(text.slice(0, -last.length)), street];
  return ["", escapeText(text)];
}

function structuredValue(line: Line, slot: Slot, wanted: string[]): string {
  const { form } = slot.row;
  const held = heldIn(line, slot);
  const parts = rawParts(line.value);
  const size = form === "address" ? ADDRESS_PARTS : form === "name" ? wanted.length : 1;
  while (parts.length < size) parts.push("");
  for (const [position, text] of wanted.entries()) {
    if (text === held[position]) continue;
    if (form === "name") parts[position] = escapedLike(parts[position] ?? "", text);
    else if (position === 0) parts[0] = escapeText(text);
    else if (form === "organization") {
      const units = parts.splice(1).filter(Boolean).length > 1 ? text.split(/, (?=\S)/) : [text];
      const isExact = units.every((unit) => unit !== "" && unit === unit.trim());
      if (text) parts.push(...(isExact ? units : [text]).map(escapeText));
    } else if (position === 1) {
      const street = streetParts(parts.slice(1, 3), text);
      const isExact = street.every((part) => unescapeText(part) === unescapeText(part).trim());
      parts.splice(1, 2, ...(isExact ? street : ["", escapeText(text)]));
    } else parts[position + 1] = escapeText(text);
  }
  return parts.join(";");
}

/** The line with another value. The parts that stay keep their spelling, and the line its parameters. */
export function withValue(line: Line, slot: Slot, wanted: string[]): Line {
  const { form, type } = slot.row;
  if (STRUCTURED.includes(form)) return { ...line, value: structuredValue(line, slot, wanted) };
  const [text = ""] = wanted;
  // These described the old value: a tel: URI, a time of day, a stand-in year.
  const isRetyped = form === "date" || form === "time" || NUMBERS.includes(form);
  const head = isRetyped ? withoutParameters(line.head, "VALUE", OMITTED_YEAR) : line.head;
  if (head.type === ANDROID_TYPE) {
    const [kind = "", , ...rest] = rawParts(line.value);
    return { ...line, head, value: [kind, escapeText(text), ...rest].join(";") };
  }
  if (type === "NICKNAME") return { ...line, value: escapedLike(line.value, text) };
  return { ...line, head, value: UNESCAPED.includes(form) ? escapeUri(text) : escapeText(text) };
}
