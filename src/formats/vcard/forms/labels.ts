import type { CardReader } from "../card-reader.ts";
import { textOf } from "../contact.ts";
import { escapeText, unescapeText } from "../escapes.ts";
import { propertiesOf } from "../mapping.ts";
import { KEPT } from "../warnings.ts";
import { isMailingAddress } from "./addresses.ts";
import type { Form } from "./form.ts";

const ADDRESS_PARTS = propertiesOf("address");

export function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
}

/** Each program lays a label out in its own way, so only a word that no address has is worth a warning. */
export function reportLabels(card: CardReader): void {
  if (card.labels.length === 0) return;
  const kept = new Set(ADDRESS_PARTS.flatMap((part) => wordsOf(textOf(card.properties, part))));
  for (const { field, text } of card.labels) {
    if (wordsOf(text).every((word) => kept.has(word))) continue;
    card.warn(field, `Labels have no property in MS-OXVCARD, ${KEPT}`);
  }
}

export function labelOf([box, street, city, region, code, country]: readonly string[]): string {
  const place = [city, [region, code].filter(Boolean).join(" ")].filter(Boolean).join(", ");
  return [box, street, place, country].filter(Boolean).join("\n");
}

export const label: Form = {
  read(card, field): void {
    // As in an address, `\n` is a line break even in vCard 2.1.
    card.labels.push({ field, text: unescapeText(card.raw(field)) });
  },
  write(card, row): void {
    const written = labelOf(row.to.map((part) => card.text(part)));
    if (written) card.add(row, escapeText(written), isMailingAddress(card, row));
  },
};
