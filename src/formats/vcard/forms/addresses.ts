import type { CardReader, Field } from "../card-reader.ts";
import type { CardWriter } from "../card-writer.ts";
import { escapeText, unescapeText } from "../escapes.ts";
import { rowsNamed } from "../header.ts";
import { MAILING_ADDRESS_IDS, type Row } from "../mapping.ts";
import type { Form } from "./form.ts";

const DEFAULT_KINDS = ["work", "postal"];
const PARTS = 6;

export function mailingId(row: Row): number | undefined {
  return MAILING_ADDRESS_IDS[row.kinds?.[0] ?? ""];
}

export function isMailingAddress(card: CardWriter, row: Row): boolean {
  return card.properties.PidLidPostalAddressId === mailingId(row);
}

/** ADR's seven parts as MS-OXVCARD's six: the extended address goes on a line before the street. */
export function withStreetJoined(parts: string[]): string[] {
  const { 1: extended, 2: street } = parts;
  parts.splice(1, 2, extended && street ? `${extended}\n${street}` : extended || street || "");
  return parts;
}

function readInto(card: CardReader, field: Field, rows: readonly Row[]): void {
  // Even in vCard 2.1, `\n` in an address is a line break far more often than it is text.
  const parts = withStreetJoined(card.parts(field, ";", unescapeText));
  if (!parts.some(Boolean)) return;
  let filled = 0;
  let repeats = false;
  for (const { to } of rows) {
    if (card.setParts(to, parts)) {
      card.claim(field, to);
      filled++;
    } else if (card.mayRepeatParts(field, to, parts)) repeats = true;
  }
  if (filled > 1) card.sharers.push(field);
  if (filled === 0) {
    const freed = repeats ? undefined : rows.findLast(({ to }) => card.makeRoom(to));
    if (freed) card.placeParts(field, freed.to, parts);
    else if (!repeats) card.noRoom(field);
    if (!freed) return;
  }
  // Google Contacts adds the label as an eighth part.
  if (parts.length > PARTS) card.labels.push({ field, text: parts.slice(PARTS).join("\n") });
  if (field.header.kinds.includes("pref")) card.closing.push(() => markForMail(card, field, rows));
}

function markForMail(card: CardReader, field: Field, rows: readonly Row[]): void {
  const row = rows.find(({ to }) => to.some((name) => field.fills.includes(name)));
  const id = row && mailingId(row);
  if (id) card.fill(field, ["PidLidPostalAddressId"], id);
}

export const address: Form = {
  read(card, field): void {
    const { header } = field;
    if (header.label) card.labels.push({ field, text: header.label });
    if (!header.chosen) {
      const named = rowsNamed(header);
      header.chosen = header.rows.filter((row) => named.includes(row));
    }
    if (header.chosen.length > 0) readInto(card, field, header.chosen);
    else card.deferred.push(() => readInto(card, field, rowsNamed({ kinds: DEFAULT_KINDS, rows: header.rows })));
  },
  write(card, row): void {
    if (card.values(row).length === 0) return;
    const [box, ...rest] = row.to.map((part) => escapeText(card.text(part)));
    card.add(row, [box, "", ...rest].join(";"), isMailingAddress(card, row));
  },
};
