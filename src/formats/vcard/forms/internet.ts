import type { CardReader } from "../card-reader.ts";
import { escapeText } from "../escapes.ts";
import { rowsNamed } from "../header.ts";
import { ADDRESS_TYPES, propertiesOf } from "../mapping.ts";
import type { Form } from "./form.ts";
import { withoutScheme } from "./telephones.ts";
import { uri } from "./texts.ts";

const EMAILS = propertiesOf("email");
const HOME_PAGES = propertiesOf("homePage");

/** Gives the card's e-mail addresses their slots, the most preferred first. */
export function placeEmails(card: CardReader): void {
  const { emails, file } = card;
  // Two lines without a preference differ by NaN, which sorts as equal.
  if (emails.length > 1 && !file.firstMapping) emails.sort((a, b) => a.header.rank - b.header.rank);
  for (const field of emails) card.set(ADDRESS_TYPES[card.place(field, EMAILS, card.text(field))], "SMTP");
}

export const email: Form = {
  read(card, field, internet): void {
    field.header.chosen ??= rowsNamed(field.header);
    const row = field.header.chosen[0] ?? internet;
    if (row === internet) card.emails.push(field);
    else
      card.place(field, row.to, row.to[0] === "PidTagTelexNumber" ? withoutScheme(card.text(field)) : card.text(field));
  },
  write(card, row): void {
    for (const [i, address] of card.values(row).entries()) card.add(row, escapeText(address), i === 0);
  },
};

export const homePage: Form = {
  read(card, field): void {
    const { header } = field;
    const url = card.text(field);
    header.chosen ??= rowsNamed(header);
    for (const row of header.chosen) card.place(field, row.to, url);
    if (field.fills.length > 1) card.sharers.push(field);
    if (header.chosen.length === 0) card.deferred.push(() => card.place(field, HOME_PAGES, url));
  },
  write: uri.write,
};
