import type { CardWriter } from "../card-writer.ts";
import { escapeUri } from "../escapes.ts";
import { type Header, namesKind, rowsNamed } from "../header.ts";
import { MAPPING, type Row } from "../mapping.ts";
import { KEPT } from "../warnings.ts";
import type { Form } from "./form.ts";

const PLACES = ["home", "work"];
/** A work mobile is the mobile number, not also the office's. */
const DEVICES = ["fax", "cell", "pager", "car", "isdn"];
const PRIMARY_ROW = MAPPING.find((row) => row.form === "telephone" && namesKind(row, "pref"));
const ORDINARY_ROWS = MAPPING.filter((row) => row.form === "telephone" && row !== PRIMARY_ROW);

export function withoutScheme(number: string): string {
  return number.replace(/^(?:tel:\s*)+/i, "");
}

function numbers(card: CardWriter, row: Row): string[] {
  return card.values(row).map(withoutScheme).filter(Boolean);
}

function chooseRows({ kinds, rows }: Header): Row[] {
  const onDevice = kinds.some((kind) => DEVICES.includes(kind));
  const named = kinds.filter((kind) => kind !== "voice" && kind !== "pref" && !(onDevice && PLACES.includes(kind)));
  if (kinds.includes("fax")) {
    if (kinds.includes("home")) named.push("home,fax");
    if (kinds.includes("work") || !kinds.includes("home")) named.push("work,fax");
  }
  // A lone `pref` is how a primary number that is in no other slot is exported.
  const onlyPrimary = kinds.length > 0 && kinds.every((kind) => kind === "pref");
  if (!onlyPrimary && !kinds.includes("pcs") && rowsNamed({ kinds: named, rows }).length === 0) named.push("voice");
  if (kinds.includes("pref")) named.push("pref");
  return rowsNamed({ kinds: named, rows });
}

export const telephone: Form = {
  read(card, field): void {
    const number = withoutScheme(card.text(field));
    if (!number) return;
    field.header.chosen ??= chooseRows(field.header);
    const rows = field.header.chosen;
    let filled = 0;
    let repeats = false;
    for (const row of rows) {
      if (card.fill(field, row.to, number) < 0) repeats = card.mayRepeat(field, row.to, number) || repeats;
      else if (row !== PRIMARY_ROW) filled++;
    }
    if (filled > 1) card.sharers.push(field);
    if (filled > 0 || repeats) return;
    const slots = rows.flatMap((row) => (row === PRIMARY_ROW ? [] : row.to));
    const freed = slots.find((name) => card.makeRoom([name]));
    if (freed) card.fill(field, [freed], number);
    else if (rows.length === 0) card.warn(field, `MS-OXVCARD has no property for a PCS number, ${KEPT}`);
    else if (field.fills.length === 0) card.noRoom(field);
  },
  write(card, row): void {
    const primary = withoutScheme(card.text("PidTagPrimaryTelephoneNumber"));
    const marked = primary ? ORDINARY_ROWS.find((other) => numbers(card, other).includes(primary)) : undefined;
    if (marked && !ORDINARY_ROWS.includes(row)) return;
    const own = numbers(card, row);
    for (const [i, number] of own.entries())
      card.add(row, escapeUri(number), row === marked && i === own.indexOf(primary));
  },
};

export const extraTelephone: Form = {
  read(card, field): void {
    const number = withoutScheme(card.text(field));
    field.header.chosen ??= rowsNamed(field.header);
    for (const row of field.header.chosen) card.place(field, row.to, number);
    if (number && field.header.chosen.length === 0)
      card.warn(field, `Its TYPE is not one that MS-OXVCARD knows, ${KEPT}`);
  },
  write(card, row): void {
    for (const number of numbers(card, row)) card.add(row, escapeUri(number));
  },
};
