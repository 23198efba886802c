import { textOf } from "../contact.ts";
import { parseDate, parseDateOf, parseTime } from "../dates.ts";
import { escapeText, escapeUri } from "../escapes.ts";
import { CLASSES } from "../mapping.ts";
import { KEPT } from "../warnings.ts";
import type { Form } from "./form.ts";

function slots(escapeValue: (value: string) => string): Required<Form> {
  return {
    read(card, field, { to }): void {
      card.place(field, to, card.text(field));
    },
    write(card, row): void {
      for (const value of card.values(row)) card.add(row, escapeValue(value));
    },
  };
}

export const text = slots(escapeText);
export const uri = slots(escapeUri);

export const note: Form = {
  read(card, field, { to: [name] }): void {
    const value = card.untrimmedText(field);
    const earlier = textOf(card.properties, name);
    if (!name || !value.trim()) return;
    card.set(name, earlier ? `${earlier}\n${value}` : value);
    card.claim(field, name);
  },
  write(card, row): void {
    for (const value of card.values(row)) if (value.trim()) card.add(row, escapeText(value));
  },
};

export const list: Required<Form> = {
  read(card, field, { to: [name] }): void {
    const earlier = name && card.properties[name];
    const items = Array.isArray(earlier) ? earlier : [];
    const count = items.length;
    for (const item of card.parts(field, ",")) if (item) items.push(item);
    if (!name || items.length === count) return;
    card.set(name, items);
    card.claim(field, name);
  },
  write(card, row): void {
    const items = card.list(row.to[0]);
    if (items.length > 0) card.add(row, items.map(escapeText).join(","));
  },
};

export const repeated: Form = {
  read: list.read,
  write(card, row): void {
    for (const item of card.list(row.to[0])) card.add(row, escapeText(item));
  },
};

function parsed(parse: (text: string) => string | undefined, expected: string): Form {
  const refusal = `It is not ${expected}, ${KEPT}`;
  return {
    read(card, field, { to }): void {
      const written = card.text(field);
      const mayOmitYear = parse === parseDate && !card.file.firstMapping;
      const value = written && (mayOmitYear ? parseDateOf(field.header.head, written) : parse(written));
      if (value === undefined) card.warn(field, refusal);
      else card.place(field, to, value);
    },
    write(card, row): void {
      for (const value of card.values(row)) card.add(row, parse(value) ?? escapeText(value));
    },
  };
}

export const date = parsed(parseDate, "a date such as 1999-12-31 or --12-31");
export const time = parsed(parseTime, "a time such as 1999-12-31T23:59:00Z");

export const accessClass: Form = {
  read(card, field, { to }): void {
    const written = card.text(field).toUpperCase();
    const sensitivity = (CLASSES as readonly unknown[]).indexOf(written);
    if (sensitivity >= 0) card.place(field, to, sensitivity);
    else if (written) card.warn(field, `It is not PUBLIC, PRIVATE or CONFIDENTIAL, ${KEPT}`);
  },
  write(card, row): void {
    const written = CLASSES[card.properties.PidTagSensitivity ?? -1];
    if (written) card.add(row, written);
  },
};
